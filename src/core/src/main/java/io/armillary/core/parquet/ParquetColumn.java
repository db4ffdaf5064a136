package io.armillary.core.parquet;

import java.util.List;
import java.util.Map;

/**
 * A column to write. A region is its bytes, and a timespan is a struct of two counts of
 * nanoseconds, each marked as the Butler's Arrow type.
 *
 * @param compact whether Arrow is to hold strings or hashes as a dictionary, and longs as unsigned
 * @param notes the metadata of its Arrow field
 */
public record ParquetColumn(
    String name, ParquetKind kind, boolean nullable, boolean compact, Map<String, String> notes) {
  /** The members of a timespan. */
  public static final List<String> BOUNDS = List.of("begin_nsec", "end_nsec");

  public ParquetColumn withNulls() {
    return new ParquetColumn(name, kind, true, compact, notes);
  }

  List<ParquetColumn> members() {
    return switch (kind) {
      case TIMESPAN -> BOUNDS.stream().map(bound -> member(bound, ParquetKind.LONG)).toList();
      case DOUBLE_ARRAY -> List.of(member("element", ParquetKind.DOUBLE));
      default -> List.of();
    };
  }

  boolean isUnsigned() {
    return compact && kind == ParquetKind.LONG;
  }

  ParquetColumn signed() {
    return new ParquetColumn(name, kind, nullable, false, notes);
  }

  private static ParquetColumn member(String name, ParquetKind kind) {
    return new ParquetColumn(name, kind, false, false, Map.of());
  }
}
