package io.armillary.web.rest;

import com.google.common.base.Strings;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import io.armillary.api.query.Query;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.crossmatch.ColumnChoices;
import io.armillary.core.crossmatch.ColumnRole;
import io.armillary.core.crossmatch.ListReading;
import io.armillary.core.crossmatch.MatchedRows;
import io.armillary.core.crossmatch.Positions;
import io.armillary.core.crossmatch.TargetList;
import io.armillary.core.table.InputColumn;
import io.armillary.core.text.ParsedValue;
import io.armillary.store.engine.QueryEngine;
import io.armillary.store.table.Catalog;
import io.armillary.web.exchange.Exchange;
import io.armillary.web.exchange.SentFile;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists of targets, which come as a body or as the file of a form. */
@Path("/")
@ApplicationScoped
public class TargetsResource {
  private static final long TARGETS_SHOWN = 10_000;

  @Inject private Catalog catalog;
  @Inject private QueryEngine queries;
  @Inject private Exchange exchange;
  @Inject private RowAnswers rows;

  @POST
  @Path("crossmatch")
  public Response crossMatch(@Context UriInfo uri, @Context HttpHeaders headers)
      throws IOException {
    SentFile file = exchange.fileToKeep();
    Arguments given =
        arguments(
            uri,
            file,
            "records",
            "dimensions",
            "where",
            "bind",
            "data_id",
            "data_ids",
            "order_by",
            "fields",
            "with_records",
            "format",
            "cursor",
            "keep",
            "unmatched");
    Query query = QueryArguments.query(given, catalog.universe(), exchange.heap());
    boolean unmatched = given.get("unmatched", ParsedValue::flag);
    TargetList list = read(file, given);
    if (!unmatched && list.reading().kept().isEmpty()) {
      return rows.send(query.crossMatch(list.positions()), given, headers);
    }
    return rows.send(
        query.crossMatch(MatchedRows.numbered(list)),
        given,
        headers,
        bound -> new ListMatches(queries, bound, list, unmatched, exchange.notices()::add));
  }

  /** Says how a list is read, and matches nothing. */
  @POST
  @Path("targets")
  public Response targets(@Context UriInfo uri) throws IOException {
    SentFile file = exchange.fileToKeep();
    Arguments given = arguments(uri, file);
    long limit =
        given.get(
            "limit",
            node -> {
              if (!node.isAbsent() && node.integer() < 0) {
                throw node.mustBe("0 or more");
              }
              return node.isAbsent() ? TARGETS_SHOWN : node.integer();
            });
    TargetList list = read(file, given);
    ListReading reading = list.reading();
    Map<String, @Nullable Object> chosen = new LinkedHashMap<>();
    Arrays.stream(ColumnRole.values())
        .forEach(role -> chosen.put(role.toString(), reading.chosen().get(role)));
    return exchange.reply(
        ImmutableMap.of(
            "format", reading.format(),
            "columns", Lists.transform(reading.columns(), TargetsResource::describe),
            "chosen", chosen,
            "frame", reading.galactic() ? "galactic" : "icrs",
            "count", reading.count(),
            "skipped", reading.skipped(),
            "targets",
                Lists.transform(
                    list.positions().subList(0, (int) Math.min(limit, reading.count())),
                    Positions::toTree),
            "notices", exchange.notices().list()));
  }

  private static Arguments arguments(UriInfo uri, SentFile file, String... own) {
    Stream<String> columns = Arrays.stream(ColumnRole.values()).map(ColumnRole::option);
    return Arguments.of(
        uri,
        file.fields(),
        Streams.concat(Stream.of(own), Stream.of("limit", "radius"), columns).toList());
  }

  private TargetList read(SentFile file, Arguments given) throws IOException {
    Map<ColumnRole, String> named = new EnumMap<>(ColumnRole.class);
    for (ColumnRole role : ColumnRole.values()) {
      String name = given.get(role.option(), node -> node.string(""));
      if (!name.isEmpty()) {
        named.put(role, name);
      }
    }
    double radius =
        given.get(
            "radius",
            node -> node.isAbsent() ? 0 : Region.circle(SkyPoint.of(0, 0), node.number()).radius());
    TargetList list =
        TargetList.read(
            file.content(),
            new ColumnChoices(named, given.get("keep", ParsedValue::strings), radius),
            exchange.notices()::add);
    exchange.heap().keepOfTables(list.heapBytes());
    return list;
  }

  private static Map<String, @Nullable Object> describe(InputColumn column) {
    Map<String, @Nullable Object> tree = new LinkedHashMap<>();
    tree.put("name", column.name());
    tree.put("unit", Strings.emptyToNull(column.unit()));
    tree.put("ucd", Strings.emptyToNull(column.ucd()));
    return tree;
  }
}
