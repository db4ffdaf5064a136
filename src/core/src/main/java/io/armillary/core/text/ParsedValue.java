package io.armillary.core.text;

import io.armillary.api.dimension.Words;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A parsed value, with its path for messages. Its accessors refuse a value of another type. */
public final class ParsedValue {
  private final @Nullable ParsedValue parent;

  /** A key or an index within the parent, or else the whole path. */
  private final Object step;

  private final @Nullable Object value;

  public ParsedValue(String path, @Nullable Object value) {
    this(null, path, value);
  }

  private ParsedValue(@Nullable ParsedValue parent, Object step, @Nullable Object value) {
    this.parent = parent;
    this.step = step;
    this.value = value;
  }

  /** Spells the path out. None is kept, since each of a million items may lie below long keys. */
  public String path() {
    String above = parent == null ? "" : parent.path();
    return step instanceof Integer
        ? above + "[" + step + "]"
        : above.isEmpty() ? step.toString() : above + "." + step;
  }

  public @Nullable Object value() {
    return value;
  }

  public boolean isAbsent() {
    return value == null;
  }

  /** Returns a member of this mapping, which may be absent, as may the mapping. */
  public ParsedValue get(String key) {
    return new ParsedValue(this, key, map().get(key));
  }

  /** Returns the members of this mapping, in order; none if it is absent. */
  public Map<String, ParsedValue> members() {
    Map<String, ParsedValue> members = new LinkedHashMap<>();
    map().keySet().forEach(key -> members.put(key.toString(), get(key.toString())));
    return members;
  }

  /** Refuses a mapping that has any other key. */
  public ParsedValue only(Collection<String> keys) {
    for (Object key : map().keySet()) {
      if (!keys.contains(key.toString())) {
        throw new IllegalArgumentException(
            name()
                + " has no member "
                + Words.show(key)
                + "."
                + Words.suggest(key.toString(), keys));
      }
    }
    return this;
  }

  /** Returns the items of this list; none if it is absent. */
  public List<ParsedValue> items() {
    if (value == null) {
      return List.of();
    }
    if (!(value instanceof List<?> list)) {
      throw mustBe("a list");
    }
    return IntStream.range(0, list.size())
        .mapToObj(i -> new ParsedValue(this, i, list.get(i)))
        .toList();
  }

  public List<String> strings() {
    return items().stream().map(ParsedValue::string).toList();
  }

  public String string() {
    if (value instanceof String || value instanceof UntypedText) {
      return value.toString();
    }
    throw mustBe("a string");
  }

  public String string(String ifAbsent) {
    return value == null ? ifAbsent : string();
  }

  public @Nullable String optionalString() {
    return value == null ? null : string();
  }

  /** Returns the bytes that a string of base64 stands for. */
  public byte[] base64() {
    String digits = string();
    try {
      return Base64.getDecoder().decode(digits);
    } catch (IllegalArgumentException e) {
      throw mustBe("base64");
    }
  }

  public long integer() {
    if (value instanceof Long number) {
      return number;
    }
    return fromCell(UntypedText::toLong, "a whole number of at most 64 bits");
  }

  public int smallInteger(int ifAbsent) {
    long number = value == null ? ifAbsent : integer();
    if (number < 0 || number > Integer.MAX_VALUE) {
      throw mustBe("from 0 to " + Integer.MAX_VALUE);
    }
    return (int) number;
  }

  public double number() {
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    // Standard JSON can only write NaN and the infinities as strings.
    if (value instanceof String text && List.of("NaN", "Infinity", "-Infinity").contains(text)) {
      return Double.parseDouble(text);
    }
    return fromCell(UntypedText::toDouble, "a number");
  }

  /** Returns a boolean, which is false if absent. */
  public boolean flag() {
    return value != null
        && (value instanceof Boolean flag
            ? flag
            : fromCell(UntypedText::toBoolean, "true or false"));
  }

  public IllegalArgumentException mustBe(String what) {
    String found =
        value instanceof Map ? "a mapping" : value instanceof List ? "a list" : Words.show(value);
    return new IllegalArgumentException(
        value == null ? name() + " is missing" : name() + " must be " + what + ", not " + found);
  }

  /** Runs a conversion, and puts this node's path before the message of its failure. */
  public <T> T naming(Supplier<T> conversion) {
    try {
      return conversion.get();
    } catch (IllegalArgumentException e) {
      String why = String.valueOf(e.getMessage());
      throw why.startsWith(name()) ? e : new IllegalArgumentException(name() + ": " + why, e);
    }
  }

  private <T> T fromCell(Function<UntypedText, T> conversion, String otherwise) {
    if (value instanceof UntypedText cell) {
      return naming(() -> conversion.apply(cell));
    }
    throw mustBe(otherwise);
  }

  private String name() {
    return path().isEmpty() ? "the top level" : Messages.shortened(path());
  }

  private Map<?, ?> map() {
    if (value != null && !(value instanceof Map)) {
      throw mustBe("a mapping");
    }
    return value == null ? Map.of() : (Map<?, ?>) value;
  }
}
