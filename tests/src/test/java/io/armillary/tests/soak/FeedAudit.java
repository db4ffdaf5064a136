package io.armillary.tests.soak;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import com.google.common.hash.Hashing;
import io.armillary.tests.operations.Ledger;
import io.armillary.tests.process.RunningServer;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * Follows the feed from an empty registry on, with one cursor, and holds it against the records.
 */
final class FeedAudit {
  private static final int PAGE = 5000;
  private static final List<String> ELEMENTS =
      List.of(
          "instrument",
          "physical_filter",
          "day_obs",
          "detector",
          "group",
          "visit",
          "visit_detector_region");
  private final Set<Long> inserted = new HashSet<>();
  private final Multiset<String> insertions = HashMultiset.create();
  private final Map<Long, Long> visitsHeardAt = new ConcurrentHashMap<>();
  private long repeats;
  private long replacements;
  private String cursor;

  FeedAudit(RunningServer server) {
    cursor = server.get("api/v1/changes").json().get("next").asText();
  }

  /** Reads a page, if the server gives one, and returns whether it was full. */
  synchronized boolean read(StrictClient client, int waitSeconds) {
    RunningServer.Reply reply =
        client.get(
            StrictClient.address(
                "api/v1/changes", "after", cursor, "limit", "" + PAGE, "wait", "" + waitSeconds));
    if (reply.status() != 200) {
      return false;
    }
    JsonNode page = reply.json();
    page.get("changes").forEach(this::note);
    cursor = page.get("next").asText();
    return page.get("changes").size() == PAGE;
  }

  /**
   * Returns whether the feed had given one of the ledger's visits by some {@link System#nanoTime}.
   */
  boolean hadGiven(long visit, long time) {
    Long heard = visitsHeardAt.get(visit);
    return heard != null && time - heard >= 0;
  }

  synchronized long replacements() {
    return replacements;
  }

  /**
   * Asserts that each stored record has been given once, and no other. No write may be under way.
   */
  synchronized void verify(StrictClient client) {
    boolean more = true;
    while (more) {
      more = read(client, 0);
    }
    assertThat(repeats).as("insertions that the feed gave again").isZero();
    for (String element : ELEMENTS) {
      assertThat(insertions.count(element))
          .as("insertions of " + element + " in the feed")
          .isEqualTo(
              client
                  .get(
                      StrictClient.address(
                          "api/v1/query/count",
                          "records",
                          element,
                          "where",
                          "GLOB(instrument, '*')"))
                  .json()
                  .get("count")
                  .asInt());
    }
    Set<Long> visits =
        client
            .get(
                StrictClient.address(
                    "api/v1/query", "records", "visit", "fields", "id", "where", Ledger.OURS))
            .json()
            .get("rows")
            .valueStream()
            .map(row -> row.get("id").asLong())
            .collect(Collectors.toSet());
    assertThat(Sets.symmetricDifference(visits, visitsHeardAt.keySet()))
        .as("visits that only the feed or only the registry has")
        .isEmpty();
  }

  private void note(JsonNode change) {
    String element = change.get("element").asText();
    JsonNode id = change.get("data_id");
    if (change.get("kind").asText().equals("replaced")) {
      replacements++;
    } else if (!inserted.add(
        Hashing.farmHashFingerprint64().hashUnencodedChars(element + id).asLong())) {
      repeats++;
    } else {
      insertions.add(element);
      if (element.equals("visit") && id.get("instrument").asText().equals("Ledger")) {
        visitsHeardAt.put(id.get("visit").asLong(), System.nanoTime());
      }
    }
  }

  @Override
  public synchronized String toString() {
    return inserted.size() + " insertions and " + replacements + " replacements in the feed";
  }
}
