package io.armillary.core.spill;

import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import org.jspecify.annotations.Nullable;

/** Guesses how much memory values take, to bound buffers by size and not only by count. */
public final class MemorySize {
  private static final int OBJECT = 24;

  private MemorySize() {}

  public static int of(@Nullable Object value) {
    if (value instanceof String text) {
      return 2 * OBJECT + text.length();
    }
    if (value instanceof Region region) {
      return 2 * OBJECT + region.encoded().length;
    }
    return value instanceof Hash hash
        ? 2 * OBJECT + hash.length()
        : value == null ? Integer.BYTES : OBJECT;
  }

  public static long ofRow(@Nullable Object[] row) {
    long bytes = OBJECT;
    for (Object value : row) {
      bytes += of(value);
    }
    return bytes;
  }
}
