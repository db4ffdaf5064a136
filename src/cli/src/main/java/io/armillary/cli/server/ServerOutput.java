package io.armillary.cli.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.core.text.Messages;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads Payara Micro's output, to learn how its start went and to pass on what an operator needs.
 */
final class ServerOutput {
  private static final String START_FAILED = "ARMILLARY-START-FAILED: ";
  private static final Pattern RECORD = Pattern.compile("\\[([A-Z]+) (\\S*)] (.*)");
  private static final Pattern DEPLOYMENT_FAILED =
      Pattern.compile(
          "Exception while (loading|deploying|preparing) the app.*|Exception during lifecycle processing.*|JNDI lookup failed for the resource.*");
  private final CompletableFuture<Optional<String>> outcome = new CompletableFuture<>();
  private volatile Consumer<String> log;
  private String lastError = "it ended without a message";

  ServerOutput(Consumer<String> log) {
    this.log = log;
  }

  /** Waits for the start to end, and throws unless everything was deployed. */
  void awaitStart() {
    outcome
        .join()
        .ifPresent(
            message -> {
              throw new Failure(ExitCode.FAILED, message);
            });
  }

  /** Reads until the output ends. */
  void read(InputStream output) {
    try (BufferedReader lines = new BufferedReader(new InputStreamReader(output, UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        accept(line);
      }
    } catch (IOException e) {
      lastError = Failure.reason(e);
    }
    fail(Messages.cannot("start the server", lastError));
  }

  private void accept(String line) {
    Matcher record = RECORD.matcher(line);
    if (line.contains(START_FAILED)) {
      fail(line.substring(line.indexOf(START_FAILED) + START_FAILED.length()));
    } else if (record.matches()) {
      accept(record.group(1), record.group(2), record.group(3));
    } else if (started()) {
      if (!line.isBlank() && !Character.isWhitespace(line.charAt(0))) {
        log.accept(line);
      }
    } else if (!line.isBlank()
        && !line.startsWith("\t")
        && !line.startsWith("Error: A fatal exception")
        && !line.startsWith("Error: Could not create")) {
      lastError = line;
    }
  }

  private void accept(String level, String logger, String message) {
    if (logger.equals("PayaraMicro") && message.contains(" ready in ")) {
      outcome.complete(Optional.empty());
    } else if (!outcome.isDone() && DEPLOYMENT_FAILED.matcher(message).matches()) {
      fail(
          Messages.cannot(
              "start the server",
              "a deployment failed: "
                  + Ascii.truncate(message, 200, "...")
                  + ". The logs folder in the data folder has the details"));
    } else if (logger.startsWith("io.armillary")
        ? !failed()
        : started() && level.equals("SEVERE")) {
      log.accept(level.equals("INFO") ? message : level + " " + message);
    } else if (level.equals("SEVERE")) {
      lastError = message;
    }
  }

  /** Passes on nothing more. */
  void silence() {
    log = line -> {};
  }

  boolean started() {
    return outcome.isDone() && !failed();
  }

  private boolean failed() {
    return outcome.getNow(Optional.empty()).isPresent();
  }

  private void fail(String message) {
    outcome.complete(Optional.of(message));
  }
}
