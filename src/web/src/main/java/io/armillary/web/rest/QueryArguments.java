package io.armillary.web.rest;

import com.google.common.base.CharMatcher;
import com.google.common.io.ByteSource;
import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.LimitExceededException;
import io.armillary.api.query.Query;
import io.armillary.core.crossmatch.Positions;
import io.armillary.core.record.FieldValues;
import io.armillary.core.region.MocCount;
import io.armillary.core.region.MocFile;
import io.armillary.core.region.MocNotation;
import io.armillary.core.region.RegionText;
import io.armillary.core.text.Json;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.TextSource;
import io.armillary.web.exchange.Exchange;
import io.armillary.web.exchange.HeapShare;
import io.armillary.web.exchange.UserInput;
import jakarta.ws.rs.core.UriInfo;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a query from the arguments of a request. */
final class QueryArguments {
  private static final int MAX_BINDS = 1000;

  /** The name that a body of FITS is bound to. */
  private static final String BODY = "moc";

  private static final List<String> SELECTION =
      List.of(
          "records",
          "dimensions",
          "where",
          "bind",
          "data_id",
          "data_ids",
          "positions",
          "order_by",
          "limit",
          "fields",
          "with_records");

  private QueryArguments() {}

  /**
   * Reads a query's arguments, and some more, from the address and from the body of a POST: JSON,
   * or a MOC as FITS.
   */
  static Arguments read(UriInfo uri, Exchange exchange, String... more) {
    List<String> allowed = Stream.concat(SELECTION.stream(), Stream.of(more)).toList();
    if (!exchange.request().getMethod().equals("POST")) {
      return Arguments.of(uri, new ParsedValue("", null), allowed);
    }
    TextSource body = exchange.bodyToKeep();
    if (!MocFile.isFits(body.bytes())) {
      return Arguments.of(uri, UserInput.read("the request", () -> Json.read(body)), allowed);
    }
    Arguments given = Arguments.of(uri, new ParsedValue("", null), allowed);
    if (!given.get("where", node -> node.string("")).contains(":" + BODY)) {
      throw new InvalidQueryException(
          "Cannot use a FITS file that the query does not name: put :"
              + BODY
              + " in where, as in region OVERLAPS :"
              + BODY
              + ".");
    }
    return given.binding(
        BODY, UserInput.read("the MOC", () -> MocFile.read(body.bytes(), exchange.heap()::keep)));
  }

  static Query query(Arguments given, DimensionUniverse universe, HeapShare heap) {
    if (given.has("records") == given.has("dimensions")) {
      throw new InvalidQueryException(
          "Cannot read the query: give either records, the name of an element, or dimensions, a list of names.");
    }
    Query query =
        given.has("records")
            ? Query.forRecords(given.get("records", ParsedValue::string))
            : Query.forDataIds(given.get("dimensions", QueryArguments::list));
    query =
        query
            .where(given.get("where", node -> node.string("")))
            .dataId(given.get("data_id", node -> FieldValues.keys(universe, node)))
            .orderBy(given.get("order_by", QueryArguments::list).toArray(String[]::new))
            .fields(given.get("fields", QueryArguments::list).toArray(String[]::new));
    MocCount files = new MocCount();
    for (Map.Entry<String, ParsedValue> bound :
        given.get("bind", QueryArguments::binds).entrySet()) {
      query =
          query.bind(
              bound.getKey(),
              UserInput.read("the request", () -> value(bound.getValue(), files, heap)));
    }
    if (given.has("data_ids")) {
      query =
          query.within(
              given.get(
                  "data_ids",
                  list ->
                      items(list).stream()
                          .map(id -> DataCoordinate.of(universe, FieldValues.keys(universe, id)))
                          .toList()));
    }
    if (given.has("positions")) {
      query = query.crossMatch(given.get("positions", Positions::read));
    }
    if (given.has("limit")) {
      query = query.limit(given.get("limit", ParsedValue::integer));
    }
    return given.get("with_records", ParsedValue::flag) ? query.withRecords() : query;
  }

  /** Returns the items of a list of data IDs. */
  static List<ParsedValue> items(ParsedValue list) {
    if (list.value() instanceof List<?> items && items.size() > Query.MAX_LIST_SIZE) {
      throw new LimitExceededException(
          "Cannot take " + items.size() + " data IDs: the most is " + Query.MAX_LIST_SIZE + ".");
    }
    return list.items();
  }

  private static Map<String, ParsedValue> binds(ParsedValue node) {
    Map<String, ParsedValue> binds = node.members();
    if (binds.size() > MAX_BINDS) {
      throw new LimitExceededException(
          "Cannot bind "
              + binds.size()
              + " names: the most is "
              + MAX_BINDS
              + ". Bind a list instead.");
    }
    return binds;
  }

  private static byte[] fitsBytes(ParsedValue pieces) {
    return new ParsedValue(
            pieces.path(), CharMatcher.whitespace().removeFrom(String.join("", list(pieces))))
        .base64();
  }

  private static List<String> list(ParsedValue node) {
    return node.value() instanceof String one ? List.of(one) : node.strings();
  }

  /**
   * A mapping is a MOC, a FITS file in base64, or a region or a timespan spelled as in a record.
   */
  private static @Nullable Object value(ParsedValue node, MocCount files, HeapShare heap) {
    if (node.value() instanceof Map<?, ?> members) {
      if (MocNotation.isMoc(members)) {
        return node.naming(() -> MocNotation.read(node));
      }
      if (members.keySet().equals(Set.of("fits"))) {
        MocFile file =
            node.naming(
                () -> MocFile.read(ByteSource.wrap(fitsBytes(node.get("fits"))), heap::keep));
        files.add(file.size());
        return file;
      }
      if (members.keySet().equals(Set.of("pos"))) {
        return new RegionText(node.get("pos").string());
      }
      return FieldValues.read(
          members.containsKey("encoded") || members.containsKey("pos")
              ? FieldType.REGION
              : FieldType.TIMESPAN,
          node);
    }
    if (node.value() instanceof BigInteger) {
      throw node.mustBe("a whole number of at most 64 bits");
    }
    return node.value() instanceof List
        ? node.items().stream().map(item -> value(item, files, heap)).toList()
        : node.value();
  }
}
