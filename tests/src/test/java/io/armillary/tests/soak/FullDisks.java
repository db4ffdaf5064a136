package io.armillary.tests.soak;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableMap;
import io.armillary.tests.operations.Ledger;
import io.armillary.tests.process.Product;
import io.armillary.tests.soak.StrictClient.Mishap;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** Fills a site's disks, and makes room again. */
final class FullDisks {
  private static final String SOME_REGIONS =
      "SELECT TOP 2000 * FROM visit_detector_region WHERE " + Ledger.OURS;
  private static final String FULL_QUERIES =
      "http_requests_total{method=\"GET\",route=\"/api/v1/query\",status=\"507\"}";
  private final Phase phase;
  private final Site site;

  FullDisks(Phase phase) {
    this.phase = phase;
    this.site = phase.site();
  }

  /** Returns requests that each need the temporary folder for another reason, by name. */
  Map<String, IntSupplier> needsOfRoom(StrictClient client) {
    Questions questions = phase.questions(client);
    Random random = phase.random();
    return ImmutableMap.of(
        "an import", () -> phase.ledger().load(client::post, 2).status(),
        "a query's body", () -> questions.crossMatch(random, 100_000),
        "an upload", () -> questions.upload(random),
        "a sort", () -> questions.longAnswer(true, row -> true),
        "FITS",
            () ->
                client
                    .get(
                        StrictClient.address(
                            "tap/sync", "QUERY", SOME_REGIONS, "RESPONSEFORMAT", "fits"))
                    .status());
  }

  /** Fills the spool disk: first to the last byte, and then so that files fail part of the way. */
  void spool() throws IOException {
    StrictClient client = phase.client(Mishap.DISK_FULL, Mishap.CUT_ANSWER);
    try (Closeable unused = site.sandbox().fill(site.spool(), 0)) {
      // An answer that takes five seconds to fail has its status already.
      needsOfRoom(client)
          .forEach(
              (need, request) ->
                  assertThat(request.getAsInt()).as(need).isIn(507, StrictClient.BROKEN));
      TapJob job = TapJob.start(client, SOME_REGIONS, "fits");
      assertThat(job.awaitEnd()).isEqualTo("ERROR");
      phase
          .tally()
          .attempt(
              () ->
                  assertThat(client.get(job.path() + "/error").text())
                      .contains("temporary folder"));
      long refused = site.metric(FULL_QUERIES);
      stall(client, phase.sizes().queries() / 2 + 2);
      Product.await("an answer has failed to run ahead", () -> site.metric(FULL_QUERIES) > refused);
      assertThat(phase.ledger().sync(client::post).status()).as("a small write").isEqualTo(200);
      assertThat(phase.questions(client).cone(phase.random())).as("a small query").isEqualTo(200);
    }
    for (int i = 1; i < phase.sizes().fillings(); i++) {
      try (Closeable unused =
              site.sandbox()
                  .fill(site.spool(), (long) Math.pow(2, 15 + 8 * phase.random().nextDouble()));
          Crowd crowd = phase.crowd()) {
        needsOfRoom(client)
            .values()
            .forEach(request -> crowd.once(1, random -> request.getAsInt()));
      }
    }
    needsOfRoom(phase.client())
        .forEach((need, request) -> assertThat(request.getAsInt()).as(need).isEqualTo(200));
    assertThat(TapJob.start(client, SOME_REGIONS, "fits").awaitEnd()).isEqualTo("COMPLETED");
    // A reader who stalls for long may be dropped.
    stall(phase.client(Mishap.CUT_ANSWER), 2 * phase.sizes().queries() - 6);
  }

  /** Fills the disk of the database, which must be a small one. */
  void database(Path disk) throws IOException {
    StrictClient client = phase.client(Mishap.DISK_FULL, Mishap.BUSY_OR_AWAY);
    Ledger ledger = phase.ledger();
    ledger.load(client::post, 2).json();
    try (Closeable unused = site.sandbox().fill(disk, 0)) {
      // The room that the database has already taken must first be used up.
      for (IntSupplier write :
          List.<IntSupplier>of(
              () -> ledger.load(client::post, 8).status(),
              () -> ledger.sync(client::post).status())) {
        assertThat(IntStream.generate(write).limit(2000).anyMatch(status -> status == 507))
            .as("a write gets 507")
            .isTrue();
      }
    }
    Product.await("a load succeeds", () -> ledger.load(client::post, 2).status() == 200);
  }

  /**
   * Has some readers read nothing until the only queries that run are those that may wait for them.
   */
  private void stall(StrictClient client, int readers) {
    Questions questions = phase.questions(client.onNewConnections());
    try (Crowd crowd = phase.crowd()) {
      for (int i = 0; i < readers; i++) {
        AtomicBoolean stalledOrRefused = new AtomicBoolean();
        crowd.once(
            1,
            unused -> {
              questions.longAnswer(
                  false,
                  row -> {
                    if (!stalledOrRefused.getAndSet(true)) {
                      crowd.pause(Integer.MAX_VALUE);
                    }
                    return true;
                  });
              stalledOrRefused.set(true);
            });
        Product.await("a reader stalls", stalledOrRefused::get);
      }
      Product.await(
          "the others have run ahead",
          () -> site.metric("queries_running") <= phase.sizes().queries() / 2);
    }
  }
}
