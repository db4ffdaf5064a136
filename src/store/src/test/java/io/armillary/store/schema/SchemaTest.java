package io.armillary.store.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.query.Query;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.store.fixture.Races;
import io.armillary.store.fixture.TestRegistry;
import io.armillary.store.table.Catalog;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A universe unlike the standard one, and the making, checking and upgrading of schemas. */
@Tag("nodes")
class SchemaTest {
  private static final String NEW_FIELD = "{name: secret, type: bool}, {name: age, type: int}";

  private static TestRegistry registry;

  @BeforeAll
  static void create() {
    registry = TestRegistry.create(lab());
  }

  @AfterAll
  static void close() {
    registry.close();
  }

  private static String lab() {
    return TestRegistry.labUniverse();
  }

  /** Opens another schema of the same database, as a starting node does. */
  private static Catalog open(String schema, String universe, String... flags) {
    try (TestRegistry node =
        new TestRegistry(
            schema,
            universe,
            Stream.of(flags).flatMap(flag -> Stream.of(flag, "true")).toArray(String[]::new))) {
      return node.store.catalog();
    }
  }

  @Test
  void hashKeysAndNamesThatSqlReservesRoundTrip() {
    registry.put("table", "name", "'; --");
    DimensionRecord plate =
        registry.put(
            "plate",
            "table",
            "'; --",
            "digest",
            Hash.fromHex("00ff5c27"),
            "order",
            Long.MIN_VALUE,
            "xmin",
            Double.NaN,
            "select",
            "\"{a,b}\" \\ 🔭",
            "Select",
            true,
            "timespan",
            Timespan.UNBOUNDED,
            "region",
            Region.box(1, 2, 3, 4));
    assertThat(registry.stored(plate)).contains(plate);
    DimensionRecord changed =
        plate
            .with("xmin", -0.0)
            .with("timespan", new Timespan(-5, Timespan.NO_END))
            .with("region", null);
    assertThat(((SyncOutcome.Updated) registry.storage("plate").sync(changed, true)).oldValues())
        .containsOnlyKeys("xmin", "timespan", "region");
    assertThat(registry.stored(plate)).contains(changed);
    assertThat(
            registry
                .list(Query.forRecords("plate").where("table = '''; --' AND plate = '00ff5c27'"))
                .get(0)
                .record())
        .isEqualTo(changed);
    assertThatThrownBy(() -> registry.storage("plate").insert(plate.with("order", 1)))
        .hasMessageStartingWith("Cannot write " + plate + ": a record with that key");
  }

  @Test
  void twoTemporalFamiliesAreJoinedOnOverlap() {
    registry.put("table", "name", "times");
    registry.put("user", "id", 9, "secret", false);
    registry.put(
        "plate", "table", "times", "digest", Hash.fromHex("01"), "timespan", new Timespan(10, 20));
    List<Timespan> spans =
        Arrays.asList(
            new Timespan(0, 10),
            new Timespan(0, 11),
            new Timespan(19, 30),
            new Timespan(20, 30),
            Timespan.EMPTY,
            null,
            Timespan.UNBOUNDED);
    IntStream.range(0, spans.size())
        .forEach(
            id ->
                registry.put(
                    "scan", "table", "times", "id", id, "user", 9, "timespan", spans.get(id)));
    assertThat(
            registry.column(
                Query.forDataIds("plate", "scan").where("table = 'times'").orderBy("scan"), "scan"))
        .containsExactly(1L, 2L, 6L);
  }

  @Test
  void elementMayRequireSkyPixels() {
    registry.put("tile", "hp3", 21, "id", 1);
    registry.put("tile", "hp3", 500, "id", 2);
    assertThat(registry.column(Query.forDataIds("tile", "hp2").where("hp2 = 5"), "tile"))
        .containsExactly(1L);
    assertThat(registry.column(Query.forDataIds("tile", "hp2").orderBy("tile"), "hp2"))
        .containsExactly(5L, 125L);
  }

