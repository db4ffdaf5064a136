package io.armillary.tests.operations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Iterables;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.bench.survey.Observations;
import io.armillary.bench.survey.StandardRecords;
import io.armillary.bench.survey.SurveyArea;
import io.armillary.bench.survey.Visit;
import io.armillary.tests.process.RunningServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes batches and single records, and remembers which of them the server acknowledged. */
final class Ledger {
  private static final String OURS = "instrument = 'Ledger'";
  private static final int VISITS = 8;
  private static final int DETECTORS = 189;
  private final Observations observed = new SurveyArea(0, 40_000).observe("Ledger");
  private final List<Observations> batches = observed.batches(VISITS);
  private final Set<Integer> loaded = ConcurrentHashMap.newKeySet();
  private final Set<String> synced = ConcurrentHashMap.newKeySet();
  private final AtomicInteger batchesSent = new AtomicInteger();
  private final AtomicInteger recordsSent = new AtomicInteger();

  void begin(RunningServer server) {
    server.post("api/v1/import", export(observed.parents())).json();
  }

  /** Loads the next visits with their regions, in one request. */
  RunningServer.Reply load(RunningServer server) {
    int number = batchesSent.getAndIncrement();
    RunningServer.Reply reply =
        server.post(
            "api/v1/import",
            export(
                Iterables.concat(
                    batches.get(number).visitRecords(), batches.get(number).regions())));
    if (reply.status() == 200) {
      loaded.add(number);
    }
    return reply;
  }

  /** Syncs a new record. */
  RunningServer.Reply sync(RunningServer server) {
    String name = "g" + recordsSent.getAndIncrement();
    RunningServer.Reply reply =
        server.post(
            "api/v1/records/group/sync",
            "{\"instrument\": \"Ledger\", \"name\": \"" + name + "\"}");
    if (reply.status() == 200) {
      synced.add(name);
    }
    return reply;
  }

  /**
   * Asserts that every acknowledged write is there, that no batch is half there, and that the sky
   * index has every region.
   */
  void verify(RunningServer server) {
    assertThat(
            rows(server, "group", "name", OURS).map(JsonNode::asText).collect(Collectors.toSet()))
        .containsAll(synced);
    Set<Long> visits =
        rows(server, "visit", "id", OURS).map(JsonNode::asLong).collect(Collectors.toSet());
    for (int i = 0; i < batchesSent.get(); i++) {
      long stored =
          batches.get(i).visits().stream().map(Visit::id).filter(visits::contains).count();
      assertThat(stored)
          .as("visits of batch " + i)
          .isIn(loaded.contains(i) ? List.of((long) VISITS) : List.of(0L, (long) VISITS));
    }
    for (String where :
        List.of(OURS, OURS + " AND visit_detector_region.region OVERLAPS CIRCLE(0, 0, 85)")) {
      assertThat(
              server
                  .post("api/v1/query/count", query("visit_detector_region", where).toString())
                  .json()
                  .get("count")
                  .asLong())
          .isEqualTo((long) DETECTORS * visits.size());
    }
    assertThat(server.get("api/v1/check").json().get("problems")).isEmpty();
  }

  @Override
  public String toString() {
    return loaded.size()
        + " of "
        + batchesSent
        + " batches and "
        + synced.size()
        + " of "
        + recordsSent
        + " syncs acknowledged";
  }

  private static Stream<JsonNode> rows(
      RunningServer server, String element, String field, String where) {
    return server
        .post("api/v1/query", query(element, where).toString())
        .json()
        .get("rows")
        .valueStream()
        .map(row -> row.get(field));
  }

  private static ObjectNode query(String element, String where) {
    return new ObjectMapper().createObjectNode().put("records", element).put("where", where);
  }

  private static String export(Iterable<DimensionRecord> records) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      StandardRecords.export(records, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toString(UTF_8);
  }
}
