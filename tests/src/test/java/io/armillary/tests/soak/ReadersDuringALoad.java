package io.armillary.tests.soak;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.armillary.bench.survey.Visit;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.soak.StrictClient.Mishap;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Clients who all read while large batches are loaded. Of each hundred, 3 are slow, 2 hang up and 5
 * follow the feed.
 */
final class ReadersDuringALoad {
  /** A node's connections beside those of its queries. */
  private static final int OTHER_CONNECTIONS = 48 + 3;

  private final Phase phase;
  private final StrictClient client;

  ReadersDuringALoad(Phase phase) {
    this.phase = phase;
    this.client = phase.client(Mishap.BUSY_OR_AWAY);
  }

  void run() {
    Sizes sizes = phase.sizes();
    int hundreds = sizes.readers() / 100;
    Questions questions = phase.questions(client);
    // The server may drop the slowest.
    Questions slow =
        phase.questions(phase.client(Mishap.BUSY_OR_AWAY, Mishap.CUT_ANSWER).onNewConnections());
    String cursor = client.get("api/v1/changes").json().get("next").asText();
    int batchesBefore = phase.ledger().batches().size();
    AtomicBoolean loaded = new AtomicBoolean();
    try (Crowd crowd = phase.crowd()) {
      crowd.repeat(90 * hundreds, 10 * sizes.readers(), questions::any);
      crowd.repeat(
          3 * hundreds,
          120_000,
          random ->
              slow.longAnswer(
                  false,
                  row -> {
                    if (row % 2000 == 1) {
                      crowd.pause(random.nextInt(4000));
                    }
                    return true;
                  }));
      crowd.repeat(
          2 * hundreds,
          60_000,
          random -> {
            int last = 1 + random.nextInt(4000);
            slow.longAnswer(false, row -> row < last);
          });
      crowd.once(5 * hundreds, unused -> follow(cursor, batchesBefore, loaded));
      crowd.repeat(
          1,
          2000,
          unused ->
              assertThat(phase.site().connections("true"))
                  .as("the node's connections")
                  .isLessThanOrEqualTo(sizes.queries() + OTHER_CONNECTIONS));
      phase.followFeed(crowd, client);
      try {
        for (int i = 0; i < sizes.loads(); i++) {
          phase.ledger().load(client::insist, sizes.visitsOfALoad()).json();
        }
      } finally {
        loaded.set(true);
      }
    }
    assertThat(phase.tally().of("right cones")).as("cones that were answered").isPositive();
  }

  /** Follows the visits until the load is over, and must then have had each of them once. */
  private void follow(String start, int batchesBefore, AtomicBoolean loaded) {
    List<Long> heard = new ArrayList<>();
    String cursor = start;
    for (boolean done = false; !done; ) {
      boolean last = loaded.get();
      RunningServer.Reply reply =
          client.get(
              StrictClient.address(
                  "api/v1/changes",
                  "after",
                  cursor,
                  "elements",
                  "visit",
                  "limit",
                  "100",
                  "wait",
                  last ? "0" : "3"));
      if (reply.status() == 200) {
        JsonNode page = reply.json();
        page.get("changes").forEach(change -> heard.add(change.at("/data_id/visit").asLong()));
        cursor = page.get("next").asText();
        done = last && page.get("changes").isEmpty();
      }
    }
    assertThat(heard)
        .as("the visits that a reader of the feed had")
        .containsExactlyInAnyOrderElementsOf(
            phase.ledger().batches().stream()
                .skip(batchesBefore)
                .flatMap(batch -> batch.observations().visits().stream())
                .map(Visit::id)
                .toList());
    phase.tally().count("right feeds");
  }
}
