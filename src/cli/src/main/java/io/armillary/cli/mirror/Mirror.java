package io.armillary.cli.mirror;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Strings;
import com.google.common.collect.Comparators;
import com.google.common.hash.Hashing;
import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.api.error.RegistryException;
import io.armillary.cli.butler.ButlerSource;
import io.armillary.cli.client.RegistryClient;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.cli.console.Terminal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Supplier;

/** Makes one pass after another, through outages of the source and of the server. */
public final class Mirror {
  /** Finds the source anew, since its password may have changed. */
  @FunctionalInterface
  public interface SourceFinder {
    ButlerSource find() throws IOException;
  }

  private static final Duration LONGEST_RETRY_WAIT = Duration.ofSeconds(10);

  private Mirror() {}

  /**
   * Follows a source until the process is ended. It throws only if the server refuses the token, or
   * if the first pass fails for a cause that is no outage.
   *
   * @param serverName stays the same when the server restarts, as its port may not
   */
  public static void follow(
      SourceFinder source, Supplier<RegistryClient> server, String serverName, Duration every)
      throws IOException {
    MirrorState state = new MirrorState(stateFile(source.find(), serverName));
    boolean hasPassed = false;
    String complaint = "";
    while (true) {
      try {
        new MirrorPass(server.get(), state).run(source.find());
        hasPassed = true;
        complaint = "";
        Uninterruptibles.sleepUninterruptibly(every);
      } catch (Failure | RegistryException | IOException | UncheckedIOException e) {
        boolean outage = e instanceof Failure failure && failure.isOutage();
        boolean denied = e instanceof Failure failure && failure.exit() == ExitCode.DENIED;
        if (denied || !(hasPassed || outage)) {
          throw e;
        }
        if (!Failure.reason(e).equals(complaint)) {
          complaint = Failure.reason(e);
          Terminal.log(complaint + " Trying again.");
        }
        Uninterruptibles.sleepUninterruptibly(
            outage ? Comparators.min(every, LONGEST_RETRY_WAIT) : every);
      }
    }
  }

  private static Path stateFile(ButlerSource source, String serverName) {
    String origin =
        source instanceof ButlerSource.Sqlite sqlite
            ? sqlite.file().toAbsolutePath().normalize().toString()
            : source.toString();
    String name =
        Hashing.sha256().hashString(origin + "\n" + serverName, UTF_8).toString().substring(0, 16);
    String cache = Strings.nullToEmpty(System.getenv("XDG_CACHE_HOME"));
    String home =
        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
    return (cache.isEmpty() ? Path.of(home, ".cache") : Path.of(cache))
        .resolve("armillary/mirror-" + name + ".json");
  }
}
