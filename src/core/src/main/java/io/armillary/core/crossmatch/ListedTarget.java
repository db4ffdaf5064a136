package io.armillary.core.crossmatch;

import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.Position;
import io.armillary.core.table.CellText;
import io.armillary.core.table.InputColumn;
import io.armillary.core.text.Messages;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A row of a list that has a position.
 *
 * @param kept the cells of the columns to carry into the answer, as the file has them
 */
public record ListedTarget(Position position, List<@Nullable Object> kept) {
  /**
   * Returns the kept cells as values of their columns' types. An array becomes text.
   *
   * @param columns those of {@link ListReading#kept}, once the whole list has been read
   */
  public @Nullable Object[] values(List<InputColumn> columns) {
    @Nullable Object[] values = new Object[columns.size()];
    try {
      for (int i = 0; i < values.length; i++) {
        Object value =
            Objects.requireNonNull(columns.get(i).type())
                .convert(columns.get(i).name(), kept.get(i));
        values[i] = value instanceof double[] ? CellText.of(value) : value;
      }
    } catch (IllegalArgumentException e) {
      throw new InvalidQueryException(
          Messages.cannot("keep the columns of " + Words.show(position.name()), e));
    }
    return values;
  }
}
