package io.armillary.cli.butler;

import com.google.common.collect.Lists;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.core.query.Values;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Neighbouring records of one element, which a mirror compares and sends together.
 *
 * @param governor their governor's key, or nothing if they have none
 * @param number which run of 16 their leading key is in, if it is an integer
 * @param prefix how their leading key starts, if it is a string
 */
public record KeyRange(String governor, long number, String prefix)
    implements Comparable<KeyRange> {
  static final int BITS = 4;

  /** A key that is a time has its date in so many characters. */
  static final int PREFIX_LENGTH = 10;

  private static final Comparator<KeyRange> ORDER =
      Comparator.comparing(KeyRange::governor)
          .thenComparingLong(KeyRange::number)
          .thenComparing(KeyRange::prefix, Values::compare);

  /** Returns the range of a record, given the text of its key in each required dimension. */
  public static KeyRange of(DimensionElement element, Function<Dimension, String> keys) {
    String text = leadingKey(element, FieldType.STRING).map(keys).orElse("");
    return new KeyRange(
        element.governor().map(keys).orElse(""),
        leadingKey(element, FieldType.INT).map(keys).map(Long::parseLong).orElse(0L) >> BITS,
        text.substring(
            0,
            text.offsetByCodePoints(
                0, Math.min(PREFIX_LENGTH, text.codePointCount(0, text.length())))));
  }

  /**
   * Returns the dimension that divides an element's records into ranges, if it has keys of a type.
   * It is one that is not cached if possible, since new records have new keys of that one.
   */
  public static Optional<Dimension> leadingKey(DimensionElement element, FieldType type) {
    return element.required().stream()
        .filter(key -> !(key instanceof GovernorDimension))
        .min(Comparator.comparing(Dimension::isCached))
        .filter(key -> key.primaryKey().type() == type);
  }

  /** Cuts sorted ranges into lists that one statement can ask for, each under one governor. */
  public static List<List<KeyRange>> inGroups(Collection<KeyRange> sorted) {
    return sorted.stream()
        .collect(Collectors.groupingBy(KeyRange::governor, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .flatMap(ranges -> Lists.partition(ranges, 250).stream())
        .toList();
  }

  /** Returns the least integer key. */
  public long first() {
    return number << BITS;
  }

  /** Returns the greatest integer key. */
  public long last() {
    return first() + (1 << BITS) - 1;
  }

  @Override
  public int compareTo(KeyRange other) {
    return ORDER.compare(this, other);
  }
}
