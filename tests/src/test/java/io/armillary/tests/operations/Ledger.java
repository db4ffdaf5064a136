package io.armillary.tests.operations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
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
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes batches and single records, and remembers which of them the server acknowledged. */
public final class Ledger {
  public static final String OURS = "instrument = 'Ledger'";
  public static final int DETECTORS = 189;
  private static final int USUAL_VISITS = 8;

  /** The visits of one request, which are stored with their regions or not at all. */
  public static final class Batch {
    private final Observations observations;
    private volatile OptionalLong acknowledged = OptionalLong.empty();

    private Batch(Observations observations) {
      this.observations = observations;
    }

    public Observations observations() {
      return observations;
    }

    /** Returns whether the server had answered 200 by some {@link System#nanoTime}. */
    public boolean wasAcknowledgedBy(long time) {
      return acknowledged.stream().anyMatch(at -> time - at >= 0);
    }
  }

  private final Observations observed = new SurveyArea(0, 40_000).observe("Ledger");
  private final List<Batch> batches = new CopyOnWriteArrayList<>();
  private final Set<String> synced = ConcurrentHashMap.newKeySet();
  private final AtomicInteger visitsSent = new AtomicInteger();
  private final AtomicInteger recordsSent = new AtomicInteger();

  public void begin(RunningServer server) {
    server.post("api/v1/import", export(observed.parents())).json();
  }

  /** Returns the batches that have been sent, or are about to be. */
  public List<Batch> batches() {
    return List.copyOf(batches);
  }

  public RunningServer.Reply load(RunningServer server) {
    return load(server::post, USUAL_VISITS);
  }

  /** Loads the next visits with their regions, in one request. */
  public RunningServer.Reply load(Poster server, int visits) {
    int first = visitsSent.getAndAdd(visits);
    Observations next =
        new Observations(observed.mosaic(), observed.visits().subList(first, first + visits));
    String export = export(Iterables.concat(next.visitRecords(), next.regions()));
    Batch batch = new Batch(next);
    batches.add(batch);
    RunningServer.Reply reply = server.post("api/v1/import", export);
    if (reply.status() == 200) {
      batch.acknowledged = OptionalLong.of(System.nanoTime());
    }
    return reply;
  }

  public RunningServer.Reply sync(RunningServer server) {
    return sync(server::post);
  }

  /** Syncs a new record. */
  public RunningServer.Reply sync(Poster server) {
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
  public void verify(RunningServer server) {
    Set<String> groups =
        rows(server, "group", "name", OURS).map(JsonNode::asText).collect(Collectors.toSet());
    assertThat(Sets.difference(synced, groups)).as("acknowledged syncs that are lost").isEmpty();
    Set<Long> visits =
        rows(server, "visit", "id", OURS).map(JsonNode::asLong).collect(Collectors.toSet());
    for (Batch batch : batches) {
      List<Visit> sent = batch.observations.visits();
      long all = sent.size();
      assertThat(sent.stream().map(Visit::id).filter(visits::contains).count())
          .as("stored visits of the batch from " + sent.get(0).id())
          .isIn(batch.acknowledged.isPresent() ? List.of(all) : List.of(0L, all));
    }
    for (String where :
        List.of(OURS, OURS + " AND visit_detector_region.region OVERLAPS CIRCLE(0, 0, 85)")) {
      assertThat(
              server
                  .post("api/v1/query/count", query("visit_detector_region", where).toString())
                  .json()
                  .get("count")
                  .asLong())
          .as("regions where " + where)
          .isEqualTo((long) DETECTORS * visits.size());
    }
    assertThat(server.get("api/v1/check").json().get("problems")).isEmpty();
  }

  @Override
  public String toString() {
    return batches.stream().filter(batch -> batch.acknowledged.isPresent()).count()
        + " of "
        + batches.size()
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
