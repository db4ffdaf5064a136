package io.armillary.core.table;

import static com.google.common.base.Strings.nullToEmpty;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.io.ByteSource;
import com.google.common.io.ByteStreams;
import io.armillary.api.dimension.Words;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import uk.ac.starlink.fits.AsciiTableStarTable;
import uk.ac.starlink.fits.BintableStarTable;
import uk.ac.starlink.fits.FitsHeader;
import uk.ac.starlink.fits.FitsUtil;
import uk.ac.starlink.fits.InputFactory;
import uk.ac.starlink.fits.WideFits;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.RowSequence;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.StoragePolicy;
import uk.ac.starlink.util.Compression;
import uk.ac.starlink.util.DataSource;

/** The binary and ASCII tables of a FITS file, which STIL decodes once their sizes are checked. */
final class FitsInput implements InputRows {
  static final String MAGIC = "SIMPLE  =";

  private static final String COMMENT = "COMMENT ";

  /** STIL warns of how it reads a sound file. A logger keeps its level only while it is held. */
  private static final Logger STIL_LOG = Logger.getLogger("uk.ac.starlink.fits");

  private static final int MAX_HEADER_BYTES = 4 << 20;
  private static final int MAX_HDUS = 1000;

  static {
    STIL_LOG.setLevel(Level.SEVERE);
  }

  /**
   * A table's header, its place among the HDUs, where its data start, and how many tables its file
   * has.
   */
  private record Extension(
      FitsHeader header, int number, long start, List<InputColumn> columns, int tables) {}

  private final StarTable table;
  private final RowSequence rows;

  /**
   * How many rows a table has that holds each column in one cell, as STILTS's colfits does, or 0.
   */
  private final int rowsInCells;

  private @Nullable Object @Nullable [] cellsOfColumns;
  private int done;

  private FitsInput(StarTable table, boolean byColumn) throws IOException {
    this.table = table;
    this.rows = table.getRowSequence();
    int[] shape = byColumn ? table.getColumnInfo(0).getShape() : null;
    this.rowsInCells = shape == null ? 0 : shape[shape.length - 1];
  }

  static InputTable open(ByteSource file, KnownColumns known) throws IOException {
    try {
      Extension best = best(file, known);
      FitsHeader header = best.header();
      long size = header.getDataByteCount();
      DataSource source = source(file);
      try (StarTable empty = withoutRows(header)) {
        FitsRowSize.check(header, empty, file.slice(best.start(), size));
      }
      InputFactory input =
          FitsRowSize.hasHeap(header)
              ? InputFactory.createRandomFactory(
                  source, best.start(), size, StoragePolicy.PREFER_MEMORY)
              : InputFactory.createSequentialFactory(source, best.start(), size);
      String name = header.getStringValue("EXTNAME");
      return new InputTable(
              "FITS", best.columns(), 0, new FitsInput(table(header, input), isByColumn(header)))
          .oneOf(
              best.tables(),
              "tables",
              "HDU " + best.number() + (name == null ? "" : ", " + Words.show(name) + ","));
    } catch (IOException | RuntimeException e) {
      // STIL fails on a bad header in many ways. Only our own refusals are fit to show.
      throw e.getClass() == IllegalArgumentException.class
          ? (IllegalArgumentException) e
          : damaged(e);
    }
  }

  @Override
  public @Nullable InputRow next() {
    try {
      @Nullable Object[] cells =
          rowsInCells > 1 ? nextOfColumns() : rows.next() ? rows.getRow() : null;
      return cells == null
          ? null
          : InputRow.of(0, Arrays.stream(cells).map(FitsInput::value).toArray());
    } catch (IOException | RuntimeException e) {
      throw damaged(e);
    }
  }

  @Override
  public void close() throws IOException {
    try (table) {
      rows.close();
    }
  }

  private @Nullable Object @Nullable [] nextOfColumns() throws IOException {
    if (cellsOfColumns == null && rows.next()) {
      cellsOfColumns = rows.getRow();
    }
    if (cellsOfColumns == null || done == rowsInCells) {
      return null;
    }
    int row = done++;
    return Arrays.stream(cellsOfColumns)
        .map(
            column ->
                column != null
                        && column.getClass().isArray()
                        && Array.getLength(column) == rowsInCells
                    ? Array.get(column, row)
                    : null)
        .toArray();
  }

  /** Returns the first table with the best score. No other is kept, since headers may be large. */
  private static Extension best(ByteSource file, KnownColumns known) throws IOException {
    Extension best = null;
    int bestScore = 0;
    int tables = 0;
    long length = file.size();
    try (InputStream in = new BufferedInputStream(file.openStream())) {
      long at = 0;
      for (int number = 0; number < MAX_HDUS && at + FitsUtil.BLOCK_LENG <= length; number++) {
        in.mark(MAX_HEADER_BYTES + 1);
        FitsHeader header = FitsUtil.readHeader(ByteStreams.limit(in, MAX_HEADER_BYTES));
        long start = at + header.getHeaderByteCount();
        long size = header.getDataByteCount();
        if (size < 0 || size >= length - start + FitsUtil.BLOCK_LENG) {
          throw new EOFException();
        }
        String kind = header.getStringValue("XTENSION");
        if (("BINTABLE".equals(kind) || "TABLE".equals(kind))
            && header.getValue("ZIMAGE") == null) {
          in.reset();
          List<InputColumn> columns = columns(header, in.readNBytes((int) (start - at)));
          int score = known.score(columns);
          if (++tables == 1 || score > bestScore) {
            best = new Extension(header, number, start, columns, tables);
            bestScore = score;
          }
        }
        at = start + size;
        ByteStreams.skipFully(in, Math.min(size, length - start));
      }
      if (tables == 0 && at < length) {
        throw new EOFException();
      }
    }
    if (best == null) {
      throw new IllegalArgumentException("the FITS file has no table");
    }
    return new Extension(best.header(), best.number(), best.start(), best.columns(), tables);
  }

