package io.armillary.store.change;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Lists;
import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.storage.InsertMode;
import io.armillary.store.fixture.TestRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Tag("nodes")
class ChangeFeedTest {
  private final TestRegistry registry = TestRegistry.create(null);
  private final ChangeFeed feed = registry.store.feed();
  private String cursor = feed.now();

  @AfterEach
  void close() {
    registry.close();
  }

  @Test
  void changesComeInTheOrderOfWritingWithTheirKindsAndKeys() {
    registry.camera("Cam");
    registry.put("instrument", "name", "Cam", "detector_max", 4);
    registry.put("instrument", "name", "Cam", "detector_max", 4);

    assertThat(feed.read(cursor, Set.of("day_obs"), 9).changes())
        .extracting(FeedPage.Change::dataId)
        .containsExactly(Map.of("instrument", "Cam", "day_obs", 1L));
    assertThat(drain(3))
        .containsExactly(
            "inserted [Cam]", "inserted [Cam, f]", "inserted [Cam, 1]", "replaced [Cam]");
    assertThat(drain(3)).isEmpty();
  }

  @Test
  void transactionThatCommitsLateIsGivenThenAndOneThatRollsBackNever() {
    CountDownLatch written = new CountDownLatch(2);
    CountDownLatch end = new CountDownLatch(1);
    List<CompletableFuture<?>> slow = new ArrayList<>();
    for (String name : List.of("late", "undone")) {
      slow.add(
          inTransaction(
              () -> {
                registry.put("instrument", "name", name);
                written.countDown();
                Uninterruptibles.awaitUninterruptibly(end);
                if (name.equals("undone")) {
                  registry.transactions.markRollbackOnly();
                }
              }));
    }
    Uninterruptibles.awaitUninterruptibly(written);
    registry.put("instrument", "name", "early");

    assertThat(drain(9)).containsExactly("inserted [early]");
    end.countDown();
    slow.forEach(CompletableFuture::join);
    assertThat(drain(9)).containsExactly("inserted [late]");
  }

