package io.armillary.core.table;

import io.armillary.api.error.LimitExceededException;
import io.armillary.api.value.Hash;
import io.armillary.core.text.Json;
import io.armillary.core.text.UntypedText;
import java.util.Collection;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Counts the values in rows as they are read. A small file can stand for very many, by repeating
 * one or by leaving cells out.
 */
public final class ValueBudget implements Consumer<InputRow> {

  private final int leastInRow;
  private final String refusal;
  private final long most;
  private long used;

  /**
   * Starts a count.
   *
   * @param leastInRow how many values a narrower row counts as
   * @param refusal the message of the {@link LimitExceededException} for a row past the most
   */
  public ValueBudget(long most, int leastInRow, String refusal) {
    this.most = most;
    this.leastInRow = leastInRow;
    this.refusal = refusal;
  }

  @Override
  public void accept(InputRow row) {
    used += Math.max(leastInRow, count(row.cells()));
    if (used > most) {
      throw new LimitExceededException(refusal);
    }
  }

  public long used() {
    return used;
  }

  private static long count(Collection<?> cells) {
    long values = cells.size();
    for (Object cell : cells) {
      if (cell instanceof String || cell instanceof UntypedText) {
        values += cell.toString().length() / Json.BYTES_IN_A_VALUE;
      } else if (cell instanceof double[] numbers) {
        values += numbers.length / (Json.BYTES_IN_A_VALUE / Double.BYTES);
      } else if (cell instanceof Hash hash) {
        values += hash.bytes().length / Json.BYTES_IN_A_VALUE;
      } else if (cell instanceof Map<?, ?> members) {
        values += count(members.values());
      }
    }
    return values;
  }
}
