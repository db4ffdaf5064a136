package io.armillary.api.storage;

public record WriteCounts(long inserted, long replaced, long unchanged) {
  public static final WriteCounts NONE = new WriteCounts(0, 0, 0);

  public WriteCounts plus(WriteCounts other) {
    throw null;
  }
}
