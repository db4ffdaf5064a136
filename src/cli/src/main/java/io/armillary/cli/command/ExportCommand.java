package io.armillary.cli.command;

import io.armillary.cli.client.ExportWarnings;
import io.armillary.cli.client.ParquetFolder;
import io.armillary.cli.client.RegistryClient;
import io.armillary.cli.client.StreamedAnswer;
import io.armillary.cli.console.AnswerOutput;
import io.armillary.cli.console.Progress;
import io.armillary.cli.console.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes a Butler export. */
@Command(
    name = "export",
    description =
        "Write records to standard output as a Butler export, or to a folder as Parquet, with all their parents.",
    footer = {
      "  armillary export > all.yaml",
      "  armillary export --parquet records",
      "  armillary export --dimensions visit --where \"instrument = 'DeepCam' AND band = 'u'\" > u.yaml"
    })
final class ExportCommand implements Callable<Integer> {
  @Option(
      names = "--dimensions",
      paramLabel = "A,B",
      description = "Export what a query over these finds. Default: everything.")
  private @Nullable String dimensions;

  @Option(names = "--where", paramLabel = "EXPRESSION", description = "The query's condition.")
  private @Nullable String where;

  @Option(
      names = "--parquet",
      paramLabel = "FOLDER",
      description = "Write a Parquet file for each element into this new folder.")
  private @Nullable Path folder;

  @Mixin private ServerOption server;

  @Override
  public Integer call() throws IOException {
    if (folder != null) {
      try (Progress bar = Progress.ofBytes("Exporting", -1)) {
        ParquetFolder.write(
            folder, out -> StreamedAnswer.copy(request("parquet"), bar.counting(out)));
      }
      return 0;
    }
    InputStream answer = request(null);
    if (Terminal.isOutput()) {
      AnswerOutput.write("yaml", out -> copy(answer, out));
    } else {
      try (Progress bar = Progress.ofBytes("Exporting", -1)) {
        AnswerOutput.write("yaml", out -> copy(answer, bar.counting(out)));
      }
    }
    return 0;
  }

  private InputStream request(@Nullable String format) throws IOException {
    return server
        .registry()
        .get(
            RegistryClient.route(
                "export", "dimensions", dimensions, "where", where, "format", format));
  }

  private static void copy(InputStream export, OutputStream out) throws IOException {
    ExportWarnings warnings = new ExportWarnings(out, System.err::println);
    StreamedAnswer.copy(export, warnings);
    warnings.finish();
  }
}
