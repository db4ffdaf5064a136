package io.armillary.cli.server;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.cli.console.Failure;
import io.armillary.cli.console.Terminal;
import io.armillary.cli.database.EmbeddedPostgres;
import io.armillary.cli.database.Login;
import io.armillary.cli.database.PostgresChoice;
import io.armillary.cli.host.DataFolder;
import io.armillary.cli.host.Installation;
import io.armillary.cli.host.Ports;
import io.armillary.cli.host.Secrets;
import io.armillary.core.text.Messages;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A running node: its data folder, database and Payara Micro. It stops with this process. */
public final class Server implements AutoCloseable {
  /** The environment variable that holds the writer's token. */
  public static final String TOKEN = "ARMILLARY_TOKEN";

  /** The address and credentials of a started server. */
  public record Access(URI address, String token, Login database) {
    @Override
    public String toString() {
      return address.toString();
    }
  }

  /**
   * A link to the folder that is used in place of the data folder's, by which the next start finds
   * it.
   */
  private static final String STAND_IN = "stand-in";

  private final Installation installation;
  private final ServerOptions options;
  private final Deque<Closeable> resources = new ArrayDeque<>();
  private volatile boolean closed;
  private @Nullable PayaraMicro micro;

  public Server(Installation installation, ServerOptions options) {
    this.installation = installation;
    this.options = options;
    Runtime.getRuntime().addShutdownHook(new Thread(this::close, "server-shutdown"));
  }

  /** Starts everything, and waits until requests are answered. */
  public Access start() {
    DataFolder data = options.data();
    closeOnExit(data.claim());
    int port = Ports.available(options.host(), options.port());
    try {
      String token = token();
      Login database = database();
      if (Terminal.isError()) {
        System.err.println("Starting the server, which takes about 20 seconds.");
      }
      Map<String, String> environment = new HashMap<>(options.settings());
      environment.put(TOKEN, token);
      environment.put("ARMILLARY_DB_URL", database.url());
      if (database.user() != null) {
        environment.put("ARMILLARY_DB_USER", database.user());
      }
      if (database.password() != null) {
        environment.put("ARMILLARY_DB_PASSWORD", database.password());
      }

      PayaraMicro launched =
          PayaraMicro.launch(installation, options, scratch(), port, environment, Terminal::log);
      micro = launched;
      closeOnExit(launched::close);
      launched.awaitStart();
      URI address = address(port);
      launched.checkListening(address);
      Secrets.write(data.addressFile(), address.toString());
      closeOnExit(() -> Files.deleteIfExists(data.addressFile()));
      return new Access(address, token, database);
    } catch (IOException | SQLException | URISyntaxException e) {
      throw Failure.cannot("start the server", e);
    }
  }

  /** Waits for the server to end, and throws unless this process asked it to. */
  public void awaitEnd() {
    int code = requireNonNull(micro).awaitEnd();
    // A signal to the whole process group may reach the server first.
    Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(300));
    if (!closed) {
      throw Failure.cannot(
          "go on serving",
          "the server ended with code " + code + ". Its log is in " + options.data().logs());
    }
  }

  /** Returns whether the server has been told to stop. */
  public boolean isClosed() {
    return closed;
  }

  @Override
  public synchronized void close() {
    closed = true;
    while (!resources.isEmpty()) {
      try {
        resources.pop().close();
      } catch (IOException e) {
        Terminal.log(Messages.cannot("tidy the data folder", Failure.reason(e)));
      }
    }
  }

  private synchronized void closeOnExit(Closeable resource) {
    resources.push(resource);
    if (closed) {
      close();
      throw Failure.cannot("start the server", "it was told to stop");
    }
  }

  private Path scratch() throws IOException {
    Path usual = options.data().scratch();
    empty(usual);
    // Payara pastes its paths into URLs, and escapes nothing but spaces.
    Secrets.folder(usual);
    closeOnExit(() -> empty(usual));
    if (usual.toString().matches("[\\w ./+@=()-]*")) {
      return usual;
    }
    Path standIn = Files.createTempDirectory("armillary");
    Files.createSymbolicLink(usual.resolve(STAND_IN), standIn);
    return standIn;
  }

  /** Keeps the folder itself, which may be a disk of its own. */
  private static void empty(Path scratch) throws IOException {
    if (!Files.isDirectory(scratch, LinkOption.NOFOLLOW_LINKS)) {
      Files.deleteIfExists(scratch);
      return;
    }
    if (Files.isSymbolicLink(scratch.resolve(STAND_IN))) {
      Installation.deleteTree(Files.readSymbolicLink(scratch.resolve(STAND_IN)));
    }
    try (Stream<Path> entries = Files.list(scratch)) {
      for (Path entry : entries.toList()) {
        if (!entry.endsWith("lost+found")) {
          Installation.deleteTree(entry);
        }
      }
    }
  }

  private String token() throws IOException {
    String token = System.getenv().getOrDefault(TOKEN, "").strip();
    return token.isEmpty() ? Secrets.keptIn(options.data().tokenFile()) : token;
  }

  private Login database() throws SQLException {
    Login given = options.database();
    if (given != null) {
      given.open().close();
      return given;
    }
    EmbeddedPostgres embedded =
        EmbeddedPostgres.start(
            new PostgresChoice(installation, options.postgres()),
            options.data().path(),
            Terminal::log);
    closeOnExit(embedded::close);
    return embedded.login();
  }

  private URI address(int port) throws IOException, URISyntaxException {
    String host =
        InetAddress.getByName(options.host()).isAnyLocalAddress() ? Ports.LOOPBACK : options.host();
    return new URI("http", null, host, port, "/", null, null);
  }
}
