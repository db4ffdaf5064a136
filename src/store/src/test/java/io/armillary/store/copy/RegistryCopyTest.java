package io.armillary.store.copy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.error.ConflictException;
import io.armillary.api.error.IntegrityException;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.error.UnavailableException;
import io.armillary.api.query.Query;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.core.definition.Definition;
import io.armillary.core.skymap.RingsKind;
import io.armillary.core.text.TextSource;
import io.armillary.store.change.StaleCursorException;
import io.armillary.store.config.StoreSettings;
import io.armillary.store.fixture.TestDatabase;
import io.armillary.store.fixture.TestRegistry;
import io.armillary.store.index.SkyIndex;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjLongConsumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("nodes")
class RegistryCopyTest {
  private static final String REGIONS = "visit_detector_region";
  private static final Query NEAR =
      Query.forDataIds("plate").where("plate.region OVERLAPS POINT(10, 20)");

  /** The source of the tests that need no registry of their own. */
  private static TestRegistry lab;

  private final String target = TestRegistry.newSchema();

  @BeforeAll
  static void fillLab() {
    lab = TestRegistry.create(TestRegistry.labUniverse(), "sky.index", "cells");
    lab.put("table", "name", "é\t🔭\\");
    List<Object> numbers = List.of(-0.0, Double.MIN_VALUE, 0.1 + 0.2, -Double.MAX_VALUE);
    List<Timespan> spans =
        List.of(
            Timespan.EMPTY,
            new Timespan(Timespan.NO_BEGIN, 5),
            new Timespan(5, Timespan.NO_END),
            new Timespan(1, 2));
    List<String> regions =
        List.of(
            "CIRCLE 10 20 1",
            "POLYGON 9 19 11 19 10 21",
            "RANGE 350 15 -90 90",
            "CIRCLE 200 0 1e-6");
    for (int i = 0; i < regions.size(); i++) {
      lab.put(
          "plate",
          "table",
          "é\t🔭\\",
          "digest",
          Hash.of(new byte[] {0, -1, (byte) i}),
          "order",
          i,
          "xmin",
          numbers.get(i),
          "select",
          "\\N\n".repeat(i),
          "Select",
          i > 1,
          "timespan",
          spans.get(i),
          "region",
          Region.fromPos(regions.get(i)));
    }
    lab.put(
        "plate", "table", "é\t🔭\\", "digest", Hash.of(new byte[] {9}), "order", Long.MIN_VALUE);
    lab.sql("INSERT INTO {}.\"user\" (id) SELECT generate_series(1, 40001)");
    lab.put("scan", "table", "é\t🔭\\", "id", 1, "user", 40001);
  }

  @AfterAll
  static void closeLab() {
    lab.close();
  }

  private static StoreSettings settings(String schema, @Nullable String skyIndex) {
    Map<String, String> given = new HashMap<>(Map.of("armillary.db.url", TestDatabase.url()));
    given.put("armillary.db.schema", schema);
    given.put("armillary.sky.index", skyIndex);
    return new StoreSettings(given::get);
  }

  private CopyReport copy(String source) {
    return copy(source, (step, rows) -> {});
  }

  private CopyReport copy(String source, ObjLongConsumer<String> progress) {
    return RegistryCopy.run(
        settings(source, null), settings(target, TestDatabase.skyIndex()), progress);
  }

  private static void assertSameRecords(TestRegistry copy, TestRegistry source) {
    for (DimensionElement element : source.universe().elements()) {
      if (element.hasOwnTable()) {
        assertThat(records(copy, element)).as(element.name()).isEqualTo(records(source, element));
      }
    }
    assertThat(copy.store.diagnostics().check()).isEmpty();
  }

  private static Set<List<Object>> records(TestRegistry registry, DimensionElement element) {
    return registry.list(Query.forRecords(element.name())).stream()
        .map(row -> element.recordType().names().stream().map(row::get).toList())
        .collect(Collectors.toSet());
  }

  private void assertNoTarget() {
    assertThat(TestDatabase.sql("SELECT to_regnamespace('" + target + "')")).isNull();
  }

  private static Definition skyMap(String name, int rings) {
    return Definition.read(
        TextSource.of(
            "{skymap: %s, kind: rings, rings: %d, pixel_scale_arcsec: 60, tract_overlap_arcmin: 1, patch_pixels: 4000, patch_border_pixels: 0}"
                .formatted(name, rings)));
  }

  private static void define(TestRegistry node, Definition definition) {
    node.store
        .definitions()
        .save(
            definition,
            definition.create(node.universe(), List.of(new RingsKind())),
            InsertMode.REPLACE,
            node::storage);
  }

  private static void observe(TestRegistry registry, long visit) {
    registry.storage("visit").sync(registry.visit("Cam", visit, null), false);
    registry.put(
        REGIONS,
        "instrument",
        "Cam",
        "visit",
        visit,
        "detector",
        0,
        "region",
        Region.fromPos("CIRCLE 10 20 1"));
  }

