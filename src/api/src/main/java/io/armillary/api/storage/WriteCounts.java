package io.armillary.api.storage;

import java.io.Serializable;

/**
 * What became of the records of a write.
 *
 * @param inserted how many had a new key
 * @param replaced how many overwrote a stored record that differed
 * @param unchanged the rest: those that were equal to the stored record, skipped, or given twice
 */
public record WriteCounts(long inserted, long replaced, long unchanged) implements Serializable {
  public static final WriteCounts NONE = new WriteCounts(0, 0, 0);

  public WriteCounts plus(WriteCounts other) {
    return new WriteCounts(
        inserted + other.inserted, replaced + other.replaced, unchanged + other.unchanged);
  }
}
