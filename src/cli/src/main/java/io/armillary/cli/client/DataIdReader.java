package io.armillary.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Maps;
import io.armillary.cli.console.Failure;
import io.armillary.core.table.TableEntries;
import io.armillary.core.text.EntryReader;
import io.armillary.core.text.FileEntry;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.TextSource;
import io.armillary.core.text.UntypedText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads data IDs from text. The registry gives the types, as 007 may be a name or a number. */
public final class DataIdReader {
  private final NoticePrinter notices;
  private final Map<String, String> types = new HashMap<>();

  public DataIdReader(RegistryClient registry) throws IOException {
    notices = registry.notices();
    for (JsonNode element : RegistryClient.json(registry.get("elements"))) {
      for (JsonNode field : element.path("fields")) {
        if (field.path("name").equals(element.path("primary_key"))) {
          types.put(element.path("name").asText(), field.path("type").asText());
        }
      }
    }
  }

  /** Reads the values of {@code --data-id}. */
  public Map<String, Object> of(Map<String, String> text) {
    try {
      return typed(new ParsedValue("", Maps.transformValues(text, UntypedText::ofArgument)));
    } catch (IllegalArgumentException e) {
      throw Failure.cannot("read the data ID", e);
    }
  }

  /** Reads a table with one data ID in each row. */
  public List<Map<String, Object>> read(TextSource file) throws IOException {
    List<Map<String, Object>> ids = new ArrayList<>();
    try (EntryReader entries = TableEntries.open(file, this::dimension, notices::print)) {
      for (FileEntry entry = entries.next(); entry != null; entry = entries.next()) {
        ParsedValue fields = new ParsedValue("", entry.fields());
        ids.add(
            new ParsedValue("data ID " + (ids.size() + 1) + entry.place(), null)
                .naming(() -> typed(fields)));
      }
    } catch (IllegalArgumentException e) {
      throw Failure.cannot("read the data IDs", e);
    }
    return ids;
  }

  private @Nullable String dimension(String heading) {
    return types.keySet().stream()
        .filter(heading.strip().replace(' ', '_')::equalsIgnoreCase)
        .findFirst()
        .orElse(null);
  }

  /** An unlisted dimension is a sky pixel, or a mistake that the server will report. */
  private boolean isNumber(String dimension, ParsedValue value) {
    String type = types.get(dimension);
    return type == null ? String.valueOf(value.value()).matches("\\d+") : type.equals("int");
  }

  private Map<String, Object> typed(ParsedValue dataId) {
    Map<String, Object> keys = new LinkedHashMap<>();
    dataId
        .members()
        .forEach(
            (name, value) ->
                keys.put(name, isNumber(name, value) ? (Object) value.integer() : value.string()));
    return keys;
  }
}
