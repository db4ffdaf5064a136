package io.armillary.cli.command;

import static java.util.Objects.requireNonNull;

import io.armillary.api.error.ConflictException;
import io.armillary.api.error.UnavailableException;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.cli.console.Progress;
import io.armillary.cli.console.TextTable;
import io.armillary.cli.database.FolderDatabase;
import io.armillary.cli.database.Login;
import io.armillary.cli.database.NewDatabase;
import io.armillary.cli.database.PostgresChoice;
import io.armillary.cli.host.DataFolder;
import io.armillary.cli.host.Installation;
import io.armillary.store.config.StoreSettings;
import io.armillary.store.copy.CopyReport;
import io.armillary.store.copy.RegistryCopy;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Copies a registry to another data folder or database, with no server. */
@Command(
    name = "copy",
    description =
        "Copy a whole registry to a new data folder or a PostgreSQL server, and verify the copy. The server may be running.",
    footer = {
      "  armillary copy --data /srv/registry --to-db 'jdbc:postgresql://localhost/survey?user=registry'",
      "  armillary copy --data /srv/registry --to-data /srv/new --to-postgres /usr/lib/postgresql/18",
      "  armillary copy --db jdbc:postgresql://localhost/survey --to-data laptop --sky-index cells",
      "",
      "Environment: ARMILLARY_DB_USER and ARMILLARY_DB_PASSWORD, for --db and --to-db alike.",
      "For two passwords, leave that unset and put them in ~/.pgpass."
    })
final class CopyCommand implements Callable<Integer> {
  enum IndexKind {
    CELLS,
    POSTGIS
  }

  @Spec private @Nullable CommandSpec command;
  @Mixin private DataOption data;
  @Mixin private PostgresOption postgres;

  @Option(
      names = "--db",
      paramLabel = "JDBC_URL",
      description = "The PostgreSQL server to copy from, instead of a data folder.")
  private @Nullable String database;

  @Option(
      names = "--schema",
      paramLabel = "NAME",
      description = "The schema of the registry to copy. Default: armillary.")
  private String schema = StoreSettings.DEFAULT_SCHEMA;

  @Option(names = "--to-data", paramLabel = "DIR", description = "The new data folder.")
  private @Nullable Path toData;

  @Option(
      names = "--to-postgres",
      paramLabel = "DIR",
      description =
          "An installed PostgreSQL to run the new folder's database. Default: the bundled one.")
  private @Nullable Path toPostgres;

  @Option(
      names = "--to-db",
      paramLabel = "JDBC_URL",
      description = "The PostgreSQL server to copy to, instead of a data folder.")
  private @Nullable String toDatabase;

  @Option(
      names = "--to-schema",
      paramLabel = "NAME",
      description = "The copy's schema. Default: the same as --schema.")
  private @Nullable String toSchema;

  @Option(
      names = "--sky-index",
      paramLabel = "KIND",
      description = "The copy's sky index: cells or postgis. Default: the source's.")
  private @Nullable IndexKind skyIndex;

  @Override
  public Integer call() throws IOException, SQLException {
    checkOptions();
    if (toData != null) {
      NewDatabase.refuseToReplace(new DataFolder(toData));
    }
    if (database != null) {
      copyFrom(reachable(database));
    } else if (FolderDatabase.exists(data.folder())) {
      try (FolderDatabase source = new FolderDatabase(choice(postgres.folder()), data.folder())) {
        copyFrom(source.login());
        if (source.isServed()) {
          System.out.println(
              "The source's server is running. What it wrote after the copy began is not in the copy.");
        }
      }
    } else {
      throw Failure.cannot(
          "copy " + data.folder().path(),
          "it holds no embedded database. Name the source with --data or --db");
    }
    return 0;
  }

  private void checkOptions() {
    if ((toData == null) == (toDatabase == null)) {
      throw misuse("Name the copy's place with either --to-data or --to-db.");
    }
    if (database != null
        && (postgres.folder() != null
            || requireNonNull(command).commandLine().getParseResult().hasMatchedOption("--data"))) {
      throw misuse("Cannot use --data or --postgres with --db: each names the source.");
    }
    if (toDatabase != null && toPostgres != null) {
      throw misuse("Cannot use --to-postgres with --to-db: it is for a new data folder.");
    }
    try {
      StoreSettings.checkSchema(schema);
      StoreSettings.checkSchema(targetSchema());
    } catch (IllegalArgumentException e) {
      throw misuse(String.valueOf(e.getMessage()));
    }
  }

  private void copyFrom(Login source) throws IOException, SQLException {
    if (toData != null) {
      DataFolder folder = new DataFolder(toData);
      print(
          NewDatabase.fill(choice(toPostgres), folder, target -> copy(source, target)),
          folder.path().toString());
    } else {
      Login target = reachable(requireNonNull(toDatabase));
      print(copy(source, target), target.toString());
    }
  }

  private CopyReport copy(Login source, Login target) {
    try (Progress bar = Progress.ofItems("Copying", -1)) {
      return RegistryCopy.run(
          settings(source, schema),
          settings(target, targetSchema()),
          (step, rows) -> {
            bar.note(step);
            bar.advance(rows);
          });
    } catch (ConflictException e) {
      throw new Failure(ExitCode.CONFLICT, String.valueOf(e.getMessage()));
    } catch (UnavailableException e) {
      throw new Failure(ExitCode.UNAVAILABLE, String.valueOf(e.getMessage()));
    }
  }

  private StoreSettings settings(Login login, String schemaName) {
    return new StoreSettings(
        name ->
            switch (name) {
              case "armillary.db.url" -> login.url();
              case "armillary.db.user" -> login.user();
              case "armillary.db.password" -> login.password();
              case "armillary.db.schema" -> schemaName;
              case "armillary.sky.index" ->
                  skyIndex == null ? null : skyIndex.name().toLowerCase(Locale.ROOT);
              default -> null;
            });
  }

  private void print(CopyReport report, String place) {
    TextTable table = new TextTable(List.of("element", "records"));
    report.records().forEach((element, count) -> table.add(List.of(element, count.toString())));
    table.print(System.out);
    System.out.printf(
        Locale.ROOT,
        "%nCopied and verified. Records: %,d. Saved groups: %,d. Definitions: %,d.%n",
        report.records().values().stream().mapToLong(Long::longValue).sum(),
        report.groups(),
        report.definitions());
    System.out.printf(
        Locale.ROOT,
        "The copy is the schema %s in %s, on PostgreSQL %d, with the sky index %s.%n",
        targetSchema(),
        place,
        report.postgresVersion(),
        report.skyIndex());
    if (!report.partitioned().isEmpty()) {
      System.out.println(
          "Partitioned as in the source: " + String.join(", ", report.partitioned()) + ".");
    }
    report
        .base()
        .ifPresent(
            base ->
                System.out.println(
                    "It has the records of the base, " + base + ", too, and needs no base."));
    if (!report.otherSchemas().isEmpty()) {
      System.out.println(
          TextTable.printable(
              "The source's database has other registries, which --schema can name: "
                  + String.join(", ", report.otherSchemas())
                  + "."));
    }
  }

  private String targetSchema() {
    return toSchema == null ? schema : toSchema;
  }

  /** Tries a database first, for a message that says which of the two cannot be reached. */
  private static Login reachable(String url) throws SQLException {
    Login login = Login.of(url);
    login.open().close();
    return login;
  }

  private static PostgresChoice choice(@Nullable Path folder) {
    return new PostgresChoice(Installation.current(), folder);
  }

  private static Failure misuse(String message) {
    return new Failure(ExitCode.USAGE, message);
  }
}
