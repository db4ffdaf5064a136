package io.armillary.core.region;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.primitives.Longs;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The first binary table of a FITS file, whose numbers are read a row at a time. Whatever its
 * header claims, it takes little memory. Any fault is an illegal argument.
 */
final class FitsNumbers {
  private static final int BLOCK = 2880;
  private static final int CARD = 80;
  private static final int MAX_HEADER_BLOCKS = 1000;
  private static final int MAX_ROW_BYTES = 1 << 16;
  private static final Pattern VALUE = Pattern.compile("= *(?:'([^']*)'|([^/]*))");
  private static final Pattern FORM = Pattern.compile("(\\d{0,6})([LBAIJEKDCMPQ]).*");
  private static final Map<String, Integer> WIDTHS =
      Map.of("I", 2, "J", 4, "E", 4, "K", 8, "D", 8, "C", 8, "P", 8, "M", 16, "Q", 16);

  /** A column, by its type's letter, its count of values and its place in a row. */
  record NumberColumn(String type, int count, int offset) {}

  private final DataInputStream in;
  private final Map<String, String> header;
  private final Map<String, NumberColumn> columns = new LinkedHashMap<>();
  private final ByteBuffer row;

  FitsNumbers(InputStream stream) throws IOException {
    in = new DataInputStream(new BufferedInputStream(stream));
    if (!"0".equals(readHeader().get("NAXIS"))) {
      throw new IllegalArgumentException("the FITS file is an image, and a MOC is a table");
    }
    header = readHeader();
    if (!text("XTENSION").equals("BINTABLE")) {
      throw new IllegalArgumentException(
          "the FITS file has no binary table after its first header");
    }
    int width = 0;
    for (int i = 1; i <= integer("TFIELDS"); i++) {
      Matcher form = FORM.matcher(text("TFORM" + i));
      if (!form.matches() || width > MAX_ROW_BYTES) {
        throw new IllegalArgumentException(
            "the FITS table's column " + i + " is none that a MOC has");
      }
      int count = form.group(1).isEmpty() ? 1 : Integer.parseInt(form.group(1));
      columns.putIfAbsent(text("TTYPE" + i), new NumberColumn(form.group(2), count, width));
      width += count * WIDTHS.getOrDefault(form.group(2), 1);
    }
    if (width == 0 || width != integer("NAXIS1")) {
      throw new IllegalArgumentException("the FITS table's columns do not fill its rows");
    }
    row = ByteBuffer.allocate(width);
  }

  /** Returns the value of a keyword in upper case, or an empty string. */
  String text(String keyword) {
    return header.getOrDefault(keyword, "");
  }

  long integer(String keyword) {
    Long value = Longs.tryParse(text(keyword));
    if (value == null || value < 0) {
      throw new IllegalArgumentException("the FITS table has no count for " + keyword);
    }
    return value;
  }

  /** Returns the columns by their names in upper case. */
  Map<String, NumberColumn> columns() {
    return columns;
  }

  void nextRow() throws IOException {
    in.readFully(row.array());
  }

  long integer(NumberColumn column) {
    return switch (column.count() == 1 ? column.type() : "") {
      case "I" -> Short.toUnsignedLong(row.getShort(column.offset()));
      case "J" -> Integer.toUnsignedLong(row.getInt(column.offset()));
      case "K" -> row.getLong(column.offset());
      default ->
          throw new IllegalArgumentException(
              "the FITS table's cells are not one integer in each row");
    };
  }

  double real(NumberColumn column) {
    return switch (column.count() == 1 ? column.type() : "") {
      case "E" -> row.getFloat(column.offset());
      case "D" -> row.getDouble(column.offset());
      default ->
          throw new IllegalArgumentException(
              "the FITS table's probabilities are not one float in each row");
    };
  }

  private Map<String, String> readHeader() throws IOException {
    Map<String, String> values = new HashMap<>();
    byte[] block = new byte[BLOCK];
    for (int blocks = 0; blocks < MAX_HEADER_BLOCKS; blocks++) {
      in.readFully(block);
      for (int at = 0; at < BLOCK; at += CARD) {
        String card = new String(block, at, CARD, ISO_8859_1);
        String keyword = card.substring(0, 8).strip();
        Matcher value = VALUE.matcher(card.substring(8));
        if (keyword.equals("END")) {
          return values;
        }
        if (value.lookingAt()) {
          values.put(
              keyword,
              value.group(value.group(1) == null ? 2 : 1).strip().toUpperCase(Locale.ROOT));
        }
      }
    }
    throw new IllegalArgumentException("a header of the FITS file has no end");
  }
}
