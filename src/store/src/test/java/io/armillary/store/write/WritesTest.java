package io.armillary.store.write;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.error.ReadOnlyException;
import io.armillary.api.error.UnavailableException;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.storage.WriteCounts;
import io.armillary.store.fixture.Races;
import io.armillary.store.fixture.TestDatabase;
import io.armillary.store.fixture.TestRegistry;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Writes that race, or that meet a limit or a rule of the database. */
class WritesTest {
  private static TestRegistry registry;

  /**
   * A deployer's own data source keeps the database's default isolation, which is repeatable read.
   */
  @BeforeAll
  static void create() {
    registry = TestRegistry.create(null, "datasource", "own");
    registry.camera("C");
  }

  @AfterAll
  static void close() {
    registry.close();
  }

  private static DimensionRecord detector(long id, String raft) {
    return registry.record("detector", "instrument", "C", "id", id, "raft", raft);
  }

  @Test
  void replacesThatDeadlockAreTriedAgain() {
    DimensionRecordStorage detectors = registry.storage("detector");
    detectors.insert(detector(1, "old"), detector(2, "old"));
    CountDownLatch bothHoldOne = new CountDownLatch(2);
    List<WriteCounts> counts =
        Races.together(
            2,
            i ->
                registry
                    .store
                    .retries()
                    .call(
                        registry.transactions::call,
                        () -> {
                          WriteCounts first =
                              detectors.insert(
                                  List.of(detector(1 + i, "by" + i)), InsertMode.REPLACE);
                          bothHoldOne.countDown();
                          Uninterruptibles.awaitUninterruptibly(bothHoldOne);
                          return first.plus(
                              detectors.insert(
                                  List.of(detector(2 - i, "by" + i)), InsertMode.REPLACE));
                        }));
    assertThat(counts).containsOnly(new WriteCounts(0, 2, 0));
    assertThat(registry.sql("SELECT count(DISTINCT raft) FROM {}.detector WHERE id < 3"))
        .isEqualTo("1");
  }

  @Test
  void racingUpdatesAllSucceedAndEachSeesTheOneBefore() {
    List<SyncOutcome> outcomes =
        Races.together(24, i -> registry.storage("detector").sync(detector(7, "r" + i), true));
    assertThat(outcomes).containsOnlyOnce(new SyncOutcome.Inserted()).doesNotHaveDuplicates();
  }

  @Test
  void keyThatIsTooLongForAnIndexIsRefusedByName() {
    Random random = new Random(1);
    String text = random.ints(4000, '!', '~').mapToObj(Character::toString).collect(joining());
    registry.put("group", "instrument", "C", "name", text.substring(0, 2599));
    assertThatThrownBy(() -> registry.put("group", "instrument", "C", "name", text))
        .isExactlyInstanceOf(InvalidRecordException.class)
        .hasMessageContaining("its key name has 4000 bytes");
    assertThatThrownBy(
            () ->
                registry
                    .storage("visit")
                    .insert(
                        registry.visit("C", 1, null),
                        registry.visit("C", 2, null).with("name", text)))
        .isExactlyInstanceOf(InvalidRecordException.class)
        .hasMessageStartingWith(
            "Cannot write visit {instrument: C, visit: 2}: its key name has 4000 bytes");
  }

  @Test
  void databasesOwnTimeLimitIsNamedAndIsNoFaultOfTheRequest() throws SQLException {
    try (TestRegistry node =
            new TestRegistry(
                registry.schema(),
                null,
                "db.url",
                TestDatabase.url() + "&options=-c%20statement_timeout=2000");
        Connection other = TestDatabase.connect();
        Statement lock = other.createStatement()) {
      other.setAutoCommit(false);
      lock.execute("LOCK " + registry.schema() + ".skymap");
      assertThatThrownBy(() -> node.put("skymap", "name", "late"))
          .isExactlyInstanceOf(UnavailableException.class)
          .hasMessageContaining("statement timeout");
    }
  }

  @Test
  void userWhoMayOnlyReadIsToldSo() {
    String user = registry.schema() + "_reader";
    String url = TestDatabase.createUser(user);
    registry.sql(
        "GRANT USAGE ON SCHEMA {} TO "
            + user
            + "; GRANT SELECT ON ALL TABLES IN SCHEMA {} TO "
            + user);
    try (TestRegistry node = new TestRegistry(registry.schema(), null, "db.url", url)) {
      assertThatThrownBy(() -> node.put("skymap", "name", "denied"))
          .isExactlyInstanceOf(ReadOnlyException.class)
          .hasMessageContaining("no right");
    }
  }
}
