package io.armillary.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Lists;
import io.armillary.cli.console.TextTable;
import java.util.List;
import java.util.stream.Stream;

/** Shows what became of the records of a write. */
final class CountsTable {
  private static final List<String> COUNTS = List.of("inserted", "replaced", "unchanged");

  private CountsTable() {}

  /** Prints a row for each element of a server's answer. */
  static void print(JsonNode byElement) {
    TextTable table = new TextTable(Lists.asList("element", COUNTS.toArray(String[]::new)));
    byElement.forEachEntry(
        (name, row) ->
            table.add(
                Stream.concat(
                        Stream.of(name), COUNTS.stream().map(count -> row.path(count).asText("0")))
                    .toList()));
    table.print(System.out);
  }
}
