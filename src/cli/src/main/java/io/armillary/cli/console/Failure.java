package io.armillary.cli.console;

import static java.util.Objects.requireNonNull;

import io.armillary.core.text.Messages;
import java.io.UncheckedIOException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;

/** Ends a command with one line for the user and an exit code. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private final ExitCode exit;
  private final boolean outage;

  public Failure(ExitCode exit, String message) {
    this(exit, message, exit == ExitCode.UNAVAILABLE);
  }

  public Failure(ExitCode exit, String message, boolean outage) {
    super(message);
    this.exit = exit;
    this.outage = outage;
  }

  public static Failure cannot(String action, String why) {
    return new Failure(ExitCode.FAILED, Messages.cannot(action, why));
  }

  public static Failure cannot(String action, Throwable cause) {
    return cannot(action, reason(cause));
  }

  /** Returns why something failed, in one line and without the names of Java classes. */
  public static String reason(Throwable cause) {
    if (cause instanceof UncheckedIOException unchecked) {
      return reason(requireNonNull(unchecked.getCause()));
    }
    if (cause instanceof NoSuchFileException missing) {
      return "there is no " + missing.getFile();
    }
    if (cause instanceof AccessDeniedException denied) {
      return "permission is denied for " + denied.getFile();
    }
    if (cause instanceof FileAlreadyExistsException existing) {
      return existing.getFile() + " exists already";
    }
    if (cause instanceof UnknownHostException) {
      return "the host is unknown";
    }
    String message = cause.getMessage();
    return message == null
        ? cause.getClass().getSimpleName()
        : message.strip().replaceAll("\\s*\\R\\s*", " ");
  }

  /** Returns whether the same work may succeed later, with nothing changed. */
  public boolean isOutage() {
    return outage;
  }

  public ExitCode exit() {
    return exit;
  }
}
