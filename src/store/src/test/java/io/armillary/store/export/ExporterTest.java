package io.armillary.store.export;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.query.Query;
import io.armillary.api.storage.InsertMode;
import io.armillary.store.fixture.TestDatabase;
import io.armillary.store.fixture.TestRegistry;
import io.armillary.store.sql.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ExporterTest {
  @Test
  void exportByQueryHasParentsAndWhatIsPopulatedAndNeedsNoRightToWrite() {
    try (TestRegistry registry = TestRegistry.create(null)) {
      registry.camera("C");
      registry.camera("Other");
      registry.put("group", "instrument", "C", "name", "g");
      registry.put("day_obs", "instrument", "C", "id", 2);
      // More keys than one set holds in memory.
      int visits = 30_000;
      registry
          .storage("visit")
          .insert(
              LongStream.range(0, visits + 5)
                  .mapToObj(id -> registry.visit("C", id, null))
                  .toList(),
              InsertMode.INSERT);
      for (int id : new int[] {7, visits + 1}) {
        registry.put(
            "exposure",
            "instrument",
            "C",
            "id",
            id,
            "physical_filter",
            "f",
            "group",
            "g",
            "day_obs",
            2);
        registry.put("visit_definition", "instrument", "C", "exposure", id, "visit", id);
      }
      List<DimensionRecord> exported = new ArrayList<>();
      try (TestRegistry standby =
          new TestRegistry(
              registry.schema(),
              null,
              "db.url",
              TestDatabase.url() + "&options=-c%20default_transaction_read_only=on")) {
        standby
            .store
            .exporter(standby.engine)
            .forEachRecord(
                standby.bind(
                    Query.forDataIds("visit").where("instrument = 'C' AND visit < " + visits)),
                new Cancellation(),
                exported::add);
      }
      Map<Boolean, List<DimensionRecord>> isVisit =
          exported.stream()
              .collect(
                  Collectors.partitioningBy(record -> record.element().name().equals("visit")));
      assertThat(isVisit.get(true).stream().map(visit -> visit.get("id")).toList())
          .isEqualTo(LongStream.range(0, visits).boxed().toList());
      assertThat(isVisit.get(false).stream().map(record -> record.element() + " " + record.key()))
          .containsExactly(
              "instrument [C]",
              "day_obs [C, 1]",
              "day_obs [C, 2]",
              "group [C, g]",
              "physical_filter [C, f]",
              "exposure [C, 7]",
              "visit_definition [C, 7, 7]");
    }
  }
}
