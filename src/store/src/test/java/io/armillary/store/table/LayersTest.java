package io.armillary.store.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.ConflictException;
import io.armillary.api.error.IntegrityException;
import io.armillary.api.query.Query;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.storage.WriteCounts;
import io.armillary.api.value.Region;
import io.armillary.store.fixture.Races;
import io.armillary.store.fixture.TestDatabase;
import io.armillary.store.fixture.TestRegistry;
import io.armillary.store.sql.Cancellation;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A writable registry over another, which its user may only read. */
@Tag("nodes")
class LayersTest {
  private static TestRegistry base;
  private static TestRegistry layer;

  @BeforeAll
  static void create() {
    base = TestRegistry.create(null);
    base.camera("C");
    base.storage("visit").insert(base.visit("C", 1, Region.box(10, 11, 0, 1)).with("name", "one"));
    String team = TestRegistry.newSchema();
    String url = TestDatabase.createUser(team);
    base.sql(
        "CREATE SCHEMA TEAM AUTHORIZATION TEAM; GRANT USAGE ON SCHEMA {} TO TEAM; GRANT SELECT ON ALL TABLES IN SCHEMA {} TO TEAM"
            .replace("TEAM", team));
    layer = new TestRegistry(team, null, "db.url", url, "db.base.schema", base.schema());
  }

  @AfterAll
  static void close() {
    layer.close();
    base.close();
  }

  @Test
  void layerSeesTheUnionAndTheBaseSeesOnlyItself() {
    DimensionElement tract = layer.universe().element("tract");
    assertThat(layer.store.registrar().holds(tract)).isFalse();
    layer.put("skymap", "name", "mine");
    layer.put("tract", "skymap", "mine", "id", 0, "region", Region.box(10.5, 21, 0, 1));
    layer.storage("visit").insert(layer.visit("C", 2, Region.box(20, 21, 0, 1)));
    assertThat(layer.store.registrar().holds(tract)).isTrue();

    Query pairs = Query.forDataIds("visit", "tract").where("instrument = 'C'").orderBy("visit");
    assertThat(layer.column(pairs, "visit")).containsExactly(1L, 2L);
    assertThat(base.count(pairs)).isZero();
    List<String> exported = new ArrayList<>();
    layer
        .store
        .exporter(layer.engine)
        .forEachRecord(
            layer.bind(pairs),
            new Cancellation(),
            record -> exported.add(record.element() + " " + record.key()));
    assertThat(exported)
        .containsExactly(
            "instrument [C]",
            "skymap [mine]",
            "day_obs [C, 1]",
            "physical_filter [C, f]",
            "tract [mine, 0]",
            "visit [C, 1]",
            "visit [C, 2]");
    assertThatThrownBy(
            () -> layer.storage("visit").insert(layer.visit("C", 3, null).with("day_obs", 9)))
        .hasMessageContaining("there is no day_obs");
  }

  @Test
  void registeringAnElementMakesTheLayerHoldIt() {
    DimensionElement group = layer.universe().element("group");
    assertThat(layer.store.registrar().holds(group)).isFalse();
    layer.store.registrar().register(group);
    assertThat(layer.store.registrar().holds(group)).isTrue();
    assertThat(base.store.registrar().holds(group)).isTrue();
  }

  @Test
  void keyOfTheBaseCannotBeTakenAgainOrOverwritten() {
    DimensionRecordStorage visits = layer.storage("visit");
    DimensionRecord same = layer.stored(layer.visit("C", 1, null)).orElseThrow();
    DimensionRecord other = same.with("seq_num", 5);
    assertThat(visits.sync(same)).isEqualTo(new SyncOutcome.Unchanged());
    assertThat(visits.insert(List.of(same), InsertMode.REPLACE))
        .isEqualTo(new WriteCounts(0, 0, 1));
    assertThat(visits.insert(List.of(other), InsertMode.SKIP_EXISTING))
        .isEqualTo(new WriteCounts(0, 0, 1));
    assertThatThrownBy(() -> visits.insert(same)).isExactlyInstanceOf(IntegrityException.class);
    assertThatThrownBy(() -> visits.insert(List.of(other), InsertMode.REPLACE))
        .hasMessageContaining("the base has a record with that key");
    assertThatThrownBy(() -> visits.sync(other, true))
        .isExactlyInstanceOf(ConflictException.class)
        .hasMessageContaining("seq_num is null, not 5");
    assertThatThrownBy(() -> visits.insert(same.with("id", 77)))
        .hasMessageContaining("in the base has the same name");
    assertThat(layer.sql("SELECT count(*) FROM {}.visit WHERE id IN (1, 77)")).isEqualTo("0");
  }

  @Test
  void baseWinsAKeyThatItGainsAndCheckReportsADifference() {
    for (int id = 1; id <= 3; id++) {
      layer.put("detector", "instrument", "C", "id", id, "full_name", "L" + id);
    }
    assertThat(layer.storage("detector").recordCache().orElseThrow()).hasSize(3);
    base.put("detector", "instrument", "C", "id", 1, "full_name", "L1");
    assertThat(layer.store.diagnostics().check()).isEmpty();

    base.put("detector", "instrument", "C", "id", 2, "full_name", "B2");
    base.put("detector", "instrument", "C", "id", 4, "full_name", "L3");
    assertThat(layer.column(Query.forRecords("detector").orderBy("id"), "full_name"))
        .containsExactly("L1", "B2", "L3", "L3");
    Races.await(
        "the cache follows the base",
        () -> layer.storage("detector").recordCache().orElseThrow().size() == 4);
    assertThat(
            layer
                .storage("detector")
                .recordCache()
                .orElseThrow()
                .get(List.of("C", 2L))
                .get("full_name"))
        .isEqualTo("B2");
    assertThat(layer.store.diagnostics().check())
        .containsExactly(
            "Different records of the base hide 1 of the layer's, such as detector {instrument: C, detector: 2}.",
            "Other records of the base have the full_name of 1 of the layer's, such as detector {instrument: C, detector: 3}.");
  }

  @Test
  void layerMayAddElementsAndFieldsToItsBase() {
    String small =
        "{namespace: lab, version: 1, elements: {site: {keys: [{name: id, type: int}]}}}";
    String large =
        small.replace(
            "}]}}}",
            "}], metadata: [{name: note, type: string}]}, dome: {requires: [site], keys: [{name: id, type: int}]}}}");
    try (TestRegistry under = TestRegistry.create(small);
        TestRegistry over = TestRegistry.create(large, "db.base.schema", under.schema())) {
      under.put("site", "id", 1);
      over.put("site", "id", 2, "note", "new");
      over.put("dome", "site", 1, "id", 5);
      assertThat(over.column(Query.forRecords("site").orderBy("id"), "note"))
          .containsExactly(null, "new");
      assertThatThrownBy(() -> TestRegistry.create(null, "db.base.schema", over.schema()))
          .hasMessageContaining("it is itself a layer");
      assertThatThrownBy(() -> TestRegistry.create(small, "db.base.schema", base.schema()))
          .hasMessageContaining("does not fit");
      assertThatThrownBy(() -> TestRegistry.create(null, "db.base.schema", "absent"))
          .hasMessageContaining("holds no registry");
      assertThatThrownBy(
              () -> new TestRegistry(under.schema(), null, "db.base.schema", base.schema()))
          .hasMessageContaining("made with no base");
    }
  }
}
