package io.armillary.core.parquet;

import io.armillary.api.dimension.FieldType;
import java.util.List;

/**
 * A column to write. A region is its bytes, and a timespan is a struct of two counts of
 * nanoseconds, each marked as the Butler's Arrow type.
 *
 * @param compact whether Arrow is to hold strings or hashes as a dictionary, and ints as unsigned
 */
public record ParquetColumn(String name, FieldType type, boolean nullable, boolean compact) {
  /** The members of a timespan. */
  public static final List<String> BOUNDS = List.of("begin_nsec", "end_nsec");

  List<ParquetColumn> members() {
    return type == FieldType.TIMESPAN
        ? BOUNDS.stream()
            .map(bound -> new ParquetColumn(bound, FieldType.INT, false, false))
            .toList()
        : List.of();
  }

  boolean isUnsigned() {
    return compact && type == FieldType.INT;
  }

  ParquetColumn signed() {
    return new ParquetColumn(name, type, nullable, false);
  }
}
