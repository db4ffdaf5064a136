package io.armillary.core.format;

import static java.nio.charset.StandardCharsets.UTF_8;

/** The last bytes of answers that failed, in formats that have no place for an error. */
public final class FailureMarks {
  private FailureMarks() {}

  /** Ends a file that cannot be read without its true end. */
  public static byte[] binary(String code, String detail) {
    return ("\nERROR " + code + ": " + detail.replace('\n', ' ')).getBytes(UTF_8);
  }

  /** Lenient readers drop the row with the open quote, but refuse one with a cell too many. */
  static String delimited(char delimiter, int columns, String code, String detail) {
    // A reader that trims each line would lose tabs at its ends.
    String edge = delimiter == '\t' ? "\"\"" : "";
    return edge
        + String.valueOf(delimiter).repeat(columns)
        + edge
        + "\r\n\"ERROR "
        + code
        + ": "
        + detail.replace('"', '\'');
  }
}
