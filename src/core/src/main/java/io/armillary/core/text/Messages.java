package io.armillary.core.text;

/** Puts an error's cause into a sentence. */
public final class Messages {
  private Messages() {}

  /** Returns "Cannot {@code action}: " and the cause's message, as one sentence or more. */
  public static String cannot(String action, Throwable cause) {
    return cannot(action, String.valueOf(cause.getMessage()));
  }

  public static String cannot(String action, String why) {
    return "Cannot " + action + ": " + why + (why.endsWith(".") || why.endsWith("?") ? "" : ".");
  }
}
