package io.armillary.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.armillary.cli.butler.ButlerRegistry;
import io.armillary.cli.butler.ButlerSource;
import io.armillary.cli.butler.Repositories;
import io.armillary.cli.client.ParquetFolder;
import io.armillary.cli.client.RegistryClient;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.cli.console.Progress;
import io.armillary.cli.console.TextTable;
import io.armillary.cli.mirror.Mirror;
import io.armillary.core.text.Messages;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sends records to a server. */
@Command(
    name = "import",
    description =
        "Load a Butler export, a Butler's own database, Parquet files, a file of records or a log of pointings, in one transaction.",
    footer = {
      "  armillary import export.yaml",
      "  armillary import /repo/main",
      "  armillary import /repo/main --follow --every 30",
      "  armillary import release/dimensions",
      "  armillary import jdbc:postgresql://localhost/butler --schema registry",
      "  armillary import detectors.csv --element detector",
      "  armillary import pointings.csv --camera MyCam",
      "",
      "A Butler's PostgreSQL is opened with PGUSER and PGPASSWORD, the Butler's db-auth file, or ~/.pgpass."
    })
final class ImportCommand implements Callable<Integer> {
  private static final String YAML = "application/yaml";

  @Parameters(
      paramLabel = "SOURCE",
      description =
          "An export, gen3.sqlite3, a repository or its butler.yaml, a database URL, a Parquet file or a folder of them, or - for standard input.")
  private String source = "";

  @Option(
      names = "--element",
      paramLabel = "NAME",
      description =
          "SOURCE is a table, such as CSV, JSON, Parquet or FITS, with records of this element.")
  private @Nullable String element;

  @Option(
      names = "--camera",
      paramLabel = "NAME",
      description = "SOURCE is a log, as such a table, of this defined camera's pointings.")
  private @Nullable String camera;

  @Option(
      names = "--mode",
      paramLabel = "MODE",
      description =
          "What to do with a stored record: replace or skip_existing. By default one that differs is a conflict, and with --element any stored one is.")
  private @Nullable String mode;

  @Option(
      names = "--schema",
      paramLabel = "NAME",
      description = "The schema of a Butler's PostgreSQL database.")
  private @Nullable String schema;

  @Option(
      names = "--follow",
      description =
          "Keep up with a Butler's database until stopped. Its records replace those that differ.")
  private boolean follow;

  @Option(
      names = "--every",
      paramLabel = "SECONDS",
      description = "The pause between two passes of --follow. Default: 60.")
  private double every = Double.NaN;

  @Mixin private ServerOption server;

  @Override
  public Integer call() throws IOException {
    if (element != null && camera != null) {
      throw new Failure(ExitCode.USAGE, "Cannot use --element with --camera.");
    }
    if (follow) {
      follow();
    } else if (!Double.isNaN(every)) {
      throw new Failure(ExitCode.USAGE, "Cannot use --every without --follow.");
    }
    RegistryClient registry = server.registry();
    Optional<ButlerSource> butler =
        isTable() ? Optional.empty() : Repositories.find(source, schema);
    JsonNode answer =
        butler.isPresent() ? sendRegistry(registry, butler.get()) : sendFiles(registry);
    CountsTable.print(
        element == null
            ? answer.path("elements")
            : new ObjectMapper().createObjectNode().set(element, answer));
    answer
        .path("skipped")
        .forEachEntry(
            (type, count) ->
                System.out.println(
                    "Skipped entries of type " + TextTable.printable(type) + ": " + count));
    return 0;
  }

  private void follow() throws IOException {
    double seconds = Double.isNaN(every) ? 60 : every;
    if (isTable() || !(mode == null || mode.equalsIgnoreCase("replace"))) {
      throw new Failure(
          ExitCode.USAGE,
          "Cannot use --follow with --element, --camera, or a --mode other than replace.");
    }
    if (!(seconds > 0 && seconds < 1e9)) {
      throw new Failure(ExitCode.USAGE, "Cannot use --every: it is a number of seconds above 0.");
    }
    Mirror.follow(
        () ->
            Repositories.find(source, schema)
                .orElseThrow(
                    () ->
                        Failure.cannot(
                            "follow " + source,
                            "it is not a Butler's repository, SQLite file or database address")),
        server::registry,
        server.name(),
        Duration.ofMillis((long) (1000 * seconds)));
  }

