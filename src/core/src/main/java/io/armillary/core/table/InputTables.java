package io.armillary.core.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.collect.ImmutableMap;
import com.google.common.io.ByteSource;
import com.google.common.io.CharSource;
import io.armillary.api.error.LimitExceededException;
import io.armillary.core.parquet.ParquetTable;
import io.armillary.core.text.JsonEntryReader;
import io.armillary.core.text.TextSource;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.util.function.Consumer;

/** Opens tables. Their content tells the format, and nothing that a file refers to is followed. */
public final class InputTables {
  private static final int HEAD = 1 << 16;

  private static final int MAX_ZIPPED_PARQUET = 32 << 20;

  /** How files start that people may take for tables, and that are not read. */
  private static final ImmutableMap<String, String> UNREAD =
      ImmutableMap.<String, String>builder()
          .put("\u00D0\u00CF\u0011\u00E0", "an old or encrypted Excel workbook")
          .put("\u0089HDF", "HDF5")
          .put("ARROW1", "Feather")
          .put("FEA1", "Feather")
          .put("\u0093NUMPY", "a NumPy array")
          .put("\u0080\u0004\u0095", "a Python pickle")
          .put("\u0080\u0005\u0095", "a Python pickle")
          .put("SQLite format", "a SQLite database")
          .put("%PDF", "PDF")
          .put("\u0089PNG", "a picture")
          .put("\u00FF\u00D8\u00FF", "a picture")
          .put("BZh9", "packed with bzip2")
          .put("\u00FD7zXZ", "packed with xz")
          .put("(\u00B5/\u00FD", "packed with zstd")
          .put("\u001F\u008B", "packed twice")
          .put(ZipMembers.MAGIC, "packed twice")
          .put("#ASDF", "ASDF")
          .put("#CRTF", "a region file of CASA")
          .put("\\begin{", "LaTeX")
          .buildOrThrow();

  private InputTables() {}

  /** Opens a table with its cells as the file has them, which for text is with no types. */
  public static InputTable open(TextSource source, KnownColumns known) throws IOException {
    try {
      if (!start(source).startsWith(ZipMembers.MAGIC)) {
        return unpacked(source, known);
      }
      ZipMembers zip = new ZipMembers(source.bytes());
      return Workbook.recognizes(zip)
          ? new Workbook(zip).open(known)
          : unpacked(new TextSource(seekable(zip.onlyFile()), null), known);
    } catch (CharacterCodingException e) {
      throw TextSource.failure(e);
    }
  }

  /**
   * Opens a table in which every column has a type and a name of its own, and every cell is null or
   * of its column's type. Where the format has no types, a first pass over the rows finds them.
   * Rows that are commented out are left out.
   */
  public static InputTable openTyped(TextSource source) throws IOException {
    return openTyped(source, row -> {});
  }

  /** Opens a table with types, and shows a meter the rows of the first pass. */
  public static InputTable openTyped(TextSource source, Consumer<InputRow> meter)
      throws IOException {
    return TypedRows.open(source, meter);
  }

  /** Returns whether a file is a zip or Parquet, of which a few bytes may stand for very many. */
  public static boolean isPacked(TextSource source) {
    try {
      return start(source).startsWith(ZipMembers.MAGIC) || ParquetTable.recognizes(source.bytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns whether a file is a list of JSON objects, each with members of its own. */
  static boolean isJsonObjects(TextSource source) throws IOException {
    return JsonEntryReader.recognizes(source.head(HEAD)) && JsonTables.document(source) == null;
  }

  /** Parquet is read in jumps, and each jump within a zip would unpack it from its start. */
  private static ByteSource seekable(ByteSource member) throws IOException {
    if (!ParquetTable.recognizes(member)) {
      return member;
    }
    long size = member.size();
    if (size > MAX_ZIPPED_PARQUET) {
      throw new LimitExceededException(
          "Cannot unpack a Parquet file of more than "
              + MAX_ZIPPED_PARQUET
              + " bytes. Send it without the zip.");
    }
    return ByteSource.wrap(member.read());
  }

  private static InputTable unpacked(TextSource source, KnownColumns known) throws IOException {
    if (ParquetTable.recognizes(source.bytes())) {
      return ParquetInput.open(source.bytes());
    }
    String start = start(source);
    if (start.startsWith(FitsInput.MAGIC)) {
      return FitsInput.open(source.bytes(), known);
    }
    UNREAD.forEach(
        (magic, what) -> {
          if (start.startsWith(magic)) {
            throw unread(what);
          }
        });
    String head = source.head(HEAD);
    if (head.isBlank()) {
      throw new IllegalArgumentException("the file is empty");
    }
    if (JsonEntryReader.recognizes(head)) {
      return JsonTables.open(source, known);
    }
    if (XmlInput.recognizes(head)) {
      return VoTableInput.open(source, known);
    }
    CharSource text =
        new CharSource() {
          @Override
          public Reader openStream() throws IOException {
            return source.open();
          }
        };
    if (AstropyHeader.isEcsv(head)) {
      return AstropyHeader.openEcsv(text);
    }
    if (MrtHeader.recognizes(head)) {
      return MrtHeader.open(text);
    }
    if (IpacHeader.recognizes(head)) {
      return IpacHeader.open(text);
    }
    return Ds9Regions.recognizes(head)
        ? Ds9Regions.open(text)
        : LayoutSearch.of(text, known).open(text);
  }

  static IllegalArgumentException unread(String what) {
    return new IllegalArgumentException(
        "the file is "
            + what
            + ", which is not read; save the table as CSV, ECSV, FITS, VOTable, Parquet or xlsx");
  }

  private static String start(TextSource source) throws IOException {
    return new String(source.bytes().slice(0, 16).read(), ISO_8859_1);
  }
}
