package io.armillary.tests.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.ConflictException;
import io.armillary.api.error.IntegrityException;
import io.armillary.api.error.TransactionInterruptionException;
import io.armillary.api.query.Query;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.WriteCounts;
import jakarta.transaction.SystemException;
import jakarta.transaction.UserTransaction;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import org.junit.jupiter.api.Test;

/**
 * The rules of writing. They share the deployment of a subclass, since each costs a server's start.
 */
abstract class WritingRules extends InContainer {
  static void inTransaction(Runnable work) {
    try {
      UserTransaction transaction = InitialContext.doLookup("java:comp/UserTransaction");
      transaction.begin();
      try {
        work.run();
      } finally {
        transaction.rollback();
      }
    } catch (NamingException | jakarta.transaction.NotSupportedException | SystemException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void registerRefusesToRunInTheCallersTransaction() {
    assertThatThrownBy(() -> inTransaction(() -> manager.register(element("visit"))))
        .isExactlyInstanceOf(TransactionInterruptionException.class);
  }

  @Test
  void racingSavesOfOneGroupGetOneKey() throws Exception {
    for (String name : List.of("patch", "exposure", "subfilter", "htm3")) {
      assertThat(
              Set.copyOf(
                  together(
                      8, i -> () -> manager.saveDimensionGroup(manager.universe().group(name)))))
          .hasSize(1);
    }
  }

  @Test
  void modesTreatAStoredKeyAsTheySay() {
    camera("Modes");
    DimensionRecordStorage detectors = manager.storage("detector");
    DimensionRecord one = detector("Modes", 1);
    detectors.insert(one);
    assertThatThrownBy(() -> detectors.insert(detector("Modes", 2), one))
        .hasMessage(
            "Cannot write detector {instrument: Modes, detector: 1}: a record with that key exists already, or is given twice.");
    assertThat(
            detectors.insert(
                List.of(one.with("raft", "A"), detector("Modes", 2)), InsertMode.SKIP_EXISTING))
        .isEqualTo(new WriteCounts(1, 0, 1));
    assertThat(stored(one)).contains(one);
    assertThat(
            detectors
                .insert(List.of(one.with("raft", "A"), one.with("raft", "B")), InsertMode.REPLACE)
                .replaced())
        .isEqualTo(1);
    assertThatThrownBy(() -> detectors.insert(List.of(one), InsertMode.SYNC))
        .isExactlyInstanceOf(ConflictException.class)
        .hasMessageContaining("raft is 'B', not null");
    for (InsertMode mode : InsertMode.values()) {
      assertThatThrownBy(
              () -> detectors.insert(List.of(detector("Modes", 5).with("full_name", "D1")), mode))
          .isExactlyInstanceOf(IntegrityException.class)
          .hasMessageContaining("another record has the same full_name");
    }
  }

  @Test
  void missingParentIsNamedWithItsChild() {
    camera("Orphans");
    DimensionRecord good = visit("Orphans", 1, null);
    assertThatThrownBy(
            () ->
                manager
                    .storage("visit")
                    .insert(good, visit("Orphans", 2, null).with("physical_filter", "z")))
        .hasMessage(
            "Cannot write visit {instrument: Orphans, visit: 2}: there is no physical_filter {instrument: Orphans, physical_filter: z}. Write it first.");
    manager.storage("visit").insert(good);
    assertThatThrownBy(() -> manager.storage("visit").sync(good.with("day_obs", 9), true))
        .hasMessageContaining("there is no day_obs");
  }

  @Test
  void failureOfTheCallersIteratorUndoesEarlierChunks() {
    camera("Halves");
    Iterable<DimensionRecord> records =
        () ->
            LongStream.range(0, 20_000)
                .mapToObj(
                    id -> {
                      if (id == 19_000) {
                        throw new ArithmeticException("the caller's own");
                      }
                      return visit("Halves", id, null);
                    })
                .iterator();
    assertThatThrownBy(() -> manager.storage("visit").insert(records, InsertMode.INSERT))
        .isExactlyInstanceOf(ArithmeticException.class);
    assertThat(queries.count(Query.forRecords("visit").where("instrument = 'Halves'"))).isZero();
  }

  @Test
  void databaseItselfKeepsRecordsAndParents() {
    camera("Guarded");
    assertThatThrownBy(() -> sql("DELETE FROM {}.instrument WHERE name = 'Guarded'"))
        .hasMessageContaining("never deleted");
    assertThatThrownBy(() -> sql("UPDATE {}.day_obs SET id = 2 WHERE instrument = 'Guarded'"))
        .hasMessageContaining("keys never change");
    assertThatThrownBy(() -> sql("INSERT INTO {}.day_obs (instrument, id) VALUES ('Nobody', 1)"))
        .hasMessageContaining("a row of day_obs has no instrument");
  }
}
