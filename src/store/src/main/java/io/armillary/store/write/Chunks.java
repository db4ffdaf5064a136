package io.armillary.store.write;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.core.spill.MemorySize;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Cuts records into chunks that are large enough to write fast, and small enough to hold. */
final class Chunks {
  private static final int MAX_RECORDS = 8192;
  private static final int MAX_BYTES = 4 << 20;

  private Chunks() {}

  /** Returns the next chunk, which is empty at the end. */
  static List<DimensionRecord> next(Iterator<DimensionRecord> records) {
    List<DimensionRecord> chunk = new ArrayList<>();
    long bytes = 0;
    while (chunk.size() < MAX_RECORDS && bytes < MAX_BYTES && records.hasNext()) {
      DimensionRecord record = records.next();
      chunk.add(record);
      for (int i = record.element().recordType().fields().size() - 1; i >= 0; i--) {
        bytes += MemorySize.of(record.get(i));
      }
    }
    return chunk;
  }
}
