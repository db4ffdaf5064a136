package io.armillary.store.tile;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.query.Position;
import io.armillary.api.query.Query;
import io.armillary.api.query.Row;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.api.value.Timespan;
import io.armillary.store.fixture.TestRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares a node's cached answers with the database's, on a survey of visits with detectors. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("nodes")
class SkyCacheTest {
  private static final int DETECTORS = 9;
  private static final String BOTH = "instrument = 'Cam' AND skymap = 'm'";

  private final Random random = new Random(3);
  private final TestRegistry database = TestRegistry.create(null, "sky.cache.mb", "0");

  @BeforeAll
  void observe() {
    database.camera("Cam");
    database.put("physical_filter", "instrument", "Cam", "name", "g", "band", "g");
    database.put("skymap", "name", "m");
    write(
        database,
        "day_obs",
        IntStream.range(2, 12)
            .mapToObj(id -> database.record("day_obs", "instrument", "Cam", "id", id)));
    write(
        database,
        "detector",
        IntStream.range(0, DETECTORS)
            .mapToObj(
                id ->
                    database.record(
                        "detector", "instrument", "Cam", "id", id, "raft", "R" + id % 3)));
    write(
        database,
        "tract",
        IntStream.range(0, 16)
            .mapToObj(
                id ->
                    database.record(
                        "tract",
                        "skymap",
                        "m",
                        "id",
                        id,
                        "region",
                        square(2 * (id % 4) - 4, 2 * (id / 4) - 4, 2))));
    write(
        database,
        "patch",
        IntStream.range(0, 16 * 16)
            .mapToObj(
                i ->
                    database.record(
                        "patch",
                        "skymap",
                        "m",
                        "tract",
                        i / 16,
                        "id",
                        i % 16,
                        "region",
                        square(
                            2 * (i / 16 % 4) - 4 + i % 4 / 2.0,
                            2 * (i / 64) - 4 + i % 16 / 4 * 0.5,
                            0.5))));
    visits(database, 0, 600);
    database.sql("ANALYZE {}.visit, {}.visit_detector_region, {}.patch, {}.tract");
  }

  @AfterAll
  void close() {
    database.close();
  }

  private static Region square(double ra, double dec, double side) {
    return Region.polygon(
        List.of(
            SkyPoint.of(ra, dec),
            SkyPoint.of(ra + side, dec),
            SkyPoint.of(ra + side, dec + side),
            SkyPoint.of(ra, dec + side)));
  }

  private static void write(TestRegistry node, String element, Stream<DimensionRecord> records) {
    node.storage(element).insert(records.toList(), InsertMode.REPLACE);
  }

  /** Writes visits at new places. A few detectors have a far larger region, a circle, or none. */
  private void visits(TestRegistry node, int from, int to) {
    List<DimensionRecord> visits = new ArrayList<>();
    List<DimensionRecord> regions = new ArrayList<>();
    for (int id = from; id < to; id++) {
      double ra = random.nextDouble(-4, 4);
      double dec = random.nextDouble(-4, 4);
      visits.add(
          node.visit("Cam", id, square(ra, dec, 0.6))
              .with("day_obs", 1 + id / 100)
              .with("physical_filter", id % 3 == 0 ? "g" : "f")
              .with("timespan", new Timespan(id * 10L, id * 10L + 10)));
      for (int detector = 0; detector < DETECTORS; detector++) {
        Region region =
            switch (random.nextInt(200)) {
              case 0 -> null;
              case 1 -> square(ra, dec, 3);
              case 2 -> Region.circle(SkyPoint.of(ra, dec), 0.1);
              default -> square(ra + detector % 3 * 0.2, dec + detector / 3 * 0.2, 0.19);
            };
        regions.add(
            node.record(
                "visit_detector_region",
                "instrument",
                "Cam",
                "visit",
                id,
                "detector",
                detector,
                "region",
                region));
      }
    }
    write(node, "visit", visits.stream());
    write(node, "visit_detector_region", regions.stream());
  }

  private Query cone(String more) {
    return Query.forDataIds("visit", "detector")
        .where("instrument = 'Cam' AND visit_detector_region.region OVERLAPS :r" + more)
        .bind(
            "r",
            Region.circle(SkyPoint.of(random.nextDouble(-3, 3), random.nextDouble(-3, 3)), 0.6));
  }

