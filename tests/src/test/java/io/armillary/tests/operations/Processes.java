package io.armillary.tests.operations;

import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The processes of servers that the tests started. */
public final class Processes {
  private Processes() {}

  /** Returns the main process of the embedded database in a data folder. */
  static ProcessHandle database(Path data) throws IOException {
    return ProcessHandle.of(
            Long.parseLong(Files.readAllLines(data.resolve("database/postmaster.pid")).get(0)))
        .orElseThrow();
  }

  static ProcessHandle micro(RunningServer server) {
    return server
        .process()
        .children()
        .filter(child -> child.info().command().orElse("").endsWith("/java"))
        .findFirst()
        .orElseThrow();
  }

  /** Sends SIGKILL to a process and all that it started. */
  public static void killWithChildren(ProcessHandle process) {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
  }
}
