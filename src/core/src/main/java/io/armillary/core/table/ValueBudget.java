package io.armillary.core.table;

import io.armillary.api.error.LimitExceededException;
import io.armillary.api.value.Hash;
import io.armillary.core.text.UntypedText;
import java.util.Collection;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Counts the values in rows as they are read. A small file can stand for very many, by repeating
 * one or by leaving cells out. A long text or array counts as one value for each 32 bytes.
 */
public final class ValueBudget implements Consumer<InputRow> {
  private static final int BYTES_IN_A_VALUE = 32;

  private final int leastInRow;
  private final String refusal;
  private long left;

  /**
   * Starts a count.
   *
   * @param leastInRow how many values a narrower row counts as
   * @param refusal the message of the {@link LimitExceededException} for a row past the most
   */
  public ValueBudget(long most, int leastInRow, String refusal) {
    this.left = most;
    this.leastInRow = leastInRow;
    this.refusal = refusal;
  }

  @Override
  public void accept(InputRow row) {
    left -= Math.max(leastInRow, count(row.cells()));
    if (left < 0) {
      throw new LimitExceededException(refusal);
    }
  }

  private static long count(Collection<?> cells) {
    long values = cells.size();
    for (Object cell : cells) {
      if (cell instanceof String || cell instanceof UntypedText) {
        values += cell.toString().length() / BYTES_IN_A_VALUE;
      } else if (cell instanceof double[] numbers) {
        values += numbers.length / (BYTES_IN_A_VALUE / Double.BYTES);
      } else if (cell instanceof Hash hash) {
        values += hash.bytes().length / BYTES_IN_A_VALUE;
      } else if (cell instanceof Map<?, ?> members) {
        values += count(members.values());
      }
    }
    return values;
  }
}
