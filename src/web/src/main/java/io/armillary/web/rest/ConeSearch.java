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
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.UntypedText;
import io.armillary.web.exchange.UserInput;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * An IVOA Simple Cone Search.
 *
 * @param request asks for the records, under any governor, whose regions touch the cone. It asks
 *     for one more than {@code maxRows}, to tell an answer that is cut from one that just fits.
 * @param maxRows the most rows to send
 */
record ConeSearch(Request request, long maxRows) {
  static final String MEDIA_TYPE = "text/xml;content=x-votable";

  /** Reads the parameters, in any case, and ignores those that it does not know. */
  static ConeSearch of(DimensionElement element, Map<String, List<String>> parameters) {
    if (element.spatial().isEmpty()) {
      throw new InvalidQueryException("Cannot search " + element + " by cone: it has no region.");
    }
    Map<String, UntypedText> arguments = new HashMap<>();
    parameters.forEach(
        (name, values) ->
            arguments.put(
                name.toUpperCase(Locale.ROOT), UntypedText.ofArgument(values.get(0).strip())));
    ParsedValue given = new ParsedValue("", arguments);
    return UserInput.read(
        "the cone",
        () -> {
          Region cone =
              Region.circle(
                  SkyPoint.of(given.get("RA").number(), given.get("DEC").number()),
                  given.get("SR").number());
          Query query = Query.forRecords(element.name()).where(given.get("WHERE").string(""));
          long maxRows = maxRows(given.get("MAXREC"));
          Request asked =
              Request.of(
                  maxRows == Long.MAX_VALUE ? query : query.limit(maxRows == 0 ? 0 : maxRows + 1));
          Expr overlap =
              Expr.Call.of(
                  Operator.OVERLAPS,
                  new Expr.Name(element + "." + RecordType.REGION, 0),
                  new Expr.Literal(cone, 0));
          return new ConeSearch(
              new Request(
                  asked.query(),
                  Expr.Call.of(Operator.AND, overlap, asked.condition()),
                  List.of(),
                  List.of(),
                  List.of(),
                  false),
              maxRows);
        });
  }

  private static long maxRows(ParsedValue maxrec) {
    long rows = maxrec.isAbsent() ? Long.MAX_VALUE : maxrec.integer();
    if (rows < 0) {
      throw maxrec.mustBe("0 or more");
    }
    return rows;
  }
}
