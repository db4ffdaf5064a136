package io.armillary.api.storage;

/** What became of the records of a write. */
public record WriteCounts(long inserted, long replaced, long unchanged) {
  public static final WriteCounts NONE = new WriteCounts(0, 0, 0);

  public WriteCounts plus(WriteCounts other) {
    return new WriteCounts(
        inserted + other.inserted, replaced + other.replaced, unchanged + other.unchanged);
  }
}
