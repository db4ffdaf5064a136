package io.armillary.api.dimension;

import io.armillary.api.value.Hash;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One field of a record.
 *
 * @param length the declared characters of a string or bytes of a hash; 0 if none is declared
 */
public record FieldSpec(String name, FieldType type, int length, boolean nullable, String doc)
    implements Serializable {
  /** The most characters in any string, whatever its declared length. */
  public static final int MAX_STRING_LENGTH = 65_536;

  /** A string declared longer than this may exceed its declaration, as in the Butler. */
  private static final int ENFORCED_LENGTH = 32;

  /** Returns a nullable field with no declared length. */
  public static FieldSpec of(String name, FieldType type) {
    return new FieldSpec(name, type, 0, true, "");
  }

  /** Returns the most characters of a string, or bytes of a hash, that the field takes. */
  public int maxLength() {
    return length > 0 && (type == FieldType.HASH || length <= ENFORCED_LENGTH)
        ? length
        : MAX_STRING_LENGTH;
  }

  /**
   * Checks a value for this field.
   *
   * @return the value as an instance of {@link FieldType#javaType}, so an {@link Integer} becomes a
   *     {@link Long} or a {@link Double}
   * @throws IllegalArgumentException if the value has another type, is too long, is text that the
   *     database cannot store, or is null where the field is not nullable
   */
  public @Nullable Object check(@Nullable Object value) {
    if (value == null) {
      if (!nullable) {
        throw new IllegalArgumentException(name + " is missing");
      }
      return null;
    }
    Object typed = convert(value);
    int size =
        typed instanceof String text
            ? text.codePointCount(0, text.length())
            : typed instanceof Hash hash ? hash.length() : 0;
    if (size > maxLength()) {
      throw new IllegalArgumentException(
          name + " has a length of " + size + ", and the most is " + maxLength());
    }
    return typed;
  }

  Object convert(Object value) {
    if (value instanceof String text && type == FieldType.STRING) {
      checkText(text);
    }
    if (type.javaType().isInstance(value)) {
      return value;
    }
    boolean whole = value instanceof Long || value instanceof Integer || value instanceof Short;
    if (type == FieldType.INT && whole) {
      return ((Number) value).longValue();
    }
    if (type == FieldType.FLOAT && (whole || value instanceof Float)) {
      return ((Number) value).doubleValue();
    }
    throw new IllegalArgumentException(
        name + " must be of type " + type + ", not " + Words.show(value));
  }

  FieldSpec as(String newName, boolean newNullable) {
    return new FieldSpec(newName, type, length, newNullable, doc);
  }

  private void checkText(String text) {
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      if (c == 0 || (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE)) {
        throw new IllegalArgumentException(
            name + " holds a NUL or half a surrogate pair, which cannot be stored");
      }
      i += Character.charCount(c);
    }
  }
}
