package io.armillary.web.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.SkyPixSystem;
import io.armillary.api.dimension.TopologicalSpace;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.LimitExceededException;
import io.armillary.api.query.DimensionQueries;
import io.armillary.api.query.Query;
import io.armillary.api.relation.Column;
import io.armillary.api.storage.DimensionRecordStorageManager;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.expression.Operator;
import io.armillary.core.format.DepthMap;
import io.armillary.core.format.Moc;
import io.armillary.core.format.MocFormat;
import io.armillary.core.format.VoTable;
import io.armillary.core.query.Answer;
import io.armillary.core.query.AutomaticJoins;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Request;
import io.armillary.core.query.Term;
import io.armillary.core.record.Angles;
import io.armillary.store.engine.QueryEngine;
import io.armillary.web.answer.AnswerSender;
import io.armillary.web.exchange.Exchange;
import io.armillary.web.exchange.UserInput;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Pixels, coverage and cone search. */
@Path("/")
@ApplicationScoped
public class SkyResource {
  private static final int MOC_ORDER = 10;
  private static final int DEPTH_ORDER = 6;
  private static final Region WHOLE_SKY = Region.circle(SkyPoint.of(0, 0), 180);

  @Inject private DimensionRecordStorageManager manager;
  @Inject private DimensionQueries pixels;
  @Inject private QueryEngine queries;
  @Inject private Exchange exchange;
  @Inject private AnswerSender answers;

  @GET
  @Path("skypix/{name}")
  public Response pixel(@PathParam("name") String name, @Context UriInfo uri) {
    DimensionElement dimension = manager.universe().element(name);
    Arguments given = Arguments.of(uri, "ra", "dec");
    SkyPoint point =
        UserInput.read(
            "the position",
            () -> SkyPoint.of(given.get("ra", Angles::ra), given.get("dec", Angles::dec)));
    return exchange.reply(Map.of("id", pixels.pixel(dimension.name(), point)));
  }

  @GET
  @Path("query/moc")
  public Response moc(@Context UriInfo uri, @Context HttpHeaders headers) {
    Arguments given = QueryArguments.read(uri, exchange, "order", "format");
    MocFormat format = given.format(headers, List.of(MocFormat.values()), MocFormat::mediaType);
    Moc moc = new Moc(order(given, MOC_ORDER));
    BoundQuery query = regions(given);
    return answers.stream(
        format.mediaType(),
        format::open,
        (cancellation, sink) -> {
          queries.run(query, cancellation, moc::add);
          sink.accept(moc);
        });
  }

  @POST
  @Path("query/moc")
  public Response postMoc(@Context UriInfo uri, @Context HttpHeaders headers) {
    return moc(uri, headers);
  }

  @GET
  @Path("query/depth")
  public Response depth(@Context UriInfo uri) {
    Arguments given = QueryArguments.read(uri, exchange, "order");
    DepthMap depth = new DepthMap(order(given, DEPTH_ORDER), queries.covers());
    BoundQuery query = regions(given);
    return answers.value(
        cancellation -> {
          queries.run(query, cancellation, depth::add);
          return depth.toTree();
        });
  }

  @POST
  @Path("query/depth")
  public Response postDepth(@Context UriInfo uri) {
    return depth(uri);
  }

  /**
   * Simple Cone Search. Its clients look for a user's error in a VOTable that has the status 200.
   */
  @GET
  @Path("scs/{element}")
  public Response cone(@PathParam("element") String name, @Context UriInfo uri) {
    DimensionElement element = manager.universe().element(name);
    try {
      ConeSearch search = ConeSearch.of(element, uri.getQueryParameters());
      BoundQuery query = queries.bind(search.request(), exchange.notices());
      return answers.stream(
          ConeSearch.MEDIA_TYPE,
          out -> VoTable.cone(out, element, search.maxRows(), exchange.notices()),
          (cancellation, sink) -> queries.run(query, cancellation, sink));
    } catch (InvalidQueryException | LimitExceededException e) {
      return exchange.reply(
          ConeSearch.MEDIA_TYPE, VoTable.error(exchange.fail(e).detail()).getBytes(UTF_8));
    }
  }

  private static int order(Arguments given, int ifAbsent) {
    int most = SkyPixSystem.Scheme.HEALPIX.maxLevel();
    return given.get(
        "order",
        node -> {
          long order = node.isAbsent() ? ifAbsent : node.integer();
          if (order < 0 || order > most) {
            throw node.mustBe("from 0 to " + most);
          }
          return (int) order;
        });
  }

  /**
   * Binds a query for the regions of its rows: the record's own, or else the finest of each family.
   */
  private BoundQuery regions(Arguments given) {
    DimensionUniverse universe = manager.universe();
    if (Stream.of("fields", "positions").anyMatch(given::has)) {
      throw new InvalidQueryException(
          "Cannot map the coverage of a query that has fields or positions.");
    }
    Query query = QueryArguments.query(given, universe, exchange.heap());
    Answer answer = queries.bind(Request.of(query), exchange.notices()).answer();
    DimensionElement own = answer.element();
    Stream<DimensionElement> spatial =
        own != null && own.spatial().isPresent()
            ? Stream.of(own)
            : universe.families().stream()
                .filter(family -> family.space() == TopologicalSpace.SPATIAL)
                .flatMap(
                    family ->
                        family.members().stream()
                            .map(universe::element)
                            .filter(answer.group()::contains)
                            .limit(1));
    List<Column> regions =
        spatial.map(element -> AutomaticJoins.extent(TopologicalSpace.SPATIAL, element)).toList();
    if (regions.isEmpty()) {
      throw new InvalidQueryException(
          "Cannot map the coverage of " + answer.group() + ": nothing in it has a region.");
    }
    BoundQuery bound =
        queries.bind(
            Request.of(
                query.fields(regions.stream().map(Column::toString).toArray(String[]::new))));
    // A row with no region covers nothing. To say so makes this a query that the sky cache can
    // answer.
    return bound.limit() != BoundQuery.NO_LIMIT
            || bound.conditions().stream().anyMatch(Term::isSkyTest)
        ? bound
        : bound.and(
            List.of(
                Term.test(
                    Operator.OVERLAPS,
                    new Term.Reference(regions.get(0)),
                    Term.Constant.of(WHOLE_SKY))));
  }
}
