package io.armillary.tests.operations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Lists;
import io.armillary.core.record.RecordJson;
import io.armillary.tests.process.RunningServer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;

/**
 * An ingest job that writes what every other job writes, in an order of its own, and counts what it
 * inserted.
 */
public record RacingWriter(Poster server, Random random) implements Callable<Long> {
  static final int INSTRUMENTS = 4;
  static final int PARENTS = 4;
  static final int VISITS = 200;

  /** Each instrument has filters, nights and visits. */
  public static final int RECORDS = INSTRUMENTS * (1 + 2 * PARENTS + VISITS);

  private static final List<String> LENIENT_MODES = List.of("replace", "skip_existing", "sync");

  public RacingWriter(RunningServer server, Random random) {
    this(server::post, random);
  }

  @Override
  public Long call() {
    long inserted = 0;
    for (int i : shuffled(0, INSTRUMENTS)) {
      String instrument = "Race" + i;
      inserted += sync("instrument", Map.of("name", instrument, "detector_max", 9));
      for (int n : shuffled(0, 2 * PARENTS)) {
        inserted +=
            n < PARENTS
                ? sync(
                    "physical_filter",
                    Map.of("instrument", instrument, "name", "f" + n, "band", "b" + n))
                : sync("day_obs", Map.of("instrument", instrument, "id", n - PARENTS));
      }
      for (int batch : shuffled(0, VISITS / 50)) {
        List<Map<String, Object>> visits =
            Lists.transform(
                shuffled(50 * batch, Math.min(VISITS, 50 * batch + 100)),
                id -> visit(instrument, id));
        inserted += insert(visits);
      }
      RunningServer.Reply conflict =
          post("instrument/sync", Map.of("name", instrument, "detector_max", 8));
      assertThat(conflict.status()).as(conflict.text()).isEqualTo(409);
    }
    return inserted;
  }

  private long insert(List<Map<String, Object>> visits) {
    if (random.nextBoolean()) {
      RunningServer.Reply strict = post("visit?mode=insert", visits);
      if (strict.status() != 409) {
        return strict.json().get("inserted").asLong();
      }
      JsonNode counts = post("visit?mode=skip_existing", visits).json();
      assertThat(counts.get("unchanged").asLong())
          .as("records behind " + strict.text())
          .isPositive();
      return counts.get("inserted").asLong();
    }
    return post("visit?mode=" + LENIENT_MODES.get(random.nextInt(LENIENT_MODES.size())), visits)
        .json()
        .get("inserted")
        .asLong();
  }

  private static Map<String, Object> visit(String instrument, int id) {
    return Map.of(
        "instrument",
        instrument,
        "id",
        id,
        "name",
        "v" + id,
        "physical_filter",
        "f" + id % PARENTS,
        "day_obs",
        id % PARENTS,
        "region",
        "CIRCLE " + id + " 10 1");
  }

  private long sync(String element, Map<String, Object> record) {
    return post(element + "/sync", record).json().get("outcome").asText().equals("inserted")
        ? 1
        : 0;
  }

  private RunningServer.Reply post(String route, Object body) {
    return server.post("api/v1/records/" + route, new String(RecordJson.bytes(body), UTF_8));
  }

  private List<Integer> shuffled(int from, int to) {
    List<Integer> numbers = new ArrayList<>(IntStream.range(from, to).boxed().toList());
    Collections.shuffle(numbers, random);
    return numbers;
  }
}
