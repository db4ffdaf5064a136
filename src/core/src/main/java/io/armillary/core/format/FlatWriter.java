package io.armillary.core.format;

import com.google.common.base.Preconditions;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the writers of flat tables share: the limit on rows, and the form of cells. */
abstract class FlatWriter implements AnswerWriter<@Nullable Object[]> {
  final AnswerHeading heading;
  private long rowsLeft;
  private boolean overflow;

  FlatWriter(AnswerHeading heading) {
    this.heading = heading;
    this.rowsLeft = heading.maxRows();
    this.overflow = rowsLeft == 0;
  }

  @Override
  public final void write(@Nullable Object[] row) throws IOException {
    if (rowsLeft == 0) {
      overflow = true;
      return;
    }
    rowsLeft--;
    @Nullable Object[] cells = new Object[heading.columns().size()];
    for (int i = 0; i < cells.length; i++) {
      AnswerColumn column = heading.columns().get(i);
      Object value = row[i];
      cells[i] = value == null ? null : column.type().cell(value);
      if (value instanceof double[] numbers && column.fixedLength() > 0) {
        Preconditions.checkArgument(
            numbers.length == column.fixedLength(), "A %s has the wrong length.", column.xtype());
      }
    }
    writeCells(cells);
  }

  /** Writes a row of {@link VoDatatype#cell cells}. */
  abstract void writeCells(@Nullable Object[] cells) throws IOException;

  final boolean overflows() {
    return overflow;
  }

  /** Returns the heading's infos, and one more if rows have been left out. */
  final Map<String, String> infos() {
    Map<String, String> infos = new LinkedHashMap<>(heading.infos());
    if (overflow) {
      infos.put(VoTable.STATUS, "OVERFLOW");
    }
    return infos;
  }
}
