package io.armillary.core.text;

import io.armillary.api.dimension.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One record or position of a file, not yet checked, with the line on which it starts, or 0 in a
 * file that has no lines.
 *
 * @param units those that the file states, by field
 */
public record FileEntry(
    long line, Map<String, @Nullable Object> fields, Map<String, String> units) {
  public FileEntry(long line, Map<String, @Nullable Object> fields) {
    this(line, fields, Map.of());
  }

  /** Takes a parsed value, which must be a mapping. */
  public static FileEntry of(long line, @Nullable Object value) {
    if (!(value instanceof Map<?, ?> map)) {
      throw new IllegalArgumentException(
          "line "
              + line
              + ": expected a mapping of fields, not "
              + (value instanceof List ? "a list" : Words.show(value)));
    }
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    map.forEach((key, item) -> fields.put(key.toString(), item));
    return new FileEntry(line, fields);
  }

  /** Returns the words for the line in a message, if there is a line. */
  public String place() {
    return line == 0 ? "" : " (line " + line + ")";
  }

  public ParsedValue get(String field) {
    return new ParsedValue(field, fields.get(field));
  }
}
