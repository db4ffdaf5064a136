package io.armillary.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.cli.client.RegistryClient;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.cli.console.Terminal;
import io.armillary.cli.console.TextTable;
import io.armillary.cli.host.SavedText;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints the feed of changes. */
@Command(
    name = "changes",
    description = "Print the records that have been written, one line of JSON for each.",
    footer = {
      "  armillary changes --follow --elements visit",
      "  armillary changes --cursor-file portal.cursor"
    })
final class ChangesCommand implements Callable<Integer> {
  private static final int WAIT_SECONDS = 30;
  private static final Duration PATIENCE = Duration.ofSeconds(3 * WAIT_SECONDS);

  @Option(
      names = "--follow",
      description = "Go on waiting for more, also through restarts of the server.")
  private boolean follow;

  @Option(
      names = "--elements",
      paramLabel = "A,B",
      description = "Print only the changes of these.")
  private @Nullable String elements;

  @Option(
      names = "--after",
      paramLabel = "CURSOR",
      description = "Start after this cursor. Default: now.")
  private @Nullable String cursor;

  @Option(
      names = "--cursor-file",
      paramLabel = "FILE",
      description =
          "Start after the cursor in this file, if it exists, and keep the latest one there.")
  private @Nullable Path cursorFile;

  @Mixin private ServerOption server;

  @Override
  public Integer call() throws IOException {
    SavedText saved = cursorFile == null ? null : new SavedText(cursorFile);
    if (cursor == null && saved != null) {
      cursor = saved.read().map(String::strip).orElse(null);
    }
    // Unlike System.out, this reports a failure to write, so the cursor never passes a lost line.
    OutputStream out = new BufferedOutputStream(new FileOutputStream(FileDescriptor.out));
    JsonNode page;
    do {
      page = nextPage();
      for (JsonNode change : page.path("changes")) {
        out.write((TextTable.printable(change.toString()) + "\n").getBytes(UTF_8));
      }
      out.flush();
      cursor = page.path("next").asText();
      if (saved != null) {
        saved.write(cursor + "\n");
      }
    } while (follow || !page.path("changes").isEmpty());
    if (saved == null) {
      System.err.println("Go on with --after " + cursor);
    }
    return 0;
  }

  private JsonNode nextPage() throws IOException {
    boolean waits = follow && cursor != null;
    String route =
        RegistryClient.route(
            "changes", "after", cursor, "elements", elements, "wait", waits ? WAIT_SECONDS : null);
    for (boolean complained = false; ; complained = true) {
      try {
        JsonNode page = RegistryClient.json(server.registry().get(route, PATIENCE));
        if (!page.path("next").isTextual()) {
          throw new Failure(
              ExitCode.UNAVAILABLE, "Cannot read the whole answer: the server ended it early.");
        }
        return page;
      } catch (Failure e) {
        if (!waits || !e.isOutage()) {
          throw e;
        }
        if (!complained) {
          Terminal.log(e.getMessage() + " Trying again.");
        }
        Uninterruptibles.sleepUninterruptibly(Duration.ofSeconds(1));
      }
    }
  }
}
