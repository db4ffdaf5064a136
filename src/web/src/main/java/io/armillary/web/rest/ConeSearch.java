package io.armillary.web.rest;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.RecordType;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.Query;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.expression.Expr;
import io.armillary.core.expression.Operator;
import io.armillary.core.query.Request;
import io.armillary.core.text.Cell;
import io.armillary.core.text.ParsedValue;
import io.armillary.web.exchange.UserInput;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The parameters of IVOA Simple Cone Search, whose names ignore case and whose unknown ones are
 * ignored.
 */
final class ConeSearch {
  static final String MEDIA_TYPE = "text/xml;content=x-votable";

  private ConeSearch() {}

  /** Returns the request for the records, under any governor, whose regions touch the cone. */
  static Request request(DimensionElement element, Map<String, List<String>> parameters) {
    if (element.spatial().isEmpty()) {
      throw new InvalidQueryException("Cannot search " + element + " by cone: it has no region.");
    }
    Map<String, Cell> cells = new HashMap<>();
    parameters.forEach(
        (name, values) ->
            cells.put(name.toUpperCase(Locale.ROOT), Cell.plain(values.get(0).strip())));
    ParsedValue given = new ParsedValue("", cells);
    return UserInput.read(
        "the cone",
        () -> {
          Region cone =
              Region.circle(
                  SkyPoint.of(given.get("RA").number(), given.get("DEC").number()),
                  given.get("SR").number());
          Query query = Query.forRecords(element.name()).where(given.get("WHERE").string(""));
          Request asked =
              Request.of(
                  given.get("MAXREC").isAbsent()
                      ? query
                      : query.limit(given.get("MAXREC").integer()));
          Expr overlap =
              Expr.Call.of(
                  Operator.OVERLAPS,
                  new Expr.Name(element + "." + RecordType.REGION, 0),
                  new Expr.Literal(cone, 0));
          return new Request(
              asked.query(),
              Expr.Call.of(Operator.AND, overlap, asked.condition()),
              List.of(),
              List.of(),
              List.of(),
              false);
        });
  }
}
