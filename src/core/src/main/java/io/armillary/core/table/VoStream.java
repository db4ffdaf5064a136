package io.armillary.core.table;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import com.google.common.io.ByteSource;
import com.google.common.io.ByteStreams;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows in a VOTable's STREAM: BINARY, BINARY2 or FITS, in base64. */
final class VoStream implements InputRows {
  static final int MAX_ROW_BYTES = 16 << 20;

  private static final int MAX_FITS_BYTES = 64 << 20;

  private final XmlInput xml;
  private final List<VoField> fields;
  private final InputStream in;
  private final byte[] nulls;

  private VoStream(XmlInput xml, List<VoField> fields, boolean flagsNulls) {
    this.xml = xml;
    this.fields = fields;
    this.in = new BufferedInputStream(new Decoded(xml));
    this.nulls = new byte[flagsNulls ? (fields.size() + 7) / 8 : 0];
  }

  /** Opens the STREAM of a serialisation whose tag is the current one. */
  static InputRows open(XmlInput xml, String serialisation, List<VoField> fields)
      throws IOException {
    if (!"STREAM".equals(xml.nextTagWithin(serialisation))) {
      throw new IllegalArgumentException(
          "line " + xml.line() + ": " + serialisation + " has no STREAM");
    }
    if (!xml.attribute("href").isBlank()) {
      throw new IllegalArgumentException(
          "its rows are in another file, and references to other files are not followed; save the VOTable with its data inline");
    }
    if (!serialisation.equals("FITS")) {
      return new VoStream(xml, fields, serialisation.equals("BINARY2"));
    }
    byte[] fits = new Decoded(xml).readNBytes(MAX_FITS_BYTES + 1);
    xml.close();
    if (fits.length > MAX_FITS_BYTES) {
      throw new IllegalArgumentException(
          "the FITS inside it is larger than 64 MiB; send the table as a FITS file");
    }
    InputTable table = FitsInput.open(ByteSource.wrap(fits), KnownColumns.NONE);
    if (table.columns().size() != fields.size()) {
      table.close();
      throw new IllegalArgumentException(
          "the FITS inside it does not have a column for each FIELD");
    }
    return table.rows();
  }

  @Override
  public @Nullable InputRow next() throws IOException {
    in.mark(1);
    if (in.read() < 0) {
      return null;
    }
    in.reset();
    InputStream bounded = ByteStreams.limit(in, MAX_ROW_BYTES);
    DataInputStream row = new DataInputStream(bounded);
    @Nullable Object[] cells = new Object[fields.size()];
    try {
      row.readFully(nulls);
      for (int i = 0; i < cells.length; i++) {
        Object cell = fields.get(i).decode(row);
        cells[i] = nulls.length > 0 && (nulls[i / 8] & (0x80 >> (i % 8))) != 0 ? null : cell;
      }
    } catch (EOFException e) {
      throw new IllegalArgumentException(
          "its binary data end in the middle of a row, or a row is larger than 16 MiB", e);
    }
    return InputRow.of(0, cells);
  }

  @Override
  public void close() throws IOException {
    xml.close();
  }

  /** The bytes that the text of a STREAM stands for. */
  private static final class Decoded extends InputStream {
    private final XmlInput xml;
    private InputStream ready = InputStream.nullInputStream();
    private @Nullable String left = "";

    Decoded(XmlInput xml) {
      this.xml = xml;
    }

    @Override
    public int read() throws IOException {
      return fill() ? ready.read() : -1;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      return length == 0 ? 0 : fill() ? ready.read(buffer, offset, length) : -1;
    }

    private boolean fill() throws IOException {
      while (ready.available() == 0 && left != null) {
        String piece = xml.nextText("STREAM");
        String digits = left + CharMatcher.whitespace().removeFrom(Strings.nullToEmpty(piece));
        int whole = piece == null ? digits.length() : digits.length() / 4 * 4;
        left = piece == null ? null : digits.substring(whole);
        try {
          ready = new ByteArrayInputStream(Base64.getDecoder().decode(digits.substring(0, whole)));
        } catch (IllegalArgumentException e) {
          throw new IllegalArgumentException(
              "line " + xml.line() + ": its STREAM is not base64", e);
        }
      }
      return ready.available() > 0;
    }
  }
}
