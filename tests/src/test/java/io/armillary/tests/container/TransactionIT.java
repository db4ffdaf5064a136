package io.armillary.tests.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.ConflictException;
import io.armillary.api.error.ListenerException;
import io.armillary.api.query.Query;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.storage.GovernorDimensionRecordStorage;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.Registration;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.storage.WriteCounts;
import io.armillary.core.record.Batch;
import io.armillary.ejb.service.Ingest;
import io.armillary.store.write.Author;
import jakarta.annotation.Resource;
import jakarta.ejb.EJBException;
import jakarta.inject.Inject;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.UserTransaction;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;

/** Transactions, events and caches, with real concurrent callers. */
public class TransactionIT extends InContainer {
  @Inject private Caller caller;
  @Inject private Ingest ingest;
  @Inject private UserTransaction transaction;
  @Resource private TransactionSynchronizationRegistry transactions;

  @Deployment
  public static WebArchive deployment() throws Exception {
    return Deployments.of(TransactionIT.class, Observers.class, Caller.class);
  }

  private static List<DimensionRecord> of(Collection<DimensionRecord> heard, String camera) {
    return heard.stream().filter(record -> record.get(0).equals(camera)).toList();
  }

  private boolean hasInstrument(String name) {
    return manager.governorStorage("instrument").values().contains(name);
  }

  @Test
  void eventIsFiredInTheCallersTransactionAndCanBeSelected() {
    camera("Events");
    DimensionRecord detector = detector("Events", 1);
    caller.inTransaction(
        context -> {
          manager.storage("detector").insert(detector);
          assertThat(Observers.TRANSACTIONS.get(detector))
              .isEqualTo(transactions.getTransactionKey());
        });
    assertThat(of(Observers.ALL, "Events")).hasSize(4);
    assertThat(of(Observers.DETECTORS, "Events")).containsExactly(detector);
  }

  @Test
  void onlyRecordsReallyInsertedAreAnnounced() {
    camera("Once");
    DimensionRecordStorage detectors = manager.storage("detector");
    List<DimensionRecord> expected = new ArrayList<>();
    for (InsertMode mode : InsertMode.values()) {
      expected.add(detector("Once", mode.ordinal()));
      detectors.insert(expected, mode);
    }
    expected.add(detector("Once", 8));
    ingest.loadByElement(
        Author.unconfined("tester"),
        () -> List.of(new Batch(element("detector"), expected, InsertMode.SYNC)));
    expected.add(detector("Once", 9));
    detectors.sync(detector("Once", 9));
    detectors.sync(detector("Once", 9));
    detectors.sync(detector("Once", 9).with("raft", "R"), true);
    detectors.insert(List.of(detector("Once", 8).with("raft", "R")), InsertMode.REPLACE);
    assertThat(of(Observers.DETECTORS, "Once")).containsExactlyElementsOf(expected);
  }

  @Test
  void observerThatThrowsUndoesTheInsertEvenIfTheCallerGoesOn() throws Exception {
    camera("Veto");
    transaction.begin();
    assertThatThrownBy(
            () -> manager.storage("detector").sync(detector("Veto", 1).with("purpose", "veto")))
        .isExactlyInstanceOf(ListenerException.class)
        .hasMessageContaining("no such purpose");
    assertThatThrownBy(transaction::commit).isInstanceOf(RollbackException.class);
    assertThat(stored(detector("Veto", 1))).isEmpty();
  }

  @Test
  void registeredListenerThatThrowsUndoesTheInsertUntilItIsClosed() {
    try (Registration registration =
        manager
            .storage("instrument")
            .registerInsertionListener(
                record -> {
                  throw new IllegalStateException("not now");
                })) {
      assertThatThrownBy(() -> put("instrument", "name", "Late"))
          .isExactlyInstanceOf(ListenerException.class);
      assertThat(hasInstrument("Late")).isFalse();
    }
    put("instrument", "name", "Late");
    assertThat(hasInstrument("Late")).isTrue();
  }

  @Test
  void conflictLeavesTheCallersTransactionUsable() {
    caller.inTransaction(
        context -> {
          put("instrument", "name", "Usable");
          assertThatThrownBy(() -> put("instrument", "name", "Usable", "visit_max", 1))
              .isExactlyInstanceOf(ConflictException.class);
        });
    assertThat(hasInstrument("Usable")).isTrue();
  }

  @Test
  void transactionSeesItsOwnWritesAndNoOtherThreadDoes() throws Exception {
    DataCoordinate band = DataCoordinate.of(manager.universe(), Map.of("band", "own"));
    Callable<List<Boolean>> look =
        () ->
            List.of(
                hasInstrument("Own"),
                stored(detector("Own", 1)).isPresent(),
                manager.storage("band").recordCache().orElseThrow().containsKey(List.of("own")),
                manager.storage("band").fetchOne(band).isPresent(),
                queries.any(Query.forDataIds("detector").where("instrument = 'Own'")));
    assertThat(look.call()).containsOnly(false);
    transaction.begin();
    put("instrument", "name", "Own");
    put("physical_filter", "instrument", "Own", "name", "f", "band", "own");
    manager.storage("detector").insert(detector("Own", 1));
    manager.clearCaches();
    assertThat(look.call()).containsOnly(true);
    assertThat(elsewhere(look).get()).containsOnly(false);
    assertThat(look.call()).containsOnly(true);
    transaction.commit();
    assertThat(elsewhere(look).get()).containsOnly(true);
  }

