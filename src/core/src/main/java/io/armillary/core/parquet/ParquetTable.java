package io.armillary.core.parquet;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.base.Throwables;
import com.google.common.io.ByteSource;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a Parquet file, read with one page of each column in memory. A bad file is an {@link
 * IllegalArgumentException}.
 */
public final class ParquetTable {
  static final byte[] MAGIC = "PAR1".getBytes(US_ASCII);

  private static final int MAX_FOOTER_BYTES = 16 << 20;

  /** A run of equal values takes a few bytes, however long it is. */
  private static final long MAX_ROWS_IN_A_BYTE = 1000;

  private static final long ROWS_ALWAYS_ALLOWED = 10_000_000;

  private final ByteSource file;
  private final Map<String, String> metadata;
  private final List<ParquetField> fields;
  private final Iterator<RowGroup> groups;
  private long rowsLeftInGroup;

  private ParquetTable(ByteSource file, FileMetaData footer) throws IOException {
    long mostRows = ROWS_ALWAYS_ALLOWED + MAX_ROWS_IN_A_BYTE * file.size();
    if (footer.getRow_groups().stream().mapToDouble(group -> Math.max(0, group.getNum_rows())).sum()
        > mostRows) {
      throw new UnreadableParquet(
          "it claims more than " + mostRows + " rows, which is the most for its size");
    }
    this.file = file;
    this.fields = ParquetField.of(footer.getSchema());
    this.groups = footer.getRow_groups().iterator();
    Map<String, String> pairs = new HashMap<>();
    if (footer.isSetKey_value_metadata()) {
      footer.getKey_value_metadata().stream()
          .filter(KeyValue::isSetValue)
          .forEach(pair -> pairs.put(pair.getKey(), pair.getValue()));
    }
    String arrow = pairs.remove(ArrowSchema.KEY);
    if (arrow != null) {
      ArrowSchema.metadata(arrow).forEach(pairs::putIfAbsent);
    }
    this.metadata = Map.copyOf(pairs);
  }

  /** Returns whether a file starts as Parquet does. */
  public static boolean recognizes(ByteSource file) throws IOException {
    return Arrays.equals(file.slice(0, MAGIC.length).read(), MAGIC);
  }

  /** Reads the footer. The table holds nothing open. */
  public static ParquetTable open(ByteSource file) throws IOException {
    long end = file.size() - Integer.BYTES - MAGIC.length;
    if (end < MAGIC.length || !recognizes(file.slice(end + Integer.BYTES, MAGIC.length))) {
      throw new IllegalArgumentException(
          "it does not end as Parquet does, so it may have been cut short");
    }
    int length =
        ByteBuffer.wrap(file.slice(end, Integer.BYTES).read())
            .order(ByteOrder.LITTLE_ENDIAN)
            .getInt();
    if (length < 0 || length > Math.min(end, MAX_FOOTER_BYTES)) {
      throw new IllegalArgumentException("its Parquet footer is damaged, or larger than 16 MiB");
    }
    byte[] footer = file.slice(end - length, length).read();
    try {
      return new ParquetTable(
          file, BoundedThrift.read(new FileMetaData(), new ByteArrayInputStream(footer), length));
    } catch (IOException | RuntimeException e) {
      throw refusal(e);
    }
  }

  public List<String> columns() {
    return fields.stream().map(ParquetField::name).toList();
  }

  /** Returns the class of each column's cells, or {@code Object} where they may differ. */
  public List<Class<?>> valueClasses() {
    return fields.stream().<Class<?>>map(ParquetField::valueClass).toList();
  }

  /** Returns the file's own pairs of metadata, and those of its Arrow schema. */
  public Map<String, String> metadata() {
    return metadata;
  }

  /**
   * Returns the next row, or null at the end. A cell is what {@link ParquetValues} gives, or a map
   * for a struct. The items of lists and maps are not read, so such a cell is an empty list.
   */
  public @Nullable Object @Nullable [] next() {
    try {
      return readRow();
    } catch (RuntimeException e) {
      throw refusal(e);
    }
  }

  private @Nullable Object @Nullable [] readRow() {
    while (rowsLeftInGroup <= 0) {
      if (!groups.hasNext()) {
        return null;
      }
      RowGroup group = groups.next();
      rowsLeftInGroup = group.getNum_rows();
      if (rowsLeftInGroup > 0) {
        AtomicLong held = new AtomicLong();
        fields.forEach(
            field ->
                field.start(
                    (column, descriptor) ->
                        new ChunkPages(
                            file,
                            group.getColumns().get(column),
                            descriptor,
                            group.getNum_rows(),
                            held)));
      }
    }
    rowsLeftInGroup--;
    @Nullable Object[] row = new Object[fields.size()];
    for (int i = 0; i < row.length; i++) {
      row[i] = fields.get(i).next();
    }
    return row;
  }

  /** The decoders fail on bad bytes in many ways, and some of them wrap our own refusals. */
  private static IllegalArgumentException refusal(Exception cause) {
    return new IllegalArgumentException(
        Throwables.getRootCause(cause) instanceof UnreadableParquet known
            ? known.getMessage()
            : "its Parquet data is damaged",
        cause);
  }
}
