package io.armillary.cli.console;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;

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

  private static boolean has(String descriptor) {
    return System.getProperty("armillary.terminals", "").contains(descriptor);
  }
}
