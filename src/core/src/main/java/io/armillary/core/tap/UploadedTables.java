package io.armillary.core.tap;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import com.google.common.primitives.Ints;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.format.VoDatatype;
import io.armillary.core.notice.Notices;
import io.armillary.core.table.InputColumn;
import io.armillary.core.table.InputRow;
import io.armillary.core.table.InputTable;
import io.armillary.core.table.InputTables;
import io.armillary.core.table.ValueBudget;
import io.armillary.core.text.Messages;
import io.armillary.core.text.TextSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the tables that come with one query into memory, within one limit for them all. */
public final class UploadedTables {
  public static final String SCHEMA = "TAP_UPLOAD";

  private static final long MAX_VALUES = 2_000_000;

  private static final int MAX_COLUMNS = 1000;
  private static final int HEAP_OF_A_VALUE = 64;

  private final Notices notices;
  private final ValueBudget held = budget();

  public UploadedTables(Notices notices) {
    this.notices = notices;
  }

  /**
   * Reads a table in any format.
   *
   * @throws InvalidQueryException if the file is no table
   */
  public PublishedTable read(String name, TextSource file) {
    try (InputTable table = InputTables.openTyped(file, budget()).meteredBy(held)) {
      List<InputColumn> columns = table.columns();
      if (columns.isEmpty() || columns.size() > MAX_COLUMNS) {
        throw new IllegalArgumentException(
            "it has " + columns.size() + " columns, and may have from 1 to " + MAX_COLUMNS);
      }
      List<@Nullable Object[]> rows = new ArrayList<>();
      for (InputRow row = table.next(); row != null; row = table.next()) {
        rows.add(cells(row, columns, rows.size() + 1));
      }
      table.notices().forEach(notices::add);
      List<PublishedColumn> published =
          IntStream.range(0, columns.size())
              .mapToObj(i -> column(columns.get(i), i, rows))
              .toList();
      return new PublishedTable(
          SCHEMA, name, "", null, published, List.of(), new PublishedTable.FixedRows(rows));
    } catch (IllegalArgumentException e) {
      throw new InvalidQueryException(Messages.cannot("read the upload " + name, e));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns about how many bytes of heap the tables that it has read take. */
  public long heapBytes() {
    return held.used() * HEAP_OF_A_VALUE;
  }

  private static @Nullable Object[] cells(InputRow row, List<InputColumn> columns, int number) {
    @Nullable Object[] cells = row.cells().toArray();

    for (int i = 0; i < cells.length; i++) {
      if (cells[i] instanceof String text && text.indexOf('\0') >= 0) {
        throw new IllegalArgumentException(
            "row "
                + number
                + row.place()
                + " has a NUL character in "
                + Words.show(columns.get(i).name()));
      }
    }
    return cells;
  }

  private static ValueBudget budget() {
    return new ValueBudget(
        MAX_VALUES,
        1,
        "Cannot take uploads of more than "
            + MAX_VALUES
            + " values in one query. Send fewer rows or columns.");
  }

  private static PublishedColumn column(
      InputColumn column, int index, List<@Nullable Object[]> rows) {
    VoDatatype type =
        switch (Objects.requireNonNull(column.type())) {
          case LONG -> VoDatatype.LONG;
          case DOUBLE -> VoDatatype.DOUBLE;
          case BOOLEAN -> VoDatatype.BOOLEAN;
          case DOUBLES -> VoDatatype.DOUBLE_ARRAY;
          case STRING ->
              rows.stream()
                      .allMatch(
                          row ->
                              !(row[index] instanceof String text)
                                  || CharMatcher.ascii().matchesAllOf(text))
                  ? VoDatatype.CHAR
                  : VoDatatype.UNICODE_CHAR;
        };
    AnswerColumn info =
        AnswerColumn.of(column.name(), type, column.description())
            .withUnit(Strings.emptyToNull(column.unit()))
            .withUcd(Strings.emptyToNull(column.ucd()))
            .withXtype(Strings.emptyToNull(column.xtype()));
    Integer length = Ints.tryParse(String.valueOf(info.arraysize()));
    if (length != null
        && rows.stream()
            .anyMatch(row -> row[index] instanceof double[] numbers && numbers.length != length)) {
      throw new IllegalArgumentException(
          "each "
              + column.xtype()
              + " in "
              + Words.show(column.name())
              + " must have "
              + length
              + " numbers");
    }
    return new PublishedColumn(info, false, true, false);
  }
}
