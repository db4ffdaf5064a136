package io.armillary.tests.soak;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import io.armillary.tests.operations.RacingWriter;
import io.armillary.tests.soak.StrictClient.Mishap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;

/**
 * Writers who all insert the same records, and all overwrite some others with values of their own.
 */
final class Race {
  private static final int DETECTORS = 50;
  private final Phase phase;
  private final StrictClient client;
  private final LongAdder inserted = new LongAdder();
  private final LongAdder replaced = new LongAdder();
  private final Multiset<Integer> overwritten = ConcurrentHashMultiset.create();

  Race(Phase phase) {
    this.phase = phase;
    this.client = phase.client(Mishap.BUSY_OR_AWAY);
  }

  void run() {
    int writers = phase.sizes().writers();
    client.post("api/v1/records/instrument/sync", instrument(0)).json();
    AtomicInteger numbers = new AtomicInteger();
    try (Crowd readers = phase.crowd();
        Crowd crowd = phase.crowd()) {
      phase.followFeed(readers, client);
      readers.repeat(1, 100, unused -> assertOneWritersDetectors());
      crowd.once(
          writers,
          random -> {
            int number = numbers.incrementAndGet();
            overwrite(number, random);
            inserted.add(new RacingWriter(client::insist, random).call());
          });
    }
    assertThat(inserted.sum())
        .as("insertions that writers were told of")
        .isEqualTo(RacingWriter.RECORDS + DETECTORS);
    // Each update was told the value of the one before it, so no two were told the same.
    overwritten.add(
        client
            .post("api/v1/records/instrument/fetch", "[{\"instrument\": \"Contested\"}]")
            .json()
            .at("/rows/0/detector_max")
            .asInt());
    assertThat(overwritten)
        .as("the values that were overwritten, and the last")
        .containsExactlyInAnyOrderElementsOf(IntStream.rangeClosed(0, writers).boxed().toList());
    assertThat(replaced.sum())
        .as("replacements that writers were told of")
        .isEqualTo((writers - 1L) * DETECTORS);
    assertOneWritersDetectors();
    phase.feed().verify(client);
    assertThat(phase.feed().replacements())
        .as("replacements in the feed")
        .isEqualTo(replaced.sum() + writers);
  }

  private void overwrite(int number, Random random) {
    List<String> rows =
        new ArrayList<>(
            IntStream.range(0, DETECTORS)
                .mapToObj(id -> "Contested," + id + ",d" + id + ",writer " + number + "\n")
                .toList());
    Collections.shuffle(rows, random);
    JsonNode counts =
        client
            .insist(
                "api/v1/records/detector?mode=replace",
                "instrument,id,full_name,purpose\n" + String.join("", rows))
            .json();
    inserted.add(counts.get("inserted").asLong());
    replaced.add(counts.get("replaced").asLong());
    overwritten.add(
        client
            .insist("api/v1/records/instrument/sync?update=true", instrument(number))
            .json()
            .at("/old/detector_max")
            .asInt(-1));
  }

  private void assertOneWritersDetectors() {
    List<String> purposes =
        client
            .insist(
                "api/v1/query",
                "{\"records\": \"detector\", \"data_id\": {\"instrument\": \"Contested\"}}")
            .json()
            .findValuesAsText("purpose");
    if (!purposes.isEmpty()) {
      assertThat(purposes)
          .as("records that each writer replaces together")
          .hasSize(DETECTORS)
          .containsOnly(purposes.get(0));
    }
  }

  private static String instrument(int value) {
    return "{\"name\": \"Contested\", \"detector_max\": " + value + "}";
  }
}
