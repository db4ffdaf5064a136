package io.armillary.cli.console;

import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Which outputs are terminals. The script finds out, since Java cannot test each one. */
public final class Terminal {
  private Terminal() {}

  public static boolean isOutput() {
    return has("1");
  }

  public static boolean isError() {
    return has("2");
  }

  /** Writes a line of the log, with its time, to standard error. */
  public static void log(String line) {
    System.err.println(
        Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + TextTable.printable(line));
  }

  private static boolean has(String descriptor) {
    return System.getProperty("armillary.terminals", "").contains(descriptor);
  }
}
