package io.armillary.core.format;

import static java.util.stream.Collectors.joining;

import com.google.common.primitives.Ints;
import com.google.common.primitives.Shorts;
import java.util.Arrays;

/** The type of a column of a flat table, in VOTable's terms. */
public enum VoDatatype {
  BOOLEAN("boolean", Boolean.class),
  SHORT("short", Short.class),
  INT("int", Integer.class),
  LONG("long", Long.class),
  FLOAT("float", Float.class),
  DOUBLE("double", Double.class),
  /** Text that is known to be ASCII. BINARY2 has a question mark for any other character. */
  CHAR("char", String.class),
  UNICODE_CHAR("unicodeChar", String.class),
  DOUBLE_ARRAY("double", double[].class);

  private final String word;
  private final Class<?> javaType;

  VoDatatype(String word, Class<?> javaType) {
    this.word = word;
    this.javaType = javaType;
  }

  /** Returns the {@code datatype} of a VOTable's field. */
  public String word() {
    return word;
  }

  Class<?> javaType() {
    return javaType;
  }

  boolean isText() {
    return javaType == String.class;
  }

  /** Returns a value as writers take it: any integer as a Long, and any float as a Double. */
  Object cell(Object value) {
    return switch (this) {
      case BOOLEAN, DOUBLE_ARRAY -> javaType.cast(value);
      case SHORT -> (Object) (long) Shorts.checkedCast(((Number) value).longValue());
      case INT -> (Object) (long) Ints.checkedCast(((Number) value).longValue());
      case LONG -> value instanceof Long ? value : (Object) ((Number) value).longValue();
      case FLOAT -> (Object) (double) ((Number) value).floatValue();
      case DOUBLE -> value instanceof Double ? value : (Object) ((Number) value).doubleValue();
      case CHAR, UNICODE_CHAR -> value.toString();
    };
  }

  /** Returns a cell as VOTable spells it, before any escaping. */
  String text(Object cell) {
    if (cell instanceof double[] numbers) {
      return Arrays.stream(numbers).mapToObj(this::text).collect(joining(" "));
    }
    if (cell instanceof Double number) {
      if (number.isInfinite()) {
        return number > 0 ? "+Inf" : "-Inf";
      }
      return this == FLOAT ? Float.toString(number.floatValue()) : number.toString();
    }
    return cell.toString();
  }
}
