package io.armillary.bench.timing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.RecordType;
import io.armillary.bench.survey.Observations;
import io.armillary.bench.survey.StandardRecords;
import io.armillary.cli.client.RegistryClient;
import io.armillary.core.record.RecordJson;
import io.armillary.core.text.Json;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Times requests. A body is made before the clock starts, and an answer is parsed after it stops.
 */
final class TimingClient {
  private static final ObjectMapper JSON = new ObjectMapper();

  @SuppressWarnings("ThreadLocalUsage") // Each client is of another server.
  private final ThreadLocal<KeptConnection> connections;

  private final RegistryClient registry;
  private final Path folder;

  TimingClient(URI address, String token, Path folder) {
    this.registry = new RegistryClient(address, token);
    this.connections = ThreadLocal.withInitial(() -> new KeptConnection(address));
    this.folder = folder;
  }

  Timing ask(Question question) throws IOException {
    return time(
        "/api/v1/" + question.route(),
        "application/json",
        RecordJson.bytes(question.request()),
        TimingClient::rows);
  }

  /** Counts the rows of an answer. */
  @FunctionalInterface
  interface RowCounter {
    long count(InputStream answer) throws IOException;
  }

  Timing time(String path, String mediaType, byte[] request, RowCounter counter)
      throws IOException {
    KeptConnection connection = connections.get();
    long began = System.nanoTime();
    InputStream answer = connection.post(path, mediaType, request);
    double seconds = (System.nanoTime() - began) / 1e9;
    return new Timing(counter.count(answer), seconds);
  }

  void clearCaches() throws IOException {
    RegistryClient.json(registry.post("caches/clear", new byte[0]));
  }

  /** Waits until the server's sky cache has loaded what it will. */
  void awaitCache() throws IOException {
    while (metric("armillary_sky_cache_busy") > 0) {
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(50));
    }
  }

  double metric(String name) throws IOException {
    try (InputStream metrics = registry.get("../../metrics")) {
      return new String(metrics.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.startsWith(name + " "))
          .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
          .findFirst()
          .orElseThrow();
    }
  }

  /** Inserts records of one element as one JSON request. */
  Timing insert(Iterable<DimensionRecord> records) throws IOException, SQLException {
    return prepare(records).send();
  }

  /** A request whose body is on disk. It is sent once. */
  @FunctionalInterface
  interface PreparedRequest {
    Timing send() throws IOException, SQLException;
  }

  PreparedRequest prepare(Iterable<DimensionRecord> records) throws IOException {
    return prepare(
        "records/" + records.iterator().next().element().name(),
        "application/json",
        out -> writeJson(records, out));
  }

  /** Imports records as one Butler export. */
  Timing importAll(Iterable<DimensionRecord> records) throws IOException, SQLException {
    return prepare("import", "application/yaml", out -> StandardRecords.export(records, out))
        .send();
  }

  /** Syncs one visit, then inserts its regions. */
  Timing syncThenInsert(Observations one) throws IOException, SQLException {
    byte[] visit = RecordJson.bytes(one.visitRecords().get(0));
    ByteArrayOutputStream regions = new ByteArrayOutputStream();
    writeJson(one.regions(), regions);
    return Timing.of(
        () -> {
          RegistryClient.json(registry.post("records/visit/sync", visit));
          return RegistryClient.json(
                  registry.post("records/visit_detector_region", regions.toByteArray()))
              .path("inserted")
              .asLong();
        });
  }

  private PreparedRequest prepare(String route, String mediaType, RegistryClient.BodyWriter body)
      throws IOException {
    Path file = Files.createTempFile(folder, "request", "");
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
      body.writeTo(out);
    }
    return () -> {
      try {
        return Timing.of(
            () ->
                registry
                    .upload(route, mediaType, out -> Files.copy(file, out))
                    .findValues("inserted")
                    .stream()
                    .mapToLong(JsonNode::asLong)
                    .sum());
      } finally {
        Files.delete(file);
      }
    };
  }

  private static void writeJson(Iterable<DimensionRecord> records, OutputStream out)
      throws IOException {
    try (JsonGenerator json = Json.generator(out)) {
      json.writeStartArray();
      for (DimensionRecord record : records) {
        Map<String, @Nullable Object> fields = record.toMap();
        record
            .region()
            .ifPresent(
                region ->
                    fields.put(
                        RecordType.REGION,
                        Map.of("encoded", HexFormat.of().formatHex(region.encoded()))));
        RecordJson.write(json, fields);
      }
      json.writeEndArray();
    }
  }

  /** Counts the rows of an answer; one that is cut short does not parse. */
  private static long rows(InputStream answer) throws IOException {
    long rows = 0;
    try (JsonParser json = JSON.createParser(answer)) {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token == JsonToken.START_OBJECT && json.getParsingContext().getNestingDepth() > 1) {
          json.skipChildren();
          rows++;
        }
      }
    }
    return rows;
  }
}
