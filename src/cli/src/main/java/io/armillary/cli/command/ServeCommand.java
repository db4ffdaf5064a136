package io.armillary.cli.command;

import com.google.common.base.Strings;
import io.armillary.cli.client.RegistryClient;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.cli.database.Login;
import io.armillary.cli.host.Installation;
import io.armillary.cli.host.Ports;
import io.armillary.cli.server.Server;
import io.armillary.cli.server.ServerOptions;
import io.armillary.core.tap.ObservationMapping;
import io.armillary.core.text.TextSource;
import io.armillary.core.universe.UniverseFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a server in the foreground. */
@Command(
    name = "serve",
    description = "Run a registry until it is stopped.",
    footer = {
      "  armillary serve --demo",
      "  armillary serve --port 9000 --data /srv/registry --universe dimensions.yaml",
      "  armillary serve --postgres /usr/lib/postgresql/15",
      "  armillary serve --db 'jdbc:postgresql://localhost/survey?user=registry' --schema dimensions",
      "",
      "Environment: ARMILLARY_TOKEN (else one is kept in the data folder), ARMILLARY_READ_TOKEN,",
      "ARMILLARY_DB_PASSWORD, and JAVA_OPTS for the server's Java, such as -Xmx512m."
    })
final class ServeCommand implements Callable<Integer> {
  private static final String JWT_KEYS = "ARMILLARY_JWT_KEYS";

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The port, or 0 for any free one. Default: 8080.")
  private int port = 8080;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "The address to listen on. Default: 127.0.0.1.")
  private String host = Ports.LOOPBACK;

  @Mixin private DataOption data;
  @Mixin private PostgresOption postgres;

  @Option(
      names = "--universe",
      paramLabel = "FILE",
      description =
          "A universe file, or a Butler repository. Default: the stored one, else the standard one.")
  private @Nullable String universe = variable("ARMILLARY_UNIVERSE");

  @Option(
      names = "--upgrade",
      description = "Apply a universe that adds elements or nullable fields.")
  private boolean upgrade;

  @Option(
      names = "--db",
      paramLabel = "JDBC_URL",
      description = "A PostgreSQL server to use instead of the embedded one.")
  private @Nullable String database = variable("ARMILLARY_DB_URL");

  @Option(
      names = "--schema",
      paramLabel = "NAME",
      description = "The registry's schema. Default: armillary.")
  private @Nullable String schema;

  @Option(
      names = "--base-schema",
      paramLabel = "NAME",
      description =
          "A registry in the same database that --schema is a layer over. It is only read.")
  private @Nullable String baseSchema;

  @Option(
      names = "--read-db",
      paramLabel = "JDBC_URL",
      description = "A streaming replica of --db, for queries.")
  private @Nullable String replica = variable("ARMILLARY_DB_READ_URL");

  @Option(names = "--read-only", description = "Refuse every write.")
  private boolean readOnly;

  @Option(
      names = "--tap-mapping",
      paramLabel = "FILE",
      description =
          "A file that maps records to TAP's ivoa.obscore and ivoa.obsplan. Default: none, or the demo's.")
  private @Nullable String tapMapping = variable("ARMILLARY_TAP_MAPPING");

  @Option(names = "--demo", description = "Load a small simulated survey.")
  private boolean demo;

  @Option(
      names = "--deploy",
      paramLabel = "FILE",
      description =
          "A WAR to deploy beside the registry, a jar to package with it, or a .asadmin file of Payara commands to run first. May be repeated.")
  private List<Path> modules = new ArrayList<>();

  @Override
  public Integer call() throws IOException, SQLException {
    ServerOptions options = options();
    Server server = new Server(Installation.current(), options);
    try (server) {
      try {
        announce(server.start());
        server.awaitEnd();
      } catch (Failure e) {
        // A start that a signal cut short has not failed.
        if (!server.isClosed()) {
          throw e;
        }
      }
    }
    return 0;
  }

  private ServerOptions options() throws IOException, SQLException {
    if (readOnly && (demo || upgrade)) {
      throw new Failure(
          ExitCode.USAGE, "Cannot use --read-only with --demo or --upgrade, which write.");
    }
    if (database != null && postgres.folder() != null) {
      throw new Failure(
          ExitCode.USAGE,
          "Cannot use --postgres with --db or ARMILLARY_DB_URL: it is for the embedded database.");
    }
    Map<String, String> settings = new HashMap<>();
    String universeText = universe == null ? null : InputFiles.universe(universe);
    if (universeText != null) {
      // A bad file is refused now, not after the server has started.
      UniverseFile.parse(universeText);
    }
    if (schema != null) {
      settings.put("ARMILLARY_DB_SCHEMA", schema);
    }
    if (baseSchema != null) {
      settings.put("ARMILLARY_DB_BASE_SCHEMA", baseSchema);
    }
    String keys = Strings.nullToEmpty(variable(JWT_KEYS)).strip();
    if (!keys.isEmpty() && !keys.contains(":/")) {
      // The server runs in another folder.
      settings.put(JWT_KEYS, Path.of(keys).toAbsolutePath().toString());
    }
    if (upgrade) {
      settings.put("ARMILLARY_UPGRADE", "true");
    }
    if (readOnly) {
      settings.put("ARMILLARY_READ_ONLY", "true");
    }
    Login primary = database == null ? null : Login.of(database);
    if (replica != null) {
      if (primary == null) {
        throw new Failure(ExitCode.USAGE, "Cannot use --read-db without --db.");
      }
      Login reader = new Login(Login.of(replica).url(), primary.user(), primary.password());
      reader.open().close();
      settings.put("ARMILLARY_DB_READ_URL", reader.url());
    }
    for (Path module : modules) {
      if (!Files.isRegularFile(module)) {
        throw Failure.cannot("deploy " + module, "there is no such file");
      }
    }
    return new ServerOptions(
        data.folder(),
        host,
        port,
        primary,
        postgres.folder(),
        universeText,
        mappingText(),
        settings,
        modules,
        ServerOptions.javaOptionsOfEnvironment());
  }

  private @Nullable String mappingText() throws IOException {
    if (tapMapping == null) {
      return demo ? Simulator.installed().demoMapping() : null;
    }
    String text = InputFiles.text(tapMapping).read();
    try {
      ObservationMapping.read(TextSource.of(text));
    } catch (IllegalArgumentException e) {
      throw new Failure(ExitCode.FAILED, String.valueOf(e.getMessage()));
    }
    return text;
  }

  private static @Nullable String variable(String name) {
    return Strings.emptyToNull(System.getenv(name));
  }

  /** Returns the command that started this process, as a shell would take it. */
  private static String script() {
    String script = System.getProperty("armillary.script", "armillary");
    return script.matches("[\\w./-]+") ? script : "'" + script.replace("'", "'\\''") + "'";
  }

  private void announce(Server.Access access) throws IOException {
    if (demo) {
      new RegistryClient(access.address(), access.token())
          .upload(
              "import?mode=skip_existing", "application/yaml", Simulator.installed()::exportDemo);
    }

    System.out.println("Armillary is ready at " + access.address());
    if (data.folder().token().filter(access.token()::equals).isPresent()) {
      System.out.println("The token for writing is in " + data.folder().tokenFile());
    }
    if (demo) {
      System.out.println(
          "Open that address to see the simulated survey, or ask what covers a point:");
      System.out.println(
          "  "
              + script()
              + " query --server "
              + access.address()
              + " "
              + Simulator.installed().demoQuery());
    }
  }
}
