package io.armillary.core.table;

import com.google.common.io.ByteSource;
import com.google.common.io.ByteStreams;
import io.armillary.api.dimension.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import uk.ac.starlink.fits.BintableStarTable;
import uk.ac.starlink.fits.FitsHeader;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.StarTable;

/**
 * Checks that each row of a FITS table fits in memory once it is decoded. STIL allocates whatever a
 * header or an array's descriptor claims, and the cells of a row may all name the same bytes.
 */
final class FitsRowSize {
  private static final int MAX_BYTES = 64 << 20;
  private static final int BYTES_OF_EMPTY_STRING = 48;
  private static final Pattern BINARY = Pattern.compile("\\s*(\\d{0,10})([PQ]?)([LXBIJKAEDCM]).*");
  private static final Pattern ASCII = Pattern.compile("\\s*[AIFED](\\d{1,10}).*");
  private static final Map<String, Integer> BITS =
      Map.of("X", 1, "I", 16, "J", 32, "E", 32, "K", 64, "D", 64, "C", 64, "M", 128);

  /** A cell that holds the length and place of an array, at some offset in its row. */
  private record Descriptor(int offset, boolean isWide, long bytesOfItem) {}

  private final FitsHeader header;
  private final List<Descriptor> descriptors = new ArrayList<>();
  private long fixedBytes;

  private FitsRowSize(FitsHeader header) {
    this.header = header;
  }

  /** Checks a table, and refuses it with an {@link IllegalArgumentException}. */
  static void check(FitsHeader header, StarTable table, ByteSource data) throws IOException {
    checkSize(hasHeap(header) ? header.getDataByteCount() : header.getRequiredLongValue("NAXIS1"));
    FitsRowSize size = new FitsRowSize(header);
    if ("TABLE".equals(header.getStringValue("XTENSION"))) {
      size.addAsciiColumns(table);
    } else {
      size.addBinaryColumns(table);
    }
    checkSize(size.fixedBytes);
    if (hasHeap(header)) {
      size.checkArrays(data);
    }
  }

  /** Returns whether a table has arrays of varying length, for which it is held whole. */
  static boolean hasHeap(FitsHeader header) {
    return Objects.requireNonNullElse(header.getLongValue("PCOUNT"), 0L) > 0;
  }

  private void addAsciiColumns(StarTable table) {
    for (int i = 1; i <= table.getColumnCount(); i++) {
      fixedBytes += 2 * Long.parseLong(form(ASCII, header.getStringValue("TFORM" + i)).group(1));
    }
  }

  private void addBinaryColumns(StarTable table) {
    long offset = 0;
    for (int i = 0; i < table.getColumnCount(); i++) {
      ColumnInfo column = table.getColumnInfo(i);
      Matcher form =
          form(BINARY, column.getAuxDatumValue(BintableStarTable.TFORM_INFO, String.class));
      long count = form.group(1).isEmpty() ? 1 : Long.parseLong(form.group(1));
      long bytesOfItem = bytesOfItem(form.group(3), column);
      if (form.group(2).isEmpty()) {
        fixedBytes += count * bytesOfItem;
        offset += (count * BITS.getOrDefault(form.group(3), Byte.SIZE) + Byte.SIZE - 1) / Byte.SIZE;
      } else {
        // STIL reads one descriptor, whatever count comes before its letter.
        boolean wide = form.group(2).equals("Q");
        descriptors.add(new Descriptor(Math.toIntExact(offset), wide, bytesOfItem));
        offset += 2L * (wide ? Long.BYTES : Integer.BYTES);
      }
    }
  }

  private void checkArrays(ByteSource data) throws IOException {
    ByteBuffer row = ByteBuffer.allocate(header.getRequiredIntValue("NAXIS1"));
    try (InputStream in = data.openBufferedStream()) {
      for (long left = header.getRequiredLongValue("NAXIS2"); left > 0; left--) {
        ByteStreams.readFully(in, row.array());
        long bytes = fixedBytes;
        for (Descriptor array : descriptors) {
          long length = array.isWide() ? row.getLong(array.offset()) : row.getInt(array.offset());
          checkSize(length);
          bytes += length * array.bytesOfItem();
        }
        checkSize(bytes);
      }
    }
  }

  /** Numbers become doubles, and flags become words. */
  private static int bytesOfItem(String type, ColumnInfo column) {
    return switch (type) {
      case "A" ->
          column.getContentClass() == String.class
              ? 1
              : 1 + BYTES_OF_EMPTY_STRING / Math.max(1, column.getElementSize());
      case "L", "X" -> 32;
      case "C", "M" -> 2 * Double.BYTES;
      default -> Double.BYTES;
    };
  }

  private static Matcher form(Pattern pattern, @Nullable String given) {
    Matcher form = pattern.matcher(String.valueOf(given));
    if (!form.matches()) {
      throw new IllegalArgumentException(
          "its FITS table has the unknown TFORM " + Words.show(given));
    }
    return form;
  }

  private static void checkSize(long bytes) {
    if (bytes < 0 || bytes > MAX_BYTES) {
      throw new IllegalArgumentException(
          "a row of its FITS table once it is decoded, or a table with arrays of varying length, is larger than 64 MiB");
    }
  }
}
