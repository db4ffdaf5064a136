package io.armillary.tests.soak;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import io.armillary.tests.soak.SkyOracle.Hit;
import java.util.List;

/** Reads the rows of answers as the cone, visit and detector that each names. */
final class Hits {
  private Hits() {}

  static List<Hit> ofJson(JsonNode answer) {
    return answer
        .get("rows")
        .valueStream()
        .map(
            row ->
                new Hit(
                    row.path("_position").asInt(),
                    row.get("visit").asLong(),
                    row.get("detector").asInt()))
        .toList();
  }

  static List<Hit> ofCsv(String csv) {
    return csv.lines().filter(Hits::isRow).map(Hits::ofLine).toList();
  }

  /** Tells a row from a heading, from filler and from the report of a failure. */
  static boolean isRow(String line) {
    return !line.isEmpty() && Character.isDigit(line.charAt(0));
  }

  static Hit ofLine(String line) {
    List<String> cells = Splitter.on(',').limit(4).splitToList(line);
    return new Hit(
        Integer.parseInt(cells.get(0)),
        Long.parseLong(cells.get(1)),
        Integer.parseInt(cells.get(2)));
  }
}