  private static String partitions(TestRegistry registry) {
    return registry.sql(
        "SELECT string_agg(pg_get_expr(relpartbound, oid), '; ' ORDER BY relname) FROM pg_class WHERE relkind = 'r' AND relnamespace = '{}'::regnamespace");
  }

  @Test
  void copyHasEveryValueAndGroupKeyButRefusesTheSourcesCursor() {
    lab.sql("SELECT nextval(pg_get_serial_sequence('{}.armillary_group', 'id'))");
    long key = lab.store.groups().save(lab.universe().group(List.of("plate")));
    String cursor = lab.store.feed().now();
    CopyReport report = copy(lab.schema());
    assertThat(report.records())
        .containsEntry("plate", 5L)
        .containsEntry("user", 40_001L)
        .containsEntry("tile", 0L);
    assertThat(report.groups()).isEqualTo(1);
    try (TestRegistry copy = new TestRegistry(target, TestRegistry.labUniverse())) {
      assertSameRecords(copy, lab);
      assertThat(copy.store.diagnostics().skyIndex()).isEqualTo(TestDatabase.skyIndex());
      assertThat(copy.column(NEAR, "plate"))
          .hasSize(3)
          .hasSameElementsAs(lab.column(NEAR, "plate"));
      assertThat(copy.store.groups().load(key).names()).contains("plate");
      assertThat(copy.store.groups().save(copy.universe().group(List.of("scan"))))
          .isEqualTo(key + 1);
      assertThatThrownBy(() -> copy.store.feed().read(cursor, Set.of(), 10))
          .isInstanceOf(StaleCursorException.class);
      assertThatThrownBy(() -> copy.put("scan", "table", "absent", "id", 1, "user", 1))
          .isInstanceOf(IntegrityException.class);
    }
    assertThatThrownBy(() -> copy(lab.schema()))
        .isInstanceOf(ConflictException.class)
        .hasMessageContaining("holds a registry already");
  }

  @Test
  void copyHasThePartitionsAndDefinitionsOfOneSnapshot() {
    try (TestRegistry source = TestRegistry.create(null)) {
      source.camera("Cam");
      source.put("detector", "instrument", "Cam", "id", 0);
      observe(source, -5);
      observe(source, 150);
      source.store.registrar().partition(source.universe().element(REGIONS), 100);
      observe(source, 420);
      define(source, skyMap("m", 3));

      AtomicLong late = new AtomicLong(420);
      CopyReport report =
          copy(source.schema(), (step, rows) -> observe(source, late.incrementAndGet()));
      assertThat(report.records()).containsEntry("visit", 3L).containsEntry(REGIONS, 3L);
      assertThat(report.partitioned()).containsExactly(REGIONS);
      try (TestRegistry copy = new TestRegistry(target, null)) {
        LongStream.rangeClosed(421, late.get()).forEach(visit -> observe(copy, visit));
        observe(source, 1000);
        observe(copy, 1000);
        assertSameRecords(copy, source);
        assertThat(partitions(copy))
            .contains("(MINVALUE) TO ('200')", "('1000')")
            .isEqualTo(partitions(source));
        assertThat(copy.store.definitions().find("skymap", "m").map(Definition::json))
            .contains(skyMap("m", 3).json());
      }
    }
  }

  @Test
  void copyOfALayerHoldsWhatTheLayerServesAndNeedsNoBase() {
    try (TestRegistry base = TestRegistry.create(null);
        TestRegistry layer = TestRegistry.create(null, "db.base.schema", base.schema())) {
      layer.put("instrument", "name", "Cam", "visit_max", 1);
      base.camera("Cam");
      layer.put("day_obs", "instrument", "Cam", "id", 2);
      define(layer, skyMap("both", 3));
      define(base, skyMap("both", 4));
      define(base, skyMap("lower", 5));
      CopyReport report = copy(layer.schema());
      assertThat(report.base()).contains(base.schema());
      assertThat(report.otherSchemas()).contains(lab.schema()).doesNotContain(base.schema());
      assertThat(report.records()).containsEntry("instrument", 1L).containsEntry("day_obs", 2L);
      try (TestRegistry copy = new TestRegistry(target, null)) {
        assertSameRecords(copy, layer);
        assertThat(copy.store.catalog().base()).isEmpty();
        assertThat(
                Stream.of("both", "lower")
                    .map(
                        name -> copy.store.definitions().find("skymap", name).orElseThrow().json()))
            .containsExactly(skyMap("both", 3).json(), skyMap("lower", 5).json());
      }
    }
  }