  @Test
  void readerOfSmallPagesGetsEachRecordOfRacingWritersOnce() {
    registry.put("instrument", "name", "Cam");
    Set<String> committed = ConcurrentHashMap.newKeySet();
    committed.add("inserted [Cam]");
    CompletableFuture<Void> writers =
        CompletableFuture.allOf(
            IntStream.range(0, 4)
                .mapToObj(
                    seed ->
                        CompletableFuture.runAsync(
                            () -> write(seed, committed), task -> new Thread(task).start()))
                .toArray(CompletableFuture[]::new));
    List<String> heard = new ArrayList<>();
    Random random = new Random(1);
    while (!writers.isDone()) {
      // Going on from the cursor of any one change must do as well as from the page's.
      List<FeedPage.Change> changes = feed.read(cursor, Set.of(), 1 + random.nextInt(30)).changes();
      for (FeedPage.Change change : changes.subList(0, random.nextInt(changes.size() + 1))) {
        heard.add(show(change));
        cursor = change.cursor().get();
      }
    }
    writers.join();
    heard.addAll(drain(7));

    assertThat(heard).hasSizeGreaterThan(200).containsExactlyInAnyOrderElementsOf(committed);
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void cursorIsRefusedExactlyIfPruningTookWhatItHadNotReached() {
    String before = cursor;
    registry.put("instrument", "name", "old");
    drain(9);
    registry.sql("UPDATE {}.armillary_change SET written_at = now() - interval '3 hours'");
    registry.put("instrument", "name", "new");

    prune(2);

    assertThat(drain(9)).containsExactly("inserted [new]");
    assertThatThrownBy(() -> feed.read(before, Set.of(), 9))
        .isInstanceOf(StaleCursorException.class)
        .hasMessageContaining("older than the log");
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void cursorOfAQuietRegistryOutlivesItsWholeLog() {
    registry.put("instrument", "name", "old");
    drain(9);
    registry.sql("UPDATE {}.armillary_change SET written_at = now() - interval '3 hours'");

    prune(2);
    registry.put("instrument", "name", "new");

    assertThat(drain(9)).containsExactly("inserted [new]");
  }

  @Test
  void cursorOfAnotherRegistryOrOfALostFutureIsRefused() {
    try (TestRegistry other = TestRegistry.create(null)) {
      assertThatThrownBy(() -> other.store.feed().read(cursor, Set.of(), 9))
          .hasMessageContaining("another registry");
    }
    registry.put("instrument", "name", "lost");
    drain(9);
    // As after a restore from a backup, in which another transaction has since taken the same ids.
    registry.sql("UPDATE {}.armillary_change SET written_at = written_at + interval '1 second'");
    assertThatThrownBy(() -> drain(9)).isInstanceOf(StaleCursorException.class);
    for (int length = 0; length < cursor.length() - 1; length++) {
      String cut = cursor.substring(0, length);
      assertThatThrownBy(() -> feed.read(cut, Set.of(), 9))
          .isInstanceOf(InvalidQueryException.class);
    }
  }

  @Test
  void cursorIsRefusedIfAFailoverLostALateCommitButKeptTheNewestTransaction() {
    CountDownLatch written = new CountDownLatch(1);
    CountDownLatch end = new CountDownLatch(1);
    CompletableFuture<?> late =
        inTransaction(
            () -> {
              registry.put("skymap", "name", "late");
              written.countDown();
              Uninterruptibles.awaitUninterruptibly(end);
            });
    Uninterruptibles.awaitUninterruptibly(written);
    registry.put("instrument", "name", "early");
    drain(9);
    String without = cursor;
    end.countDown();
    late.join();
    assertThat(drain(9)).containsExactly("inserted [late]");
    registry.sql("DELETE FROM {}.armillary_change WHERE element = 'skymap'");
    assertThatThrownBy(() -> drain(9)).hasMessageContaining("failover");
    assertThat(feed.read(without, Set.of(), 9).changes()).isEmpty();
  }

  @Test
  void rowsFromADumpAreNoNewsWhenTheClusterReachesTheirIds() {
    registry.put("instrument", "name", "dumped");
    registry.sql(
        "UPDATE {}.armillary_change SET xid = (pg_current_xact_id()::text::int8 + 30)::text::xid8");
    cursor = feed.now();
    registry.sql(
        "DO $$ BEGIN FOR i IN 1..40 LOOP PERFORM pg_current_xact_id(); COMMIT; END LOOP; END $$");
    registry.put("instrument", "name", "new");

    assertThat(drain(9)).containsExactly("inserted [new]");
  }

  @Test
  void layersFeedHasItsBasesChangesToo() {
    try (TestRegistry layer = TestRegistry.create(null, "db.base.schema", registry.schema())) {
      String start = layer.store.feed().now();
      registry.put("instrument", "name", "Cam");
      layer.put("detector", "instrument", "Cam", "id", 1);

      FeedPage first = layer.store.feed().read(start, Set.of(), 1);
      FeedPage second = layer.store.feed().read(first.next(), Set.of(), 9);

      assertThat(first.changes()).map(ChangeFeedTest::show).containsExactly("inserted [Cam]");
      assertThat(second.changes()).map(ChangeFeedTest::show).containsExactly("inserted [Cam, 1]");
    }
  }

  private void write(int seed, Set<String> committed) {
    Random random = new Random(seed);
    for (int round = 0; round < 25; round++) {
      int first = 10_000 * seed + 100 * round;
      List<DimensionRecord> records =
          IntStream.rangeClosed(first, first + random.nextInt(12))
              .mapToObj(id -> registry.record("detector", "instrument", "Cam", "id", id))
              .toList();
      inTransaction(
              () -> {
                Lists.partition(records, 5)
                    .forEach(
                        chunk -> registry.storage("detector").insert(chunk, InsertMode.INSERT));
                Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(random.nextInt(20)));
                if (random.nextInt(4) == 0) {
                  registry.transactions.markRollbackOnly();
                } else {
                  records.forEach(record -> committed.add("inserted " + record.key()));
                }
              })
          .join();
    }
  }

  private CompletableFuture<?> inTransaction(Runnable work) {
    return CompletableFuture.runAsync(
        () ->
            registry.transactions.call(
                () -> {
                  work.run();
                  return true;
                }),
        task -> new Thread(task).start());
  }

  /** A node prunes as it starts, in the background. */
  private void prune(int hours) {
    try (TestRegistry node =
        new TestRegistry(registry.schema(), null, "change.log.hours", String.valueOf(hours))) {
      while (!"pruned".equals(node.sql("SELECT kind FROM {}.armillary_change ORDER BY xid"))) {
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(20));
      }
    }
  }

  private List<String> drain(int limit) {
    List<String> heard = new ArrayList<>();
    FeedPage page;
    do {
      page = feed.read(cursor, Set.of(), limit);
      page.changes().forEach(change -> heard.add(show(change)));
      cursor = page.next();
    } while (page.changes().size() == limit);
    return heard;
  }

  private static String show(FeedPage.Change change) {
    return change.kind() + " " + change.dataId().values();
  }
}
