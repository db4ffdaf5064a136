package io.armillary.core.export;

import com.google.common.base.Ascii;
import io.armillary.api.dimension.Words;
import io.armillary.core.text.FileEntry;
import io.armillary.core.text.Json;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.YamlStream;
import java.io.IOException;
import java.io.Reader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Walks an export once, whatever the order of its keys, and sets its dimension records aside. */
final class ExportScanner {
  @FunctionalInterface
  private interface ValueReader {
    void run() throws IOException;
  }

  @FunctionalInterface
  private interface ItemConsumer {
    void take(long line, @Nullable Object value) throws IOException;
  }

  private static final String DIMENSION = "dimension";
  private static final int MAX_NAMES = 1000;

  private final YamlStream yaml;
  private final EntrySpool spool;
  private final Map<String, Long> skipped = new TreeMap<>();
  private final Map<String, Long> firstLines = new LinkedHashMap<>();

  ExportScanner(Reader in, EntrySpool spool) {
    this.yaml = new YamlStream(in);
    this.spool = spool;
  }

  /** Reads the file, and returns its header. A fault is an {@link IllegalArgumentException}. */
  ParsedValue scan() throws IOException {
    Map<String, @Nullable Object> header = new LinkedHashMap<>();
    long line = yaml.line();
    mapping(
        header,
        "data",
        () -> {
          if (yaml.enterList()) {
            while (!yaml.leave()) {
              entry();
            }
          } else {
            header.put("data", yaml.read());
          }
        });
    yaml.finish();
    if (!header.containsKey("data")) {
      throw new IllegalArgumentException("it is not a Butler export, since it has no data");
    }
    // A list that has a YAML anchor could not be streamed, and its entries are still to be read.
    forEachItem(
        line,
        "data",
        header.get("data"),
        (at, entry) -> finishEntry(at, FileEntry.of(at, entry).fields()));
    spool.finish();
    return new ParsedValue("", header);
  }

  /** Returns how many entries of each other type there were. */
  Map<String, Long> skipped() {
    return skipped;
  }

  /** Returns the line on which each element is first named. */
  Map<String, Long> elements() {
    return firstLines;
  }

  private void entry() throws IOException {
    long line = yaml.line();
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    mapping(
        fields,
        "records",
        () -> {
          if (isOtherType(fields)) {
            yaml.skip();
          } else if (yaml.enterList()) {
            while (!yaml.leave()) {
              spool.add(yaml.line(), yaml.read());
            }
          } else {
            fields.put("records", yaml.read());
          }
        });
    finishEntry(line, fields);
  }

  private void finishEntry(long line, Map<String, @Nullable Object> fields) throws IOException {
    ParsedValue entry = new ParsedValue("", fields);
    ParsedValue place = new ParsedValue("line " + line, null);
    String type = place.naming(() -> entry.get("type").string());
    if (type.equals(DIMENSION)) {
      String element = place.naming(() -> entry.get("element").string());
      if (!fields.containsKey("records")) {
        throw new IllegalArgumentException("line " + line + ": records is missing");
      }
      forEachItem(line, "records", fields.get("records"), spool::add);
      firstLines.putIfAbsent(element, line);
      spool.assignTo(element);
    } else {
      skipped.merge(Ascii.truncate(type, 100, "..."), 1L, Long::sum);
      spool.assignTo(null);
    }
    if (skipped.size() + firstLines.size() > MAX_NAMES) {
      throw new IllegalArgumentException(
          "line " + line + ": it has more than " + MAX_NAMES + " types and elements");
    }
  }

  /**
   * Reads a mapping into {@code fields}. The value of {@code largeKey} may not fit in memory, so it
   * is left to {@code readLarge}.
   */
  private void mapping(Map<String, @Nullable Object> fields, String largeKey, ValueReader readLarge)
      throws IOException {
    long line = yaml.line();
    if (!yaml.enterMapping()) {
      fields.putAll(FileEntry.of(line, yaml.read()).fields());
      return;
    }
    long held = 0;
    while (!yaml.leave()) {
      long at = yaml.line();
      long before = yaml.size();
      String key = String.valueOf(yaml.read());
      held += yaml.size() - before;
      if (fields.containsKey(key) || fields.size() > MAX_NAMES) {
        throw new IllegalArgumentException(
            "line "
                + at
                + ": "
                + Words.show(key)
                + (fields.containsKey(key) ? " is given twice" : " is one key too many"));
      }
      fields.put(key, null);
      if (key.equals(largeKey)) {
        readLarge.run();
      } else if (isOtherType(fields)) {
        yaml.skip();
      } else {
        before = yaml.size();
        fields.put(key, yaml.read());
        held += yaml.size() - before;
      }
      if (held > Json.MAX_VALUES) {
        throw new IllegalArgumentException(
            "line " + at + ": one mapping holds more than " + Json.MAX_VALUES + " values");
      }
    }
    Object merged = fields.remove("<<");
    forEachItem(
        line,
        "<<",
        merged instanceof Map ? List.of(merged) : merged,
        (at, defaults) ->
            FileEntry.of(at, defaults)
                .fields()
                .forEach(
                    (key, value) -> {
                      if (!fields.containsKey(key)) {
                        fields.put(key, value);
                      }
                    }));
  }

  private static boolean isOtherType(Map<String, @Nullable Object> fields) {
    Object type = fields.get("type");
    return type != null && !type.toString().equals(DIMENSION);
  }

  private static void forEachItem(
      long line, String name, @Nullable Object list, ItemConsumer action) throws IOException {
    for (ParsedValue item : new ParsedValue("line " + line + ": " + name, list).items()) {
      action.take(line, item.value());
    }
  }
}