  @Test
  void sourceKeepsItsSchemaVersionAndANewerOneIsRefused() {
    // A Butler stores nulls in fields that its universe requires.
    String butlers =
        "{namespace: daf_butler, version: 1, elements: {user: {keys: [{name: id, type: int}], metadata: [{name: cell, type: int, nullable: false}]}}}";
    try (TestRegistry old = TestRegistry.create(butlers, "schema.version", "1.0.0")) {
      old.put("user", "id", 7);
      old.sql("UPDATE {}.armillary_attribute SET value = '1.2.0' WHERE value = '1.0.0'");
      assertThatThrownBy(() -> copy(old.schema()))
          .hasMessageStartingWith("Cannot copy a registry of schema version 1.2.0");
      old.sql("UPDATE {}.armillary_attribute SET value = '1.0.0' WHERE value = '1.2.0'");
      assertThat(copy(old.schema()).records()).containsEntry("user", 1L);
      String version = "SELECT value FROM %s.armillary_attribute WHERE name LIKE 'version:%%'";
      assertThat(TestDatabase.sql(version.formatted(old.schema()))).isEqualTo("1.0.0");
      assertThat(TestDatabase.sql(version.formatted(target))).isEqualTo("1.1.0");
    }
  }

  @Test
  void registryThatLacksTablesOfItsVersionIsToldSoAndIsMendedByACopy() {
    try (TestRegistry damaged = TestRegistry.create(TestRegistry.labUniverse())) {
      damaged.put("user", "id", 7);
      damaged.sql("DROP TABLE {}.armillary_job_chunk, {}.armillary_job");
      assertThatThrownBy(() -> damaged.store.jobs().list(null, Set.of(), Instant.EPOCH, 1))
          .hasMessageContaining("lacks armillary_job or armillary_job_chunk")
          .hasMessageNotContaining("migrate");
      damaged.sql("DROP TABLE {}.armillary_definition");
      assertThatThrownBy(() -> new TestRegistry(damaged.schema(), null))
          .hasMessageContaining("lacks armillary_definition, which its schema version, 1.1.0, has");
      copy(damaged.schema());
    }
    try (TestRegistry mended = new TestRegistry(target, null)) {
      assertThat(mended.count(Query.forRecords("user"))).isEqualTo(1);
      assertThat(mended.store.jobs().list(null, Set.of(), Instant.EPOCH, 1)).isEmpty();
    }
  }

  @Test
  void lostConnectionLeavesNothingAndASecondTryWorks() {
    assertThatThrownBy(
            () ->
                copy(
                    lab.schema(),
                    (step, rows) -> {
                      if (step.equals("user")) {
                        TestDatabase.sql(
                            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE query LIKE 'COPY \""
                                + target
                                + "\"%'");
                      }
                    }))
        .isInstanceOf(UnavailableException.class);
    assertNoTarget();
    assertThat(copy(lab.schema()).records()).containsEntry("user", 40_001L);
  }

  /** The damage is done inside the copy's own transaction, as it indexes the table of scans. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "UPDATE {}.plate SET _xmin = 0 WHERE \"order\" = 0 | Its 5 rows of plate differ from the source's 5.",
        "UPDATE {}.plate SET \"select\" = NULL WHERE \"select\" = '' | Its 5 rows of plate differ",
        "INSERT INTO {}.\"user\" (id) VALUES (0) | Its 40002 rows of user differ from the source's 40001.",
        "UPDATE {}.plate SET {entry} = NULL WHERE \"order\" = 1 | The sky index disagrees with the regions of 1 records",
        "UPDATE {}.armillary_attribute SET value = concat(value, '#') WHERE name = 'universe' | Its universe differs"
      })
  void copyThatDiffersIsNotKept(String damage, String message) {
    String entry = SkyIndex.offline(TestDatabase.skyIndex()).column();
    TestDatabase.sql(
        """
        CREATE FUNCTION public.{}() RETURNS event_trigger LANGUAGE plpgsql AS $$ BEGIN
          IF current_query() LIKE 'ALTER TABLE "{}"."scan" ADD PRIMARY KEY%' THEN {damage}; END IF;
        END $$;
        CREATE EVENT TRIGGER {} ON ddl_command_end EXECUTE FUNCTION public.{}()"""
            .replace("{damage}", damage)
            .replace("{entry}", entry)
            .replace("{}", target));
    try {
      assertThatThrownBy(() -> copy(lab.schema()))
          .hasMessageContainingAll("Cannot verify the copy", message);
    } finally {
      TestDatabase.sql("DROP EVENT TRIGGER " + target);
    }
    assertNoTarget();
  }

  @Test
  void schemaWithoutARegistryIsRefusedWithTheNamesOfThoseThatHaveOne() {
    assertThatThrownBy(() -> copy("absent"))
        .isInstanceOf(NotFoundException.class)
        .hasMessageContaining(lab.schema());
    assertNoTarget();
  }
}
