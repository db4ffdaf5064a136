package io.armillary.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import io.armillary.cli.client.RegistryClient;
import io.armillary.cli.client.RowPrinter;
import io.armillary.cli.client.StreamedAnswer;
import io.armillary.cli.client.VoTablePrinter;
import io.armillary.cli.console.AnswerOutput;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.cli.console.Terminal;
import io.armillary.cli.console.TextTable;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Asks a server a question. */
@Command(
    name = "query",
    description = "Find records or data IDs.",
    footer = {
      "  armillary query instrument",
      "  armillary query visit --data-id instrument=DeepCam --fields id,target_name --limit 5",
      "  armillary query -d visit -w \"instrument = :i AND visit.region OVERLAPS POINT(53.1, -28.1)\" \\",
      "      --bind i=DeepCam --format votable > visits.vot",
      "  armillary query -d visit,patch -w \"instrument = 'DeepCam' AND band = 'u'\" --count",
      "  armillary query -d visit,detector --positions targets.csv --radius 0.01",
      "  armillary query visit -w \"band = 'y'\" --moc 8 --format fits > y.fits",
      "  armillary query --adql 'SELECT band, COUNT(*) AS n FROM registry.visit GROUP BY band'"
    })
final class QueryCommand implements Callable<Integer> {
  private static final String TABLE = "table";

  /** What to ask for in place of the rows. */
  static final class Summary {
    @Option(names = "--count", description = "Print the number of rows.")
    boolean count;

    @Option(names = "--any", description = "Print true or false: whether there is a row.")
    boolean any;

    @Option(names = "--explain", description = "Say why there are no rows, and show the plan.")
    boolean explain;

    @Option(
        names = "--moc",
        paramLabel = "ORDER",
        description = "Give the sky that the rows cover, as a MOC of this HEALPix order.")
    @Nullable Integer moc;
  }

  @Mixin private QueryOptions query;

  @Spec private CommandSpec spec;

  @Option(
      names = "--adql",
      paramLabel = "QUERY",
      description =
          "Ask in ADQL instead, or read the query from standard input with -. The format may be table, csv, tsv, votable, votable/b2, fits, ecsv or parquet.")
  private @Nullable String adql;

  @ArgGroup private Summary summary = new Summary();

  @Option(
      names = {"-f", "--format"},
      paramLabel = "FORMAT",
      description =
          "table (the default on a terminal), csv (in a pipe), json, ndjson, votable or parquet. With --moc: ascii, json or fits.")
  private @Nullable String format;

  @Mixin private ServerOption server;

  @Override
  public Integer call() throws IOException {
    if (adql != null) {
      askInAdql(adql);
      return 0;
    }
    RegistryClient registry = server.registry();
    byte[] body = query.body(registry);
    String chosen = chosenFormat();
    AnswerOutput.write(
        chosen,
        out -> {
          if (summary.count || summary.any) {
            String key = summary.count ? "count" : "any";
            JsonNode answer = RegistryClient.json(registry.post("query/" + key, body));
            out.printer().println("json".equals(format) ? answer : answer.path(key));
          } else if (summary.explain) {
            explain(registry.post("query/explain", body), out);
          } else if (summary.moc != null) {
            StreamedAnswer.copy(
                registry.post(
                    RegistryClient.route("query/moc", "order", summary.moc, "format", chosen),
                    body),
                out);
          } else if (chosen.equals(TABLE)) {
            table(registry.post(RegistryClient.route("query", "format", "ndjson"), body), out);
          } else {
            StreamedAnswer.copy(
                registry.post(RegistryClient.route("query", "format", chosen), body), out);
          }
        });
    return 0;
  }

  private void askInAdql(String given) throws IOException {
    List<ArgSpec> others = Objects.requireNonNull(spec.mixins().get("query")).args();
    if (spec.commandLine().getParseResult().matchedArgs().stream()
        .anyMatch(arg -> arg.group() != null || others.contains(arg))) {
      throw new Failure(
          ExitCode.USAGE,
          "Cannot use --adql with an element or another option of a query: say it all in the ADQL.");
    }
    String text = given.equals("-") ? InputFiles.text(given).read() : given;
    String chosen = chosenFormat();
    RegistryClient registry = server.registry();
    AnswerOutput.write(
        chosen,
        out -> {
          if (chosen.equals(TABLE)) {
            long rows = VoTablePrinter.print(registry.adql(text, "votable"), out);
            System.err.println(rows == 1 ? "1 row" : rows + " rows");
          } else {
            StreamedAnswer.copy(registry.adql(text, chosen), out);
          }
        });
  }

  private String chosenFormat() {
    if (format != null) {
      return format;
    }
    if (summary.moc != null) {
      return "ascii";
    }
    return query.needsJson() ? "json" : Terminal.isOutput() ? TABLE : "csv";
  }

  private void explain(InputStream json, AnswerOutput out) throws IOException {
    if ("json".equals(format)) {
      StreamedAnswer.copy(json, out);
      return;
    }
    JsonNode answer = RegistryClient.json(json);
    JsonNode plan = answer.path("plan");
    Stream.concat(
            answer.path("messages").valueStream().map(JsonNode::asText),
            (plan.isArray() ? plan.valueStream() : Stream.of(plan))
                .flatMap(step -> step.asText().lines()))
        .map(TextTable::printable)
        .forEach(out.printer()::println);
  }

  private static void table(InputStream ndjson, AnswerOutput out) throws IOException {
    RowPrinter table = new RowPrinter(out);
    StreamedAnswer.copy(ndjson, table);
    long rows = table.finish();
    System.err.println(
        rows == 0 ? "No rows. Add --explain to see why." : rows == 1 ? "1 row" : rows + " rows");
  }
}
