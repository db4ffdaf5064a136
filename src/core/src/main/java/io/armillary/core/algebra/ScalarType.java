package io.armillary.core.algebra;

import io.armillary.api.dimension.FieldType;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.format.VoDatatype;
import io.armillary.core.tap.RegistryTables;
import java.util.Locale;
import java.util.stream.Stream;

/** The type of a {@link Scalar}. A figure or an array is a {@code double[]}. */
public enum ScalarType {
  BOOLEAN("a condition"),
  INTEGER("an integer"),
  DOUBLE("a number"),
  STRING("text"),
  POINT("a point"),
  CIRCLE("a circle"),
  POLYGON("a polygon"),
  REGION("a region"),
  ARRAY("an array"),
  HASH("a hash"),
  TIMESPAN("a timespan"),
  /** The type of the literal NULL alone. */
  NULL("NULL");

  private final String noun;

  ScalarType(String noun) {
    this.noun = noun;
  }

  public static ScalarType of(FieldType type) {
    return switch (type) {
      case INT -> INTEGER;
      case FLOAT -> DOUBLE;
      case BOOL -> BOOLEAN;
      case STRING -> STRING;
      case HASH -> HASH;
      case REGION -> REGION;
      case TIMESPAN -> TIMESPAN;
    };
  }

  public static ScalarType of(AnswerColumn column) {
    return switch (column.type()) {
      case BOOLEAN -> BOOLEAN;
      case SHORT, INT, LONG -> INTEGER;
      case FLOAT, DOUBLE -> DOUBLE;
      case CHAR, UNICODE_CHAR ->
          RegistryTables.REGION_XTYPE.equalsIgnoreCase(column.xtype()) ? REGION : STRING;
      case DOUBLE_ARRAY ->
          Stream.of(POINT, CIRCLE, POLYGON)
              .filter(figure -> figure.name().equalsIgnoreCase(column.xtype()))
              .findFirst()
              .orElse(ARRAY);
    };
  }

  /** Returns a column of this type, of which nothing else is known. */
  public AnswerColumn column(String name) {
    AnswerColumn column =
        AnswerColumn.of(
            name,
            switch (this) {
              case BOOLEAN -> VoDatatype.BOOLEAN;
              case INTEGER -> VoDatatype.LONG;
              case DOUBLE -> VoDatatype.DOUBLE;
              case POINT, CIRCLE, POLYGON, ARRAY -> VoDatatype.DOUBLE_ARRAY;
              case STRING -> VoDatatype.UNICODE_CHAR;
              case REGION, HASH, TIMESPAN, NULL -> VoDatatype.CHAR;
            },
            "");
    if (isFigure()) {
      return column.withUnit("deg").withXtype(name().toLowerCase(Locale.ROOT));
    }
    return this == REGION ? column.withXtype(RegistryTables.REGION_XTYPE) : column;
  }

  public boolean isNumeric() {
    return this == INTEGER || this == DOUBLE;
  }

  /** Returns whether a value is the coordinates of a shape, in degrees. */
  public boolean isFigure() {
    return this == POINT || this == CIRCLE || this == POLYGON;
  }

  public boolean isGeometry() {
    return isFigure() || this == REGION;
  }

  public boolean isOrdered() {
    return isNumeric() || this == STRING || this == BOOLEAN || this == NULL;
  }

  @Override
  public String toString() {
    return noun;
  }
}