  private List<Query> questions() {
    Query pairs = Query.forDataIds("visit", "detector", "patch");
    int visit = random.nextInt(590);
    return List.of(
        cone(""),
        cone(" AND day_obs = 3 AND detector.raft != 'R1'"),
        cone(" AND visit.timespan OVERLAPS :t").bind("t", new Timespan(1275, 2565)),
        cone("").orderBy("-visit", "detector").limit(10),
        cone("").bind("r", "6/17408 18090-18091 7/73727 8/" + (292181 + random.nextInt(3))),
        cone("").bind("r", "POLYGON ICRS 0 2 -2 -2 0 1.5 2 -2"),
        cone("").fields("visit_detector_region.region", "visit.region"),
        pairs.where(BOTH + " AND visit = " + visit),
        pairs.where(BOTH + " AND visit IN (" + visit + ".." + (visit + 9) + ", 7) AND band = 'r'"),
        pairs.where(BOTH + " AND tract = " + random.nextInt(16)),
        pairs
            .where(BOTH + " AND day_obs IN (2..4)")
            .orderBy("tract", "-patch", "visit", "detector")
            .limit(100),
        Query.forDataIds("patch")
            .where(
                BOTH
                    + " AND band = 'g' AND day_obs = 1 AND visit_detector_region.region OVERLAPS patch.region"),
        Query.forDataIds("visit", "tract").where(BOTH + " AND day_obs = 2"),
        Query.forDataIds("visit", "detector")
            .where("instrument = 'Cam'")
            .crossMatch(
                IntStream.range(0, 4)
                    .mapToObj(
                        i ->
                            new Position(
                                "p" + i,
                                SkyPoint.of(random.nextDouble(), random.nextDouble()),
                                i * 0.2,
                                i == 3 ? (Long) 1005L : null))
                    .toList()));
  }

  private void assertSame(TestRegistry node, Query query) {
    Comparator<String> order = query.order().isEmpty() ? Comparator.naturalOrder() : (a, b) -> 0;
    assertThat(node.list(query).stream().map(Row::toString).sorted(order).toList())
        .as("%s", query.expression())
        .isEqualTo(database.list(query).stream().map(Row::toString).sorted(order).toList());
  }

  /** Returns whether the cache gave the answer, which is right in any case. */
  private boolean answersFromCache(TestRegistry node, Query query) {
    node.warm(query);
    long hits = node.store.sky().hits();
    assertSame(node, query);
    return node.store.sky().hits() > hits;
  }

  @Test
  void onlyATableThatIsHeldDropsTheCacheWhenItIsForgotten() {
    try (TestRegistry node = new TestRegistry(database.schema(), null)) {
      SkyCache sky = node.store.sky();
      assertThat(answersFromCache(node, cone(""))).isTrue();
      sky.forget(node.universe().element("group"));
      assertThat(sky.bytes()).isPositive();
      sky.forget(node.universe().element("visit_detector_region"));
      assertThat(sky.bytes()).isZero();
    }
  }

  @Test
  void everyKindOfQuestionIsAnsweredFromMemoryThroughInsertsAndReplacements() {
    try (TestRegistry node = new TestRegistry(database.schema(), null)) {
      for (int round = 0; round < 3; round++) {
        for (Query query : questions()) {
          assertSame(node, query);
          assertThat(answersFromCache(node, query)).as("%s", query.expression()).isTrue();
        }
        int first = round % 2 == 0 ? 600 + 50 * round : 100 * round;
        visits(node, first, first + 100);
      }
    }
  }

  @Test
  void tableLargerThanTheBudgetIsHeldInTilesThatComeAndGo() {
    try (TestRegistry node = new TestRegistry(database.schema(), null, "sky.cache.mb", "0.9")) {
      int fromCache = 0;
      for (int round = 0; round < 3; round++) {
        for (Query query : questions()) {
          fromCache += answersFromCache(node, query) ? 1 : 0;
          assertThat(node.store.sky().bytes()).isLessThan((long) (0.9 * (1 << 20)));
        }
        visits(node, 550 + 25 * round, 600 + 25 * round);
      }
      assertThat(fromCache).isBetween(12, 33);
    }
  }

