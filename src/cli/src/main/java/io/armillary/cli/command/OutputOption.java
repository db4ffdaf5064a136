package io.armillary.cli.command;

import com.google.common.collect.ImmutableMap;
import com.google.common.io.MoreFiles;
import io.armillary.cli.console.AnswerOutput;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.core.text.Messages;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The file that a command writes its answer to, in place of standard output. */
final class OutputOption {
  /** Parquet is flat, since astropy cannot read the Butler's schema. */
  private static final Map<String, String> FORMATS =
      ImmutableMap.<String, String>builder()
          .put("csv", "csv")
          .put("ecsv", "ecsv")
          .put("fits", "fits")
          .put("fit", "fits")
          .put("json", "json")
          .put("jsonl", "ndjson")
          .put("ndjson", "ndjson")
          .put("parquet", "flat_parquet")
          .put("parq", "flat_parquet")
          .put("txt", "table")
          .put("vot", "votable")
          .put("votable", "votable")
          .put("xml", "votable")
          .buildOrThrow();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description =
          "Write to this file, in the format that its ending names, such as .fits, .ecsv, .vot, .parquet or .csv.")
  private @Nullable Path file;

  /** Returns the format that the file's name stands for, if there is a file. */
  Optional<String> format() {
    if (file == null) {
      return Optional.empty();
    }
    String format = FORMATS.get(MoreFiles.getFileExtension(file).toLowerCase(Locale.ROOT));
    if (format == null) {
      throw new Failure(
          ExitCode.USAGE,
          Messages.cannot(
              "tell a format from the name " + file,
              "end it in ." + String.join(", .", FORMATS.keySet()) + ", or give --format"));
    }
    return Optional.of(format);
  }

  void write(String format, AnswerOutput.Content content) throws IOException {
    if (file == null) {
      AnswerOutput.write(format, content);
    } else {
      AnswerOutput.write(file, format, content);
    }
  }
}
