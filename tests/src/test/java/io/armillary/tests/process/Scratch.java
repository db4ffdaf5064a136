package io.armillary.tests.process;

import io.armillary.cli.host.Installation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/** The temporary folder of this run, which goes at its end after whatever still uses it. */
final class Scratch {
  static final Path FOLDER = create();
  private static final Deque<Runnable> STOPS = new ConcurrentLinkedDeque<>();

  private Scratch() {}

  static void stopAtEnd(Runnable stop) {
    STOPS.push(stop);
  }

  private static Path create() {
    try {
      Path folder = Files.createTempDirectory("armillary-tests");
      // Some tests run the product as another user.
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx--x--x"));
      Runtime.getRuntime().addShutdownHook(new Thread(Scratch::end));
      return folder;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void end() {
    STOPS.forEach(Runnable::run);
    try {
      Installation.deleteTree(FOLDER);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
