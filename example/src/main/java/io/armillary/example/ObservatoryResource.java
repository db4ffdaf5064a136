package io.armillary.example;

import static java.util.stream.Collectors.joining;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.ConflictException;
import io.armillary.api.error.IntegrityException;
import io.armillary.api.value.SkyPoint;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;

/** A way to drive the example by hand. It has no access control, so it is for loopback only. */
@Path("cameras")
@Produces(MediaType.TEXT_PLAIN)
@RequestScoped
public class ObservatoryResource {
  @EJB private VisitIngest ingest;
  @EJB private SeeingLog seeing;
  @Inject private InstrumentWatcher watcher;

  @GET
  public String seen() {
    return String.join("\n", watcher.seen());
  }

  @POST
  @Path("{camera}")
  public void commission(
      @PathParam("camera") String camera, @QueryParam("detectors") int detectors) {
    ingest.commission(camera, detectors);
  }

  @POST
  @Path("{camera}/visits/{visit}")
  public Response observe(
      @PathParam("camera") String camera,
      @PathParam("visit") long visit,
      @QueryParam("ra") double ra,
      @QueryParam("dec") double dec,
      @QueryParam("detectors") int detectors,
      @QueryParam("seeing") @DefaultValue("1") double arcseconds) {
    try {
      return Response.ok(
              String.join(
                  "\n", ingest.observe(camera, visit, SkyPoint.of(ra, dec), detectors, arcseconds)))
          .build();
    } catch (IntegrityException | ConflictException e) {
      return Response.status(Response.Status.CONFLICT).entity(e.getMessage()).build();
    }
  }

  /** The server's JSON-B writes the record as the registry's own routes do. */
  @GET
  @Path("{camera}/visits/{visit}")
  @Produces(MediaType.APPLICATION_JSON)
  public DimensionRecord visit(@PathParam("camera") String camera, @PathParam("visit") long visit) {
    return ingest.find(camera, visit).orElseThrow(NotFoundException::new);
  }

  @GET
  @Path("{camera}/sharpest")
  public String sharpest(
      @PathParam("camera") String camera,
      @QueryParam("ra") double ra,
      @QueryParam("dec") double dec) {
    return String.join("\n", seeing.sharpestAt(camera, SkyPoint.of(ra, dec)));
  }

  @GET
  @Path("{camera}/covering")
  public String covering(
      @PathParam("camera") String camera,
      @QueryParam("ra") double ra,
      @QueryParam("dec") double dec) {
    return ingest.covering(camera, SkyPoint.of(ra, dec)).stream()
        .map(id -> id.get("visit") + " " + id.get("detector"))
        .collect(joining("\n"));
  }
}
