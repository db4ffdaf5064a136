package io.armillary.web.rest;

import com.google.common.collect.ImmutableMap;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.SkyPixSystem;
import io.armillary.api.dimension.TopologicalSpace;
import io.armillary.api.storage.DimensionRecordStorageManager;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.universe.Descriptions;
import io.armillary.store.entity.PublishedEntities;
import io.armillary.store.registry.Diagnostics;
import io.armillary.store.table.Catalog;
import io.armillary.web.access.Needs;
import io.armillary.web.access.Role;
import io.armillary.web.answer.AnswerSender;
import io.armillary.web.exchange.Exchange;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.util.Map;

/** What the registry is made of. */
@Path("/")
@ApplicationScoped
public class UniverseResource {
  @Inject private DimensionRecordStorageManager manager;
  @Inject private Diagnostics diagnostics;
  @Inject private Catalog catalog;
  @Inject private Exchange exchange;
  @Inject private AnswerSender answers;

  @GET
  @Path("elements")
  public Response elements() {
    return exchange.reply(Descriptions.of(manager.universe()));
  }

  @GET
  @Path("elements/{name}")
  public Response element(@PathParam("name") String name) {
    return exchange.reply(Descriptions.of(manager.universe().element(name)));
  }

  @GET
  @Path("groups")
  public Response group(@Context UriInfo uri) {
    return exchange.reply(
        Descriptions.of(
            manager
                .universe()
                .group(Arguments.of(uri, "dimensions").get("dimensions", ParsedValue::strings))));
  }

  @GET
  @Path("registry")
  public Response registry() {
    DimensionUniverse universe = manager.universe();
    return answers.value(
        cancellation ->
            ImmutableMap.of(
                "namespace",
                universe.namespace(),
                "version",
                universe.version(),
                "schema_version",
                manager.schemaVersion().toString(),
                "sky_index",
                diagnostics.skyIndex(),
                "counts",
                diagnostics.recordCounts(),
                "families",
                ImmutableMap.of(
                    "spatial",
                    Descriptions.families(universe, TopologicalSpace.SPATIAL),
                    "temporal",
                    Descriptions.families(universe, TopologicalSpace.TEMPORAL)),
                "skypix",
                universe.definition().skyPixSystems().stream()
                    .collect(
                        ImmutableMap.toImmutableMap(SkyPixSystem::name, SkyPixSystem::maxLevel))));
  }

  @GET
  @Path("entities")
  public Response entities(@Context UriInfo uri) throws IOException {
    Arguments.of(uri);
    return exchange.reply("application/java-archive", PublishedEntities.jar(catalog));
  }

  @GET
  @Path("check")
  @Needs(Role.WRITER)
  public Response check() {
    return answers.value(cancellation -> Map.of("problems", diagnostics.check()));
  }
}
