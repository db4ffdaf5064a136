package io.armillary.core.format;

import com.google.common.collect.ImmutableMap;
import com.google.common.io.CountingOutputStream;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.query.Row;
import io.armillary.api.relation.Column;
import io.armillary.api.value.Timespan;
import io.armillary.core.parquet.ParquetColumn;
import io.armillary.core.parquet.ParquetKind;
import io.armillary.core.parquet.ParquetOutput;
import io.armillary.core.spill.RowFile;
import io.armillary.core.time.ButlerTimes;
import io.armillary.core.universe.ButlerFields;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Whole records as Parquet, in the Butler's Arrow schema. */
public final class ParquetRows implements AnswerWriter<Row> {
  /** The keys of the metadata that say whose records a file holds. */
  public static final String ELEMENT = "element";

  public static final String NAMESPACE = "namespace";
  public static final String VERSION = "version";

  private final CountingOutputStream out;
  private final List<ParquetColumn> columns;
  private final Map<String, String> metadata;

  /**
   * The Butler's schema allows no null in some fields that can have one. Such a column is nullable
   * only if it must be, so its rows wait here until all have been seen.
   */
  private final @Nullable RowFile waiting;

  private @Nullable ParquetOutput output;

  private ParquetRows(
      OutputStream stream, List<ParquetColumn> columns, Map<String, String> metadata, boolean waits)
      throws IOException {
    this.out = new CountingOutputStream(stream);
    this.columns = new ArrayList<>(columns);
    this.metadata = metadata;
    this.waiting = waits ? new RowFile() : null;
    ParquetOutput.begin(out);
  }

  /** Starts a file of an element's records. */
  public static ParquetRows records(OutputStream out, DimensionElement element) throws IOException {
    List<FieldSpec> fields = element.recordType().fields();
    DimensionUniverse universe = element.universe();
    return new ParquetRows(
        out,
        fields.stream()
            .map(
                field ->
                    new ParquetColumn(
                        field.name(),
                        ParquetKind.of(field.type()),
                        ButlerFields.isNullable(element, field),
                        isCompact(element, field),
                        FlatParquet.notes(AnswerColumn.of(field))))
            .toList(),
        ImmutableMap.of(
            ELEMENT,
            element.name(),
            NAMESPACE,
            universe.namespace(),
            VERSION,
            String.valueOf(universe.version())),
        fields.stream()
            .anyMatch(field -> field.nullable() && !ButlerFields.isNullable(element, field)));
  }

  @Override
  public void write(Row row) throws IOException {
    writeCells(row::get);
  }

  /** Writes a row, given the value of each column by its number. */
  public void writeCells(IntFunction<@Nullable Object> cells) throws IOException {
    @Nullable Object[] row = new Object[columns.size()];
    Arrays.setAll(row, cells);
    if (waiting == null) {
      send(row);
      return;
    }
    for (int i = 0; i < row.length; i++) {
      ParquetColumn column = columns.get(i);
      if (row[i] == null && !column.nullable()) {
        columns.set(i, column.withNulls());
      }
    }
    waiting.add(row);
  }

  /** A reader finds each row group by its offset, and ignores what lies between them. */
  @Override
  public void keepAlive() throws IOException {
    out.write(0);
    out.flush();
  }

  @Override
  public void finish() throws IOException {
    try (RowFile held = waiting) {
      Iterator<@Nullable Object[]> rows = held == null ? Collections.emptyIterator() : held.rows();
      while (rows.hasNext()) {
        send(rows.next());
      }
    }
    output().finish(metadata);
    out.flush();
  }

  /** A file with no footer cannot be read. */
  @Override
  public void abort(String code, String detail) throws IOException {
    discard();
    out.write(FailureMarks.binary(code, detail));
    out.flush();
  }

  @Override
  public void discard() throws IOException {
    if (waiting != null) {
      waiting.close();
    }
  }

  private void send(@Nullable Object[] row) throws IOException {
    Arrays.setAll(row, i -> row[i] instanceof Timespan span ? ButlerTimes.toArrow(span) : row[i]);
    output().write(row);
  }

  private ParquetOutput output() {
    if (output == null) {
      output = new ParquetOutput(out, columns);
    }
    return output;
  }

  /** The Butler has unsigned ints, and dictionaries for the keys and strings that may repeat. */
  private static boolean isCompact(DimensionElement element, FieldSpec field) {
    if (field.type() == FieldType.INT) {
      return true;
    }
    return Column.of(element, field.name()) instanceof Column.Key key
        ? !key.element().minimalGroup().equals(element.minimalGroup())
        : (field.type() == FieldType.STRING && element.metadata().contains(field));
  }
}