  @Test
  void checkFindsOrphansAndAStaleIndex() {
    registry.put("table", "name", "damage");
    DimensionRecord plate =
        registry.put(
            "plate",
            "table",
            "damage",
            "digest",
            Hash.fromHex("02"),
            "region",
            Region.box(1, 2, 3, 4));
    assertThat(registry.store.diagnostics().check()).isEmpty();
    String unguarded = "DO $$ BEGIN SET LOCAL session_replication_role = replica; %s; END $$";
    registry.sql(
        unguarded.formatted(
            "UPDATE {}.plate SET region = NULL WHERE \"table\" = 'damage'; INSERT INTO {}.scan (\"table\", id, \"user\") VALUES ('damage', 1, 77)"));
    List<String> problems = registry.store.diagnostics().check();
    registry.storage("plate").sync(plate, true);
    registry.sql(unguarded.formatted("DELETE FROM {}.scan WHERE \"user\" = 77"));
    assertThat(problems)
        .containsExactly(
            "The sky index disagrees with the regions of 1 records, such as plate {table: damage, plate: 02}.",
            "Records of scan have no user, such as {\"user\":77}.");
  }

  @Test
  void tablesChangedByHandAreRefusedButAnAddedIndexIsNot() {
    open("edited", lab());
    registry.sql("CREATE INDEX ON edited.plate (\"select\")");
    assertThat(open("edited", null).universe().namespace()).isEqualTo("lab");
    Map<String, String> changes =
        Map.of(
            "ADD extra int",
            "DROP extra",
            "ALTER \"user\" DROP NOT NULL",
            "ALTER \"user\" SET NOT NULL",
            "DISABLE TRIGGER check_parents_on_insert",
            "ENABLE TRIGGER check_parents_on_insert",
            "DROP CONSTRAINT scan_pkey",
            "ADD PRIMARY KEY (\"table\", id)");
    for (Map.Entry<String, String> change : changes.entrySet()) {
      registry.sql("ALTER TABLE edited.scan " + change.getKey());
      assertThatThrownBy(() -> open("edited", null))
          .isExactlyInstanceOf(IncompatibleVersionException.class)
          .hasMessageContaining("of scan were changed by hand");
      registry.sql("ALTER TABLE edited.scan " + change.getValue());
    }
    assertThat(open("edited", null).ownTables()).hasSize(5);
  }

  @Test
  void registryOfANewerReleaseIsRefusedUntouched() {
    open("newer", lab());
    registry.sql(
        "UPDATE newer.armillary_attribute SET value = '1.2.0' WHERE name LIKE 'version:%'");
    assertThatThrownBy(
            () -> open("newer", lab().replace("{name: secret, type: bool}", NEW_FIELD), "upgrade"))
        .hasMessageStartingWith("Cannot write a registry of schema version 1.2.0");
    assertThatThrownBy(() -> registry.sql("SELECT age FROM newer.\"user\""))
        .hasMessageContaining("does not exist");
  }

  @Test
  void upgradeAddsElementsAndNullableFieldsAndKeepsRecords() {
    open("grown", lab());
    registry.sql("INSERT INTO grown.\"user\" VALUES (1, true)");
    String larger =
        lab()
            .replace("{name: secret, type: bool}", NEW_FIELD)
            .replace(
                "elements:\n",
                "elements:\n  note: {requires: [user], keys: [{name: id, type: int}]}\n");
    assertThatThrownBy(() -> open("grown", larger))
        .hasMessageContaining("user.age is new; note is new")
        .hasMessageContaining("--upgrade");
    open("grown", larger, "upgrade");
    assertThat(open("grown", null).universe().element("user").recordType().names())
        .containsExactly("id", "secret", "age");
    registry.sql("INSERT INTO grown.note VALUES (1, 1)");
    assertThatThrownBy(() -> registry.sql("INSERT INTO grown.note VALUES (2, 1)"))
        .hasMessageContaining("has no user");
    assertThatThrownBy(
            () ->
                open(
                    "grown",
                    larger.replace("name: age, type: int", "name: age, type: float"),
                    "upgrade"))
        .hasMessageContaining("user.age changed from int to float");
  }

  @Test
  void failedUpgradeChangesNothing() {
    open("blocked", lab());
    registry.sql("CREATE TABLE blocked.note (id int)");
    String larger =
        lab()
            .replace("{name: secret, type: bool}", NEW_FIELD)
            .replace("elements:\n", "elements:\n  note: {keys: [{name: id, type: int}]}\n");
    assertThatThrownBy(() -> open("blocked", larger, "upgrade"))
        .hasMessageContaining("already exists");
    assertThat(open("blocked", null).universe().element("user").recordType().names())
        .containsExactly("id", "secret");
  }

  @Test
  void nodesThatStartTogetherMakeOneSchema() {
    assertThat(Races.together(3, i -> open("crowded", lab()).ownTables().size()))
        .containsExactly(5, 5, 5);
    assertThatThrownBy(() -> open("absent", null, "read.only"))
        .hasMessageContaining("holds no registry");
  }
}
