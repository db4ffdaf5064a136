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
      "  armillary query -d visit --positions gaia.vot --keep parallax --unmatched -o visits.fits",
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
  @Mixin private TargetOptions targets;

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
          "table (the default on a terminal), csv (in a pipe), json, ndjson, votable, fits, ecsv, parquet or flat_parquet. With --moc: ascii, json or fits.")
  private @Nullable String format;

  @Mixin private OutputOption output;
  @Mixin private ServerOption server;

  @Override
  public Integer call() throws IOException {
    if (adql != null) {
      askInAdql(adql);
      return 0;
    }
    String chosen = chosenFormat();
    QueryRun run = new QueryRun(server.registry(), query, targets);
    output.write(
        chosen,
        out -> {
          if (summary.count || summary.any) {
            Object answer = summary.count ? (Object) run.count() : (Object) run.any();
            out.printer()
                .println(
                    asksForJson()
                        ? "{\"" + (summary.count ? "count" : "any") + "\":" + answer + "}"
                        : answer);
          } else if (summary.explain) {
            run.summarize(
                "query/explain",
                answer -> {
                  explain(answer, out);
                  return false;
                });
          } else if (summary.moc != null) {
            run.summarize(
                RegistryClient.route("query/moc", "order", summary.moc, "format", chosen),
                answer -> {
                  StreamedAnswer.copy(answer, out);
                  return false;
                });
          } else if (chosen.equals(TABLE)) {
            table(run, out);
          } else {
            run.rows(chosen, out);
          }
        });
    return 0;
  }

  private void askInAdql(String given) throws IOException {
    List<ArgSpec> others =
        Stream.of("query", "targets")
            .flatMap(name -> Objects.requireNonNull(spec.mixins().get(name)).args().stream())
            .toList();
    if (spec.commandLine().getParseResult().matchedArgs().stream()
        .anyMatch(arg -> arg.group() != null || others.contains(arg))) {
      throw new Failure(
          ExitCode.USAGE,
          "Cannot use --adql with an element or another option of a query: say it all in the ADQL.");
    }
    String text = given.equals("-") ? InputFiles.text(given).read() : given;
    // Every Parquet answer of TAP is flat.
    String chosen = chosenFormat().replace("flat_parquet", "parquet");
    RegistryClient registry = server.registry();
    output.write(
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

  private boolean asksForJson() {
    return chosenFormat().equals("json") && (format != null || !query.needsJson());
  }

  private String chosenFormat() {
    if (format != null) {
      return format;
    }
    if (summary.moc != null) {
      return output.format().filter(named -> !named.equals(TABLE)).orElse("ascii");
    }
    return output.format().orElse(query.needsJson() ? "json" : Terminal.isOutput() ? TABLE : "csv");
  }

  private void explain(InputStream json, AnswerOutput out) throws IOException {
    if (asksForJson()) {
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

  private static void table(QueryRun run, AnswerOutput out) throws IOException {
    RowPrinter table = new RowPrinter(out);
    run.rows("ndjson", table);
    long rows = table.finish();
    System.err.println(
        rows == 0 ? "No rows. Add --explain to see why." : rows == 1 ? "1 row" : rows + " rows");
  }
}
