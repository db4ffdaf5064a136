package io.armillary.cli.host;

import io.armillary.cli.console.Failure;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Starts children that end when this process does, even if it is killed. */
public final class Tether {
  // A background shell reads a pipe whose other end only this process holds. The kernel closes the
  // pipe when this process dies, and that shell then signals the child. The first shell execs the
  // child, so the child has the process id that Java knows.
  private static final String SCRIPT =
      """
      signal=$1; shift
      exec 3<&0
      ( (trap '' HUP INT TERM; read -r _ <&3; kill -s "$signal" $$) >/dev/null 2>&1 & )
      exec "$@" </dev/null 3<&-
      """;

  private Tether() {}

  /** Starts a command that is sent {@code signal} when this process ends or calls {@link #cut}. */
  public static Process start(ProcessBuilder builder, String signal) throws IOException {
    List<String> command =
        new ArrayList<>(List.of("/bin/sh", "-c", SCRIPT, "armillary-tether", signal));
    command.addAll(builder.command());
    return builder.command(command).start();
  }

  /** Sends a child its signal and waits for it to end, killing it after {@code timeout}. */
  public static void cut(Process child, Duration timeout) {
    try {
      child.getOutputStream().close();
    } catch (IOException e) {
      child.destroy();
    }
    if (!ends(child, timeout)) {
      child.descendants().forEach(ProcessHandle::destroyForcibly);
      ends(child.destroyForcibly(), timeout);
    }
  }

  /** Returns whether a child ends within some time. */
  public static boolean ends(Process child, Duration time) {
    try {
      return child.waitFor(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Failure.cannot("wait for process " + child.pid(), "the wait was interrupted");
    }
  }
}