  /** Checks that a way of failing stores nothing, and clears even a cache that it did not write. */
  private void assertRollsBack(String name, Consumer<Runnable> failing) throws Exception {
    put("skymap", "name", name);
    GovernorDimensionRecordStorage maps = manager.governorStorage("skymap");
    await(() -> maps.recordCache().orElseThrow() == maps.recordCache().orElseThrow());
    Object before = maps.recordCache().orElseThrow();
    failing.accept(
        () -> {
          put("instrument", "name", name);
          manager.storage("detector").insert(detector(name, 1));
          assertThat(hasInstrument(name)).isTrue();
          assertThat(stored(detector(name, 1))).isPresent();
          assertThat(maps.recordCache().orElseThrow()).isSameAs(before);
        });
    assertThat(maps.recordCache().orElseThrow()).isNotSameAs(before).isEqualTo(before);
    assertThat(hasInstrument(name)).isFalse();
    assertThat(stored(detector(name, 1))).isEmpty();
  }

  @Test
  void exceptionClearsTheCaches() throws Exception {
    assertRollsBack(
        "Thrown",
        write ->
            assertThatThrownBy(
                    () ->
                        caller.inTransaction(
                            context -> {
                              write.run();
                              throw new IllegalStateException("clouds");
                            }))
                .hasRootCauseMessage("clouds"));
  }

  @Test
  void setRollbackOnlyClearsTheCaches() throws Exception {
    assertRollsBack(
        "Marked",
        write ->
            caller.inTransaction(
                context -> {
                  write.run();
                  context.setRollbackOnly();
                }));
  }

  @Test
  void failureAtCommitClearsTheCaches() throws Exception {
    sql("CREATE TABLE {}.late (id int UNIQUE DEFERRABLE INITIALLY DEFERRED)");
    AtomicBoolean reachedCommit = new AtomicBoolean();
    assertRollsBack(
        "Refused",
        write ->
            assertThatThrownBy(
                    () ->
                        caller.inTransaction(
                            context -> {
                              write.run();
                              sql("INSERT INTO {}.late VALUES (1), (1)");
                              reachedCommit.set(true);
                            }))
                .isInstanceOf(EJBException.class));
    assertThat(reachedCommit).isTrue();
  }

  @Test
  void timeOutClearsTheCaches() throws Exception {
    assertRollsBack(
        "Expired",
        write ->
            assertThatThrownBy(
                    () -> {
                      transaction.setTransactionTimeout(3);
                      transaction.begin();
                      transaction.setTransactionTimeout(0);
                      write.run();
                      await(() -> transactions.getTransactionStatus() != Status.STATUS_ACTIVE);
                      transaction.commit();
                    })
                .isInstanceOf(RollbackException.class));
  }

  @Test
  void readerWithAnOldSnapshotCannotPutItInTheCache() throws Exception {
    camera("Snapshot");
    manager.storage("detector").insert(detector("Snapshot", 1));
    transaction.begin();
    sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ");
    sql("SELECT 1");
    elsewhere(
            () ->
                manager.storage("detector").sync(detector("Snapshot", 1).with("raft", "new"), true))
        .get();
    assertThat(stored(detector("Snapshot", 1)).orElseThrow().get("raft")).isNull();
    transaction.commit();
    assertThat(stored(detector("Snapshot", 1)).orElseThrow().get("raft")).isEqualTo("new");
  }

  @Test
  void slowReadersNeverPutAStaleValueBack() throws Exception {
    camera("Race");
    DimensionRecordStorage detectors = manager.storage("detector");
    // So many that a load takes longer than a commit.
    detectors.insert(
        LongStream.range(0, 3000).mapToObj(id -> detector("Race", id)).toList(), InsertMode.INSERT);
    AtomicBoolean done = new AtomicBoolean();
    together(
        3,
        i ->
            () -> {
              while (i > 0 && !done.get()) {
                detectors.recordCache();
                Thread.sleep(1);
              }
              try {
                for (int round = 0; i == 0 && round < 15; round++) {
                  detectors.sync(detector("Race", 0).with("raft", "stale"), true);
                  DimensionRecord latest = detector("Race", 0).with("raft", "r" + round);
                  detectors.sync(latest, true);
                  for (int look = 0; look < 5; look++) {
                    Thread.sleep(10);
                    assertThat(stored(latest)).contains(latest);
                  }
                }
              } finally {
                done.set(true);
              }
              return true;
            });
  }

  @Test
  void racingSyncsInsertAndAnnounceOnce() throws Exception {
    List<SyncOutcome> outcomes =
        together(
            12,
            i -> () -> manager.storage("instrument").sync(record("instrument", "name", "Crowd")));
    assertThat(outcomes)
        .containsOnlyOnce(new SyncOutcome.Inserted())
        .containsOnly(new SyncOutcome.Inserted(), new SyncOutcome.Unchanged());
    assertThat(of(Observers.ALL, "Crowd")).hasSize(1);
  }

  @Test
  void loadsThatDeadlockAreTriedAgain() throws Exception {
    CountDownLatch bothHoldOne = new CountDownLatch(2);
    List<Map<String, WriteCounts>> counts =
        together(
            2,
            i ->
                () ->
                    ingest.loadByElement(
                        Author.unconfined("tester"),
                        () ->
                            List.of(
                                new Batch(
                                    element("instrument"),
                                    List.of(record("instrument", "name", "Lock" + i)),
                                    InsertMode.SYNC),
                                new Batch(
                                    element("instrument"),
                                    () -> {
                                      bothHoldOne.countDown();
                                      com.google.common.util.concurrent.Uninterruptibles
                                          .awaitUninterruptibly(bothHoldOne);
                                      return List.of(record("instrument", "name", "Lock" + (1 - i)))
                                          .iterator();
                                    },
                                    InsertMode.SYNC))));
    assertThat(
            counts.stream()
                .map(one -> one.get("instrument"))
                .reduce(WriteCounts.NONE, WriteCounts::plus))
        .isEqualTo(new WriteCounts(2, 0, 2));
  }
}
