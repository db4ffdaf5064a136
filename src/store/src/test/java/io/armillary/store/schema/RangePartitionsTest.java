package io.armillary.store.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.IntegrityException;
import io.armillary.api.query.Query;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.store.fixture.TestRegistry;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("nodes")
class RangePartitionsTest {
  private static final String REGIONS = "visit_detector_region";

  private final TestRegistry registry = TestRegistry.create(null);

  @BeforeEach
  void commission() {
    registry.camera("Cam");
    registry.put("detector", "instrument", "Cam", "id", 0);
  }

  @AfterEach
  void close() {
    registry.close();
  }

  private DimensionRecord region(long visit, double ra) {
    return registry.record(
        REGIONS,
        "instrument",
        "Cam",
        "visit",
        visit,
        "detector",
        0,
        "region",
        Region.circle(SkyPoint.of(ra, 0), 1));
  }

  private void observe(long visit, InsertMode mode) {
    registry.transactions.call(
        () -> {
          registry.storage("visit").insert(List.of(registry.visit("Cam", visit, null)), mode);
          return registry.storage(REGIONS).insert(List.of(region(visit, 10)), mode);
        });
  }

  private void partition(String element, long width) {
    registry.store.registrar().partition(registry.universe().element(element), width);
  }

  private String rowsByPartition() {
    return registry.sql(
        "SELECT string_agg(n::text, ' ' ORDER BY low) FROM (SELECT min(visit) low, count(*) n FROM {}.visit_detector_region GROUP BY tableoid) t");
  }

  @Test
  void storedRowsStayAndNewVisitsBringTheirPartitions() {
    observe(5, InsertMode.INSERT);
    observe(150, InsertMode.INSERT);
    partition(REGIONS, 100);
    partition(REGIONS, 100);
    observe(199, InsertMode.INSERT);
    observe(200, InsertMode.SYNC);
    observe(299, InsertMode.SKIP_EXISTING);
    observe(Long.MAX_VALUE, InsertMode.REPLACE);
    registry.storage(REGIONS).insert(List.of(region(200, 50)), InsertMode.REPLACE);
    assertThat(rowsByPartition()).isEqualTo("3 2 1");
    try (TestRegistry reopened = new TestRegistry(registry.schema(), null)) {
      assertThat(
              reopened.column(
                  Query.forRecords(REGIONS)
                      .where(REGIONS + ".region OVERLAPS POINT(10, 0)")
                      .orderBy("visit"),
                  "visit"))
          .containsExactly(5L, 150L, 199L, 299L, Long.MAX_VALUE);
      assertThat(reopened.store.diagnostics().check()).isEmpty();
    }
  }

  @Test
  void newRegistryIsPartitionedFromItsFirstVisitByRacingWriters() {
    partition(REGIONS, 100);
    LongStream.of(Long.MIN_VALUE, -1, 0, 1, 2, 3, 100, 101)
        .parallel()
        .forEach(visit -> observe(visit, InsertMode.INSERT));
    assertThat(rowsByPartition()).isEqualTo("1 1 4 2");
  }

  @Test
  void rulesOfRecordsStillHold() {
    partition(REGIONS, 100);
    observe(1, InsertMode.INSERT);
    for (long missing : List.of(2L, 700L)) {
      assertThatThrownBy(
              () ->
                  registry.storage(REGIONS).insert(List.of(region(missing, 0)), InsertMode.INSERT))
          .isInstanceOf(IntegrityException.class)
          .hasMessageContaining("there is no visit");
    }
    assertThatThrownBy(
            () -> registry.storage(REGIONS).insert(List.of(region(1, 0)), InsertMode.INSERT))
        .hasMessageContaining("exists already");
    for (String table : List.of(REGIONS, "_" + REGIONS + "_0")) {
      assertThatThrownBy(() -> registry.sql("DELETE FROM {}." + table))
          .hasMessageContaining("never deleted");
    }
  }

  @Test
  void whatCannotBePartitionedIsRefusedByName() {
    assertThatThrownBy(() -> partition("visit", 10))
        .hasMessageContaining("integer key of a parent");
    assertThatThrownBy(() -> partition("htm7", 10)).hasMessageContaining("integer key of a parent");
    assertThatThrownBy(() -> partition(REGIONS, 0)).hasMessageContaining("1 or more");
    registry.sql("CREATE VIEW {}.mine AS SELECT * FROM {}.patch");
    assertThatThrownBy(() -> partition("patch", 10)).hasMessageContaining("mine");
    partition(REGIONS, 100);
    assertThatThrownBy(() -> partition(REGIONS, 10)).hasMessageContaining("with the width 100");
  }
}