  private static StarTable withoutRows(FitsHeader header) throws IOException {
    return table(header, InputFactory.createSequentialFactory(source(ByteSource.empty()), 0, 0));
  }

  private static StarTable table(FitsHeader header, InputFactory input) throws IOException {
    InputTable.checkWidth(
        Math.max(
            header.getRequiredLongValue("TFIELDS"),
            Objects.requireNonNullElse(header.getLongValue("XT_NCOL"), 0L)));
    // Rows of no bytes could go on for ever.
    if (header.getRequiredLongValue("NAXIS1") <= 0) {
      throw new IllegalArgumentException("its FITS table has no columns");
    }
    return "TABLE".equals(header.getStringValue("XTENSION"))
        ? AsciiTableStarTable.createTable(header, input)
        : BintableStarTable.createTable(header, input, WideFits.DEFAULT);
  }

  private static List<InputColumn> columns(FitsHeader header, byte[] cards) throws IOException {
    Map<String, InputColumn> described = new HashMap<>();
    new AstropyHeader(astropyYaml(cards))
        .columns()
        .forEach(column -> described.put(column.name(), column));
    String frame =
        Stream.of("RADESYS", "RADECSYS", "EQUINOX")
            .map(header::getValue)
            .filter(Objects::nonNull)
            .map(Object::toString)
            .collect(Collectors.joining(" "));
    List<InputColumn> columns = new ArrayList<>();
    try (StarTable table = withoutRows(header)) {
      for (int i = 0; i < table.getColumnCount(); i++) {
        ColumnInfo info = table.getColumnInfo(i);
        Class<?> content = info.getContentClass();
        InputColumn column =
            new InputColumn(
                info.getName(),
                isByColumn(header) ? null : type(content),
                nullToEmpty(info.getUnitString()),
                nullToEmpty(info.getUCD()),
                nullToEmpty(info.getXtype()),
                nullToEmpty(info.getDescription()),
                frame);
        columns.add(column.describedBy(described.getOrDefault(column.name(), column)));
      }
    }
    return columns;
  }

  private static boolean isByColumn(FitsHeader header) throws IOException {
    return header.getRequiredLongValue("NAXIS2") == 1
        && IntStream.rangeClosed(1, header.getRequiredIntValue("TFIELDS"))
            .allMatch(i -> header.getValue("TDIM" + i) != null);
  }

  /**
   * Returns what astropy wrote between two marks in the comments. A backslash joins two cards. They
   * are read from the bytes, since STIL drops their indentation.
   */
  private static String astropyYaml(byte[] cards) {
    return Splitter.fixedLength(FitsUtil.CARD_LENG)
        .splitToStream(new String(cards, ISO_8859_1))
        .filter(card -> card.startsWith(COMMENT))
        .map(card -> card.substring(COMMENT.length()).stripTrailing())
        .dropWhile(text -> !text.contains("--BEGIN-ASTROPY-SERIALIZED-COLUMNS--"))
        .skip(1)
        .takeWhile(text -> !text.contains("--END-ASTROPY-SERIALIZED-COLUMNS--"))
        .map(text -> text.endsWith("\\") ? text.substring(0, text.length() - 1) : text + "\n")
        .collect(Collectors.joining());
  }

  private static CellType type(Class<?> content) {
    if (content.isArray()) {
      return content == String[].class || content == boolean[].class
          ? CellType.STRING
          : CellType.DOUBLES;
    }
    if (Number.class.isAssignableFrom(content)) {
      return content == Double.class || content == Float.class ? CellType.DOUBLE : CellType.LONG;
    }
    return content == Boolean.class ? CellType.BOOLEAN : CellType.STRING;
  }

  private static @Nullable Object value(@Nullable Object cell) {
    if (cell instanceof Integer || cell instanceof Short || cell instanceof Byte) {
      return ((Number) cell).longValue();
    }
    if (cell instanceof String || cell instanceof Character) {
      return Strings.emptyToNull(cell.toString().strip());
    }
    if (cell == null || !cell.getClass().isArray()) {
      return cell;
    }
    IntStream places = IntStream.range(0, Array.getLength(cell));
    return type(cell.getClass()) == CellType.DOUBLES
        ? places.mapToDouble(i -> Array.getDouble(cell, i)).toArray()
        : places.mapToObj(i -> String.valueOf(Array.get(cell, i))).collect(Collectors.joining(" "));
  }

  private static DataSource source(ByteSource file) {
    DataSource source =
        new DataSource() {
          @Override
          protected InputStream getRawInputStream() throws IOException {
            return file.openBufferedStream();
          }
        };
    source.setCompression(Compression.NONE);
    return source;
  }

  private static IllegalArgumentException damaged(Exception cause) {
    return new IllegalArgumentException(
        cause instanceof EOFException
            ? "the FITS file has been cut short"
            : "the FITS file is damaged",
        cause);
  }
}
