package io.armillary.core.parquet;

import io.armillary.api.dimension.FieldType;

/** What a written column holds. Any integer is given as a Long, and any float as a Double. */
public enum ParquetKind {
  BOOLEAN,
  SHORT,
  INT,
  LONG,
  FLOAT,
  DOUBLE,
  STRING,
  HASH,
  REGION,
  TIMESPAN,
  DOUBLE_ARRAY;

  public static ParquetKind of(FieldType type) {
    return switch (type) {
      case BOOL -> BOOLEAN;
      case INT -> LONG;
      case FLOAT -> DOUBLE;
      case STRING -> STRING;
      case HASH -> HASH;
      case REGION -> REGION;
      case TIMESPAN -> TIMESPAN;
    };
  }
}
