package io.armillary.tests.operations;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Sets;
import io.armillary.tests.process.PgBouncer;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Two nodes outlive their primary. One has both clusters in its URL. The other is behind PgBouncer,
 * which changes the cluster without closing a connection.
 */
@Tag("system")
class FailoverIT {
  private static SystemPostgres primary;
  private static SystemPostgres standby;
  private static PgBouncer pooler;
  private static List<RunningServer> nodes = List.of();

  @BeforeAll
  static void start() throws IOException {
    primary = SystemPostgres.create();
    standby = primary.replica();
    pooler =
        new PgBouncer(
            primary.port(), "transaction", SystemPostgres.USER, primary.login().password());
    // The standby comes first, and must be passed over.
    nodes =
        Stream.of(
                "127.0.0.1:" + standby.port() + ",127.0.0.1:" + primary.port(),
                "127.0.0.1:" + pooler.port())
            .map(
                hosts ->
                    RunningServer.launch(
                        Product.temporaryFolder(),
                        primary.environment(),
                        "--db",
                        "jdbc:postgresql://" + hosts + "/postgres"))
            .toList();
    nodes.forEach(RunningServer::awaitReady);
  }

  @AfterAll
  static void stop() throws Exception {
    nodes.forEach(RunningServer::close);
    for (AutoCloseable part : new AutoCloseable[] {pooler, standby, primary}) {
      if (part != null) {
        part.close();
      }
    }
  }

  @Test
  void synchronousReplicationLosesNoWriteAndNoPlaceInTheFeed() throws IOException {
    primary.set("synchronous_standby_names", "*");
    Product.await(
        "the standby is synchronous",
        () -> primary.sql("SELECT sync_state FROM pg_stat_replication").equals("sync"));
    try (Night night = new Night(nodes, "Kept")) {
      night.begin(true);
      night.awaitWrites(30);
      kill();
      pooler.pause();
      promote();
      night.awaitWrites(30);
      night.end();
      Set<Long> stored = stored("Kept");
      assertThat(stored).containsAll(night.acknowledged());
      for (RunningServer node : nodes) {
        Product.await(
            "the node finds them all", () -> night.search(node).equals(Optional.of(stored)));
        night.listen(node, true);
      }
      assertThat(night.heard()).containsExactlyInAnyOrderElementsOf(stored);
    }
    assertThat(nodes.get(0).get("api/v1/check").json().get("problems")).isEmpty();
  }

  @Test
  void whatAsynchronousReplicationLostIsInNoCacheAndItsCursorsAreRefused() throws IOException {
    try (Night night = new Night(nodes, "Lossy")) {
      String safeCursor = night.cursor();
      night.begin(false);
      night.awaitWrites(15);
      standby.set("primary_conninfo", "");
      Product.await(
          "replication has stopped",
          () -> standby.sql("SELECT count(*) FROM pg_stat_wal_receiver").equals("0"));
      Set<Long> earlier = night.acknowledged();
      night.awaitWrites(15);
      // A write that was under way may have reached the standby.
      long lost = Collections.max(Sets.difference(night.acknowledged(), earlier));
      nodes.get(0).post("api/v1/records/instrument", "name\nLost").json();
      for (RunningServer node : nodes) {
        awaitCached(
            node,
            "armillary_sky_cache_hits_total",
            () -> night.search(node).orElse(Set.of()).contains(lost));
        awaitCached(node, "armillary_cache_hits_total", () -> instruments(node).contains("Lost"));
      }
      Product.await("the feed has given it", () -> night.heard().contains(lost));
      pooler.pause();
      kill();
      promote();
      assertThat(stored("Lossy")).isNotEmpty().doesNotContain(lost);
      for (RunningServer node : nodes) {
        assertThat(firstAnswer(() -> night.search(node))).doesNotContain(lost);
        assertThat(instruments(node)).contains("Lossy").doesNotContain("Lost");
      }
      // By now the new primary has given out the lost transactions' ids again.
      night.awaitWrites(60);
      night.end();
      Set<Long> stored = stored("Lossy");
      for (RunningServer node : nodes) {
        awaitCached(
            node,
            "armillary_sky_cache_hits_total",
            () -> night.search(node).equals(Optional.of(stored)));
        assertThat(instruments(node)).doesNotContain("Lost");
        RunningServer.Reply stale = node.get("api/v1/changes?after=" + night.cursor());
        assertThat(stale.status()).isEqualTo(410);
        assertThat(stale.text()).contains("failover");
        assertThat(
                node.get("api/v1/changes?limit=10000&after=" + safeCursor)
                    .json()
                    .findValues("visit"))
            .map(JsonNode::asLong)
            .containsExactlyInAnyOrderElementsOf(stored);
      }
    }
  }

  private static void kill() {
    Processes.killWithChildren(primary.process());
    primary.close();
  }

  /** Makes the standby the primary, and a new standby at the old primary's address. */
  private static void promote() throws IOException {
    assertThat(standby.sql("SELECT pg_promote()")).isEqualTo("t");
    int freed = primary.port();
    primary = standby;
    pooler.resume(primary.port());
    standby = primary.replica(freed);
  }

  private static Set<Long> stored(String instrument) {
    return primary
        .sql("SELECT id FROM armillary.visit WHERE instrument = '" + instrument + "'")
        .lines()
        .map(Long::valueOf)
        .collect(Collectors.toSet());
  }

  private static List<String> instruments(RunningServer node) {
    String wanted = "[{\"instrument\": \"Lossy\"}, {\"instrument\": \"Lost\"}]";
    return firstAnswer(
            () ->
                Optional.of(node.post("api/v1/records/instrument/fetch", wanted))
                    .filter(reply -> reply.status() != 503))
        .json()
        .get("rows")
        .findValuesAsText("name");
  }

  private static <T> T firstAnswer(Supplier<Optional<T>> request) {
    List<T> answers = new ArrayList<>();
    Product.await("the node answers", () -> request.get().map(answers::add).isPresent());
    return answers.get(0);
  }

  /** Waits until a check holds while a cache answers. */
  private static void awaitCached(RunningServer node, String hits, BooleanSupplier check) {
    Product.await(
        hits + " grows",
        () -> {
          long before = node.metric(hits);
          return check.getAsBoolean() && node.metric(hits) > before;
        });
  }
}
