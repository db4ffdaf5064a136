package io.armillary.core.text;

/** Puts an error's cause into a sentence. */
public final class Messages {
  private static final int LONGEST_PART = 1500;

  private Messages() {}

  /** Returns "Cannot {@code action}: " and the cause's message, as one sentence or more. */
  public static String cannot(String action, Throwable cause) {
    return cannot(action, String.valueOf(cause.getMessage()));
  }

  public static String cannot(String action, String why) {
    return "Cannot "
        + shortened(action)
        + ": "
        + shortened(why)
        + (why.endsWith(".") || why.endsWith("?") ? "" : ".");
  }

  /**
   * Leaves out the middle of words that quote a long input, since the point is often at the end.
   */
  static String shortened(String words) {
    return words.length() <= LONGEST_PART
        ? words
        : words.substring(0, words.offsetByCodePoints(0, LONGEST_PART / 4))
            + " ... "
            + words.substring(words.offsetByCodePoints(words.length(), -LONGEST_PART / 4));
  }
}
