package io.armillary.cli.mirror;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Suppliers;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.query.Query;
import io.armillary.cli.butler.KeyRange;
import io.armillary.cli.client.RegistryClient;
import io.armillary.core.universe.Descriptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The keys of the records that a server holds, in the terms of the source's elements. */
final class ServedRecords {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final RegistryClient server;
  private final Supplier<Map<String, List<String>>> required =
      Suppliers.memoize(this::readRequired);

  ServedRecords(RegistryClient server) {
    this.server = server;
  }

  /** Returns whether the server has an element with the same keys. An upgrade may change them. */
  boolean hasKeysOf(DimensionElement element) {
    return Descriptions.names(element.required()).equals(required.get().get(element.name()));
  }

  /** Returns the ranges in which the server has records under one governor. */
  Set<KeyRange> ranges(DimensionElement element, String governor) throws IOException {
    Set<KeyRange> ranges = new HashSet<>();
    forEachKey(element, governor, "true", "", key -> ranges.add(rangeOf(element, key)));
    return ranges;
  }

  /** Returns the keys, as text, in one of {@link KeyRange#inGroups}. */
  Set<List<String>> keys(DimensionElement element, List<KeyRange> ranges) throws IOException {
    String integers =
        ranges.stream()
            .map(range -> range.first() + ".." + range.last())
            .collect(Collectors.joining(", "));
    String condition =
        KeyRange.leadingKey(element, FieldType.INT)
            .map(key -> key + " IN (" + integers + ")")
            .or(() -> KeyRange.leadingKey(element, FieldType.STRING).map(key -> key + " >= :first"))
            .orElse("true");
    Set<KeyRange> wanted = Set.copyOf(ranges);
    Set<List<String>> keys = new LinkedHashSet<>();
    forEachKey(
        element,
        ranges.get(0).governor(),
        condition,
        ranges.get(0).prefix(),
        key -> {
          if (wanted.contains(rangeOf(element, key))) {
            keys.add(key);
          }
        });
    return keys;
  }

  private void forEachKey(
      DimensionElement element,
      String governor,
      String condition,
      String first,
      Consumer<List<String>> action)
      throws IOException {
    ObjectNode query =
        JSON.createObjectNode()
            .put("records", element.name())
            .put("where", condition)
            .put("limit", Query.MAX_LIST_SIZE);
    query.putObject("bind").put("first", first);
    element.governor().ifPresent(own -> query.putObject("data_id").put(own.name(), governor));
    query.set(
        "fields",
        JSON.valueToTree(
            element.recordType().names().stream().limit(element.required().size()).toList()));
    for (String cursor = ""; cursor != null; ) {
      JsonNode page =
          RegistryClient.json(
              server.post("query", JSON.writeValueAsBytes(query.put("cursor", cursor))));
      page.path("rows")
          .forEach(row -> action.accept(row.valueStream().map(JsonNode::asText).toList()));
      cursor = page.path("next").textValue();
    }
  }

  private static KeyRange rangeOf(DimensionElement element, List<String> key) {
    return KeyRange.of(element, dimension -> key.get(element.required().indexOf(dimension)));
  }

  private Map<String, List<String>> readRequired() {
    try {
      return RegistryClient.json(server.get("elements"))
          .valueStream()
          .collect(
              Collectors.toMap(
                  element -> element.path("name").asText(),
                  element ->
                      element.path("required").valueStream().map(JsonNode::asText).toList()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
