package io.armillary.web.rest;

import com.google.common.collect.ImmutableMap;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.storage.DimensionRecordStorageManager;
import io.armillary.core.text.ParsedValue;
import io.armillary.store.registry.ElementRegistrar;
import io.armillary.web.access.Needs;
import io.armillary.web.access.Role;
import io.armillary.web.exchange.Exchange;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.Map;

/** What an operator does to a running registry. */
@Path("/")
@ApplicationScoped
public class MaintenanceResource {
  @Inject private DimensionRecordStorageManager manager;
  @Inject private ElementRegistrar registrar;
  @Inject private Exchange exchange;

  @POST
  @Path("caches/clear")
  @Needs(Role.WRITER)
  public Response clearCaches(@Context UriInfo uri) {
    Arguments.of(uri);
    manager.clearCaches();
    return exchange.reply(Map.of());
  }

  @POST
  @Path("partitions/{element}")
  @Needs(Role.WRITER)
  public Response partition(@PathParam("element") String name, @Context UriInfo uri) {
    long width = Arguments.of(uri, "width").get("width", ParsedValue::integer);
    Dimension key = registrar.partition(manager.universe().element(name), width);
    return exchange.reply(ImmutableMap.of("key", key.name(), "width", width));
  }
}