  @Test
  void transactionSeesItsOwnWriteAndNobodyElseDoes() {
    try (TestRegistry node = new TestRegistry(database.schema(), null)) {
      Query far = Query.forDataIds("visit").where("visit.region OVERLAPS POINT(200, 50)");
      assertThat(answersFromCache(node, far)).isTrue();
      for (boolean commit : List.of(false, true)) {
        node.transactions.call(
            () -> {
              write(node, "visit", Stream.of(node.visit("Cam", 9997, square(199, 49, 2))));
              assertThat(node.count(far)).isOne();
              assertThat(CompletableFuture.supplyAsync(() -> node.count(far)).join()).isZero();
              if (!commit) {
                node.transactions.markRollbackOnly();
              }
              return true;
            });
        assertThat(node.count(far)).isEqualTo(commit ? 1 : 0);
        assertThat(answersFromCache(node, far)).isTrue();
      }
    }
  }

  @Test
  void transactionWithAnOlderSnapshotDoesNotSeeALaterCommit() {
    try (TestRegistry node =
        new TestRegistry(
            database.schema(), null, "datasource", "the deployer's, at repeatable read")) {
      Query far = Query.forDataIds("visit").where("visit.region OVERLAPS POINT(250, 50)");
      assertThat(answersFromCache(node, far)).isTrue();
      node.transactions.call(
          () -> {
            assertThat(node.count(far)).isZero();
            CompletableFuture.runAsync(
                    () -> {
                      write(node, "visit", Stream.of(node.visit("Cam", 9996, square(249, 49, 2))));
                      assertThat(answersFromCache(node, far)).isTrue();
                    })
                .join();
            return assertThat(node.count(far)).isZero();
          });
    }
  }

  @Test
  void changeThatWasPrunedBeforeItWasReadIsNotMissed() {
    try (TestRegistry node = new TestRegistry(database.schema(), null)) {
      Query far = Query.forDataIds("visit").where("visit.region OVERLAPS POINT(150, 50)");
      write(node, "visit", Stream.of(node.visit("Cam", 9995, square(149, 49, 2))));
      assertThat(answersFromCache(node, far)).isTrue();
      database.sql(
          "UPDATE {}.visit SET region = NULL WHERE id = 9995; INSERT INTO {}.armillary_change (element, kind, keys) VALUES ('', 'pruned', '')");
      Uninterruptibles.sleepUninterruptibly(Duration.ofSeconds(1));
      assertThat(node.count(far)).isZero();
    }
  }

  @Test
  void anotherNodeIsAtMostASecondBehindEvenIfItCannotReadTheLog() {
    try (TestRegistry node = new TestRegistry(database.schema(), null)) {
      Query far = Query.forDataIds("visit").where("visit.region OVERLAPS POINT(300, 50)");
      assertThat(answersFromCache(node, far)).isTrue();
      write(database, "visit", Stream.of(database.visit("Cam", 9998, square(299, 49, 2))));
      Uninterruptibles.sleepUninterruptibly(Duration.ofSeconds(1));
      assertThat(node.count(far)).isOne();
      assertThat(answersFromCache(node, far)).isTrue();
      database.sql(
          "ALTER TABLE {}.armillary_change RENAME TO hidden; UPDATE {}.visit SET region = NULL WHERE id = 9998");
      Uninterruptibles.sleepUninterruptibly(Duration.ofSeconds(1));
      assertThat(node.count(far)).isZero();
    } finally {
      database.sql("ALTER TABLE IF EXISTS {}.hidden RENAME TO armillary_change");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "100"})
  void joinSeesBothSidesOfATransactionOrNeither(String megabytes) {
    try (TestRegistry node = new TestRegistry(database.schema(), null, "sky.cache.mb", megabytes)) {
      IntConsumer moveBoth =
          step ->
              node.transactions.call(
                  () -> {
                    Region place = square(100 + 10 * (step % 2), 50, 1);
                    write(node, "visit", Stream.of(node.visit("Cam", 9999, place)));
                    return node.put("tract", "skymap", "m", "id", 99, "region", place);
                  });
      moveBoth.accept(1);
      Query join = Query.forDataIds("visit", "tract").where(BOTH + " AND visit = 9999");
      node.warm(join);
      CompletableFuture<?> writer =
          CompletableFuture.runAsync(() -> IntStream.range(0, 30).forEach(moveBoth));
      do {
        assertThat(node.column(join, "tract")).containsExactly(99L);
      } while (!writer.isDone());
      writer.join();
    }
  }
}