  private JsonNode sendFiles(RegistryClient registry) throws IOException {
    ParquetFolder folder = isTable() ? null : ParquetFolder.find(Path.of(source)).orElse(null);
    if (folder == null) {
      if (Files.isDirectory(Path.of(source))) {
        throw Failure.cannot(
            "read " + source,
            isTable()
                ? "it is a folder"
                : "it is a folder without a butler.yaml or a Parquet file");
      }
      return sendFile(registry);
    }
    folder
        .others()
        .forEach(
            file ->
                System.err.println(
                    TextTable.printable("Skipped " + file + ", which is not Parquet.")));
    sendEmptyImport(registry);
    try (Progress bar = Progress.ofBytes("Sending", folder.size())) {
      return registry.upload(
          route(),
          "application/zip",
          out -> {
            folder.zip(bar.counting(out));
            bar.note("storing");
          });
    }
  }

  private JsonNode sendFile(RegistryClient registry) throws IOException {
    try (InputStream in = InputFiles.open(source)) {
      if (!isTable() && Repositories.isSqlite(in)) {
        return sendCopy(registry, in);
      }
      if (!isTable()
          && source.matches("(?i).*\\.(csv|tsv|jsonl|ndjson|ecsv|fits|vot|xlsx)(\\.gz)?")) {
        throw new Failure(
            ExitCode.USAGE,
            Messages.cannot(
                "import " + source,
                "say whose records it holds with --element, or whose pointings with --camera"));
      }
      sendEmptyImport(registry);
      try (Progress bar = Progress.ofBytes("Sending", InputFiles.size(source))) {
        return registry.upload(
            route(),
            isTable() ? "text/plain" : YAML,
            out -> {
              in.transferTo(bar.counting(out));
              bar.note("storing");
            });
      }
    } catch (IOException e) {
      throw Failure.cannot("read " + source, e);
    }
  }

  /** SQLite can only open a plain file. */
  private JsonNode sendCopy(RegistryClient registry, InputStream database) throws IOException {
    Path copy = Files.createTempFile("armillary", ".sqlite3");
    copy.toFile().deleteOnExit();
    try (OutputStream out = Files.newOutputStream(copy)) {
      database.transferTo(out);
    }
    return sendRegistry(registry, new ButlerSource.Sqlite(copy));
  }

  private JsonNode sendRegistry(RegistryClient registry, ButlerSource butler) throws IOException {
    sendEmptyImport(registry);
    try (ButlerRegistry snapshot = ButlerRegistry.open(butler);
        Progress bar = Progress.ofItems("Sending", snapshot.count())) {
      return registry.upload(
          route(),
          YAML,
          out -> {
            snapshot.export(out, () -> bar.advance(1));
            bar.note("storing");
          });
    }
  }

  /** Sends no records, so that a bad token, element or mode is reported before a long upload. */
  private void sendEmptyImport(RegistryClient registry) throws IOException {
    String nothing =
        isTable()
            ? "[]"
            : new ObjectMapper()
                .createObjectNode()
                .put(
                    "universe_namespace",
                    RegistryClient.json(registry.get("registry")).path("namespace").asText())
                .set("data", new ObjectMapper().createArrayNode())
                .toString();
    RegistryClient.json(registry.post(route(), nothing.getBytes(UTF_8)));
  }

  private boolean isTable() {
    return element != null || camera != null;
  }

  private String route() {
    return camera != null
        ? RegistryClient.route("pointings", "camera", camera, "mode", mode)
        : RegistryClient.route(element == null ? "import" : "records/" + element, "mode", mode);
  }
}
