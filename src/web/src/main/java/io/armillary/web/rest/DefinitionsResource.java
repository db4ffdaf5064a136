package io.armillary.web.rest;

import com.google.common.collect.Maps;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.WriteCounts;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.TextSource;
import io.armillary.ejb.definition.Definitions;
import io.armillary.web.access.Guard;
import io.armillary.web.access.Needs;
import io.armillary.web.access.Role;
import io.armillary.web.exchange.Admission;
import io.armillary.web.exchange.Exchange;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import java.util.Map;

/** Definitions of sky maps and cameras, and the pointings of a camera. */
@Path("/")
@ApplicationScoped
public class DefinitionsResource {
  @Inject private Definitions definitions;
  @Inject private Exchange exchange;
  @Inject private Guard guard;
  @Inject private Admission admission;

  @POST
  @Path("definitions")
  @Needs(value = Role.WRITER, admitsConfined = true)
  public Response define(@Context UriInfo uri) {
    InsertMode mode = mode(Arguments.of(uri, "mode"));
    TextSource file = exchange.body();
    try (Admission.Permit unused = admission.write()) {
      return reply(definitions.define(guard.author(exchange.request()), file, mode));
    }
  }

  @POST
  @Path("pointings")
  @Needs(value = Role.WRITER, admitsConfined = true)
  public Response importPointings(@Context UriInfo uri) {
    Arguments given = Arguments.of(uri, "camera", "mode");
    InsertMode mode = mode(given);
    String camera = given.get("camera", ParsedValue::string);
    TextSource log = exchange.body();
    try (Admission.Permit unused = admission.write(log)) {
      return reply(
          definitions.importPointings(
              guard.author(exchange.request()), camera, log, mode, exchange.notices()::add));
    }
  }

  private static InsertMode mode(Arguments given) {
    return given.choice(
        "mode",
        InsertMode.SYNC,
        List.of(InsertMode.SYNC, InsertMode.REPLACE, InsertMode.SKIP_EXISTING));
  }

  private Response reply(Map<String, WriteCounts> counts) {
    return exchange.reply(
        Map.of("elements", Maps.transformValues(counts, RecordsResource::counts)));
  }
}
