package io.armillary.cli.command;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Maps;
import io.armillary.cli.client.DataIdReader;
import io.armillary.cli.client.RegistryClient;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say what a query asks. */
final class QueryOptions {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  @Parameters(
      arity = "0..1",
      paramLabel = "ELEMENT",
      description = "Ask for this element's records.")
  private @Nullable String element;

  @Option(
      names = {"-d", "--dimensions"},
      split = ",",
      paramLabel = "NAME",
      description = "Ask for the data IDs of these dimensions instead.")
  private @Nullable List<String> dimensions;

  @Option(
      names = {"-w", "--where"},
      paramLabel = "EXPRESSION",
      description = "The condition that rows must meet.")
  private @Nullable String where;

  @Option(
      names = "--bind",
      paramLabel = "NAME=VALUE",
      description = "The value of :NAME, as JSON or else as text.")
  private Map<String, String> binds = new LinkedHashMap<>();

  @Option(
      names = "--bind-file",
      paramLabel = "NAME=FILE",
      description = "The value of :NAME from a file, such as a MOC, an alert's sky map or STC-S.")
  private Map<String, String> boundFiles = new LinkedHashMap<>();

  @Option(
      names = "--data-id",
      paramLabel = "DIMENSION=KEY",
      description = "A key that rows must have.")
  private Map<String, String> dataId = new LinkedHashMap<>();

  @Option(
      names = "--data-ids",
      paramLabel = "FILE",
      description = "Data IDs, one of which each row must match: a table, such as CSV.")
  private @Nullable String dataIds;

  @Option(
      names = "--fields",
      split = ",",
      paramLabel = "FIELD",
      description = "The columns to give.")
  private @Nullable List<String> fields;

  @Option(
      names = "--with-records",
      description = "Attach each data ID's records, in json and ndjson.")
  private boolean withRecords;

  @Option(
      names = "--order-by",
      split = ",",
      paramLabel = "FIELD",
      description = "The order of rows. Write -FIELD for descending.")
  private @Nullable List<String> order;

  @Option(names = "--limit", paramLabel = "N", description = "The most rows to give.")
  private @Nullable Long limit;

  @Option(
      names = "--cursor",
      paramLabel = "CURSOR",
      description =
          "Give one page of --limit rows as json: '' for the first, then each answer's next.")
  private @Nullable String cursor;

  /** Returns whether only JSON can hold the answer. */
  boolean needsJson() {
    return withRecords || cursor != null;
  }

  /** Returns the members of the request. */
  Map<String, Object> members(RegistryClient registry) throws IOException {
    if ((element == null) == (dimensions == null)) {
      throw new Failure(
          ExitCode.USAGE,
          "Cannot query: give either an element, as in \"query visit\", or --dimensions.");
    }

    Map<String, @Nullable Object> body = new LinkedHashMap<>();
    body.put("records", element);
    body.put("dimensions", dimensions);
    body.put("where", where);
    body.put("bind", binds.isEmpty() && boundFiles.isEmpty() ? null : boundValues());
    body.put("data_id", dataId.isEmpty() ? null : new DataIdReader(registry).of(dataId));
    body.put(
        "data_ids",
        dataIds == null ? null : new DataIdReader(registry).read(InputFiles.text(dataIds)));

    body.put("fields", fields);
    body.put("with_records", withRecords ? true : null);
    body.put("order_by", order);
    body.put("limit", limit);
    body.put("cursor", cursor);
    Map<String, Object> given = new LinkedHashMap<>();
    body.forEach(
        (name, value) -> Optional.ofNullable(value).ifPresent(present -> given.put(name, present)));
    return given;
  }

  private Map<String, Object> boundValues() throws IOException {
    Map<String, Object> values =
        new LinkedHashMap<>(Maps.transformValues(binds, QueryOptions::bound));
    for (Map.Entry<String, String> file : boundFiles.entrySet()) {
      Object content = BoundFile.read(file.getValue());
      if (values.put(file.getKey(), content instanceof String text ? bound(text) : content)
          != null) {
        throw new Failure(ExitCode.USAGE, "Cannot bind " + file.getKey() + " twice.");
      }
    }
    return values;
  }

  private static Object bound(String text) {
    try {
      return text.isBlank() ? text : JSON.readTree(text);
    } catch (JsonProcessingException e) {
      return text;
    }
  }
}
