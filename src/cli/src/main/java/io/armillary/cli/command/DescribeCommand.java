package io.armillary.cli.command;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonGenerator;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.dimension.RecordType;
import io.armillary.cli.console.AnswerOutput;
import io.armillary.cli.console.TextTable;
import io.armillary.core.record.RecordJson;
import io.armillary.core.text.Json;
import io.armillary.core.universe.Descriptions;
import io.armillary.core.universe.UniverseFile;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Validates and shows a universe. */
@Command(
    name = "describe",
    description = "Validate a universe and show its elements. Needs no server.",
    footer = {
      "  armillary describe",
      "  armillary describe visit",
      "  armillary describe --universe dimensions.yaml --json"
    })
final class DescribeCommand implements Callable<Integer> {
  @Parameters(arity = "0..1", paramLabel = "ELEMENT", description = "Show this element's fields.")
  private @Nullable String name;

  @Option(
      names = "--universe",
      paramLabel = "FILE",
      description = "A universe file, or a Butler repository. Default: the standard universe.")
  private @Nullable String file;

  @Option(names = "--json", description = "Print what /api/v1/elements gives.")
  private boolean json;

  @Override
  public Integer call() throws IOException {
    DimensionUniverse universe =
        UniverseFile.parse(file == null ? UniverseFile.standardText() : InputFiles.universe(file));
    AnswerOutput.write(json ? "json" : "table", out -> print(universe, out.printer()));
    return 0;
  }

  private void print(DimensionUniverse universe, PrintStream out) throws IOException {
    if (json) {
      Object tree =
          name == null ? Descriptions.of(universe) : Descriptions.of(universe.element(name));
      try (JsonGenerator generator = Json.generator(out).useDefaultPrettyPrinter()) {
        RecordJson.write(generator, tree);
      }
      out.println();
    } else if (name == null) {
      printElements(universe, out);
    } else {
      printFields(universe.element(name), out);
    }
  }

  private static void printElements(DimensionUniverse universe, PrintStream out) {
    out.println(
        "Universe "
            + TextTable.printable(universe.namespace())
            + ", version "
            + universe.version()
            + "\n");
    TextTable table = new TextTable(List.of("element", "kind", "requires", "implies", "has"));
    for (DimensionElement element : universe.elements()) {
      List<String> required =
          Descriptions.names(element.required()).stream()
              .filter(other -> !other.equals(element.name()))
              .toList();
      String has =
          Stream.concat(
                  element.spatial().map(family -> RecordType.REGION).stream(),
                  element.temporal().map(family -> RecordType.TIMESPAN).stream())
              .collect(joining(", "));
      table.add(
          List.of(
              element.name(),
              kind(element),
              String.join(", ", required),
              String.join(", ", Descriptions.names(element.implied())),
              has));
    }
    table.print(out);
  }

  private static void printFields(DimensionElement element, PrintStream out) {
    out.println(
        element.name() + " (" + kind(element) + "): " + oneLine(element.documentation()) + "\n");
    TextTable table = new TextTable(List.of("field", "type", "null", "doc"));
    for (FieldSpec field : element.recordType().fields()) {
      table.add(
          List.of(
              field.name(),
              field.type() + (field.length() > 0 ? "(" + field.length() + ")" : ""),
              field.nullable() ? "yes" : "no",
              oneLine(field.doc())));
    }
    table.print(out);
  }

  private static String oneLine(String text) {
    return TextTable.printable(text.strip().replaceAll("\\s+", " "));
  }

  private static String kind(DimensionElement element) {
    if (element instanceof GovernorDimension) {
      return "governor";
    }
    if (!element.hasTable()) {
      return "sky pixel";
    }
    return element
        .viewOf()
        .map(target -> "view of " + target.name())
        .orElse(element instanceof Dimension ? "dimension" : "combination");
  }
}
