package io.armillary.core.format;

import static java.util.stream.Collectors.joining;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** A FITS file of one binary table: an empty primary unit, then the table's header and data. */
final class FitsOutput {
  /** The most characters in a card's text. */
  static final int MAX_TEXT = 68;

  private static final int BLOCK = 2880;
  private static final int CARD = 80;
  private static final CharMatcher UNPRINTABLE = CharMatcher.inRange(' ', '~').negate();
  private static final byte[] PRIMARY =
      header(
          List.of(card("SIMPLE", "T"), card("BITPIX", 8), card("NAXIS", 0), card("EXTEND", "T")));

  private final OutputStream out;
  private int sent;
  private long dataBytes;

  FitsOutput(OutputStream out) {
    this.out = out;
  }

  static String card(String keyword, Object value) {
    return Strings.padEnd(keyword, 8, ' ') + "= " + Strings.padStart(value.toString(), 20, ' ');
  }

  /** Returns a card with as much of a text as it can hold. */
  static String text(String keyword, String value) {
    String quoted = fit(value, MAX_TEXT).replace("'", "''");
    return Strings.padEnd(keyword, 8, ' ') + "= '" + Strings.padEnd(quoted, 8, ' ') + "'";
  }

  /** Returns the start of a text that takes some room in a card, with _ for what is not ASCII. */
  static String fit(String text, int room) {
    int end = 0;
    for (int left = room; end < text.length(); end++) {
      left -= text.charAt(end) == '\'' ? 2 : 1;
      if (left < 0) {
        break;
      }
    }
    return UNPRINTABLE.replaceFrom(text.substring(0, end), '_');
  }

  /**
   * FITS has no padding to send, so this sends a byte of the header that every file starts with.
   */
  void keepAlive() throws IOException {
    if (sent < PRIMARY.length - 1) {
      out.write(PRIMARY[sent++]);
      out.flush();
    }
  }

  /** Writes the headers, and returns the stream for the rows and then the heap. */
  DataOutputStream begin(int columns, long rowBytes, long rows, long heapBytes, List<String> more)
      throws IOException {
    List<String> cards =
        new ArrayList<>(
            List.of(
                text("XTENSION", "BINTABLE"),
                card("BITPIX", 8),
                card("NAXIS", 2),
                card("NAXIS1", rowBytes),
                card("NAXIS2", rows),
                card("PCOUNT", heapBytes),
                card("GCOUNT", 1),
                card("TFIELDS", columns)));
    cards.addAll(more);
    DataOutputStream data = new DataOutputStream(new BufferedOutputStream(out));
    data.write(PRIMARY, sent, PRIMARY.length - sent);
    sent = PRIMARY.length;
    data.write(header(cards));
    dataBytes = rowBytes * rows + heapBytes;
    return data;
  }

  /** Fills the last block of the data. */
  void end(DataOutputStream data) throws IOException {
    data.write(new byte[Math.floorMod(-dataBytes, BLOCK)]);
    data.flush();
  }

  void abort(String code, String detail) throws IOException {
    out.write(FailureMarks.binary(code, detail));
    out.flush();
  }

  private static byte[] header(List<String> cards) {
    String text =
        cards.stream().map(card -> Strings.padEnd(card, CARD, ' ')).collect(joining()) + "END";
    return (text + " ".repeat(Math.floorMod(-text.length(), BLOCK)))
        .getBytes(StandardCharsets.US_ASCII);
  }
}
