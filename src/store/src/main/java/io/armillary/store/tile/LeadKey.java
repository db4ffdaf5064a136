package io.armillary.store.tile;

import io.armillary.core.query.Values;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The start of a primary key, up to the first dimension that is no governor: an instrument and a
 * visit, or a sky map and a tract. Tiles keep the rows of one such key together.
 */
public final class LeadKey implements Comparable<LeadKey> {
  private final Object[] values;
  private final long number;
  private final int hash;

  LeadKey(Object[] values) {
    this.values = values;
    this.number = numberOf(values[values.length - 1]);
    this.hash = Arrays.hashCode(values);
  }

  /** Returns an integer key as it is, and 0 for any other. */
  static long numberOf(@Nullable Object key) {
    return key instanceof Long number ? number : 0;
  }

  /** Returns an equal key whose strings are shared with all others. */
  LeadKey interned() {
    return new LeadKey(
        Arrays.stream(values)
            .map(value -> value instanceof String text ? text.intern() : value)
            .toArray());
  }

  public Object value(int index) {
    return values[index];
  }

  /** Returns the last value, by which keys are ordered first; or 0 if that is no integer. */
  public long number() {
    return number;
  }

  @Override
  public int compareTo(LeadKey other) {
    return number != other.number
        ? Long.compare(number, other.number)
        : Arrays.compare(values, other.values, Values::compare);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LeadKey key && Arrays.equals(values, key.values);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
