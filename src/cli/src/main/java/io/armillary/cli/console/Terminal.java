package io.armillary.cli.console;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Which outputs a person is watching. The script finds out, since Java cannot tell them apart. */
public final class Terminal {
  private Terminal() {}

  public static boolean isOutput() {
    return has("1");
  }

  public static boolean isError() {
    return has("2");
  }

  /**
   * Returns standard output as a stream that, unlike {@code System.out}, reports a failure to
   * write.
   */
  public static OutputStream output() {
    return new FileOutputStream(FileDescriptor.out);
  }

  /** Writes a line of the log, with its time, to standard error. */
  public static void log(String line) {
    System.err.println(Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + Table.printable(line));
  }

  private static boolean has(String descriptor) {
    return System.getProperty("armillary.terminals", "").contains(descriptor);
  }
}
