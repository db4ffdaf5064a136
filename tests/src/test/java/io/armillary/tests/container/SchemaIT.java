package io.armillary.tests.container;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.Resources;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.query.Query;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.ejb.config.Settings;
import io.armillary.ejb.entity.Mapping;
import io.armillary.ejb.schema.SchemaInstaller;
import io.armillary.ejb.service.Diagnostics;
import io.armillary.ejb.table.Catalog;
import io.armillary.tests.process.Product;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;

/** A universe unlike the standard one, and the making, checking and upgrading of schemas. */
public class SchemaIT extends InContainer {
  private static final String NEW_FIELD = "{name: secret, type: bool}, {name: age, type: int}";

  @Inject private Diagnostics diagnostics;

  @Deployment
  public static WebArchive deployment() throws Exception {
    Path universe = Files.writeString(Product.temporaryFolder().resolve("lab.yaml"), lab());
    return Deployments.of(
            SchemaIT.class,
            Deployments.embedded(),
            Map.of("armillary.universe", universe.toString()),
            HidingKind.class)
        .addAsResource(SchemaIT.class.getPackage(), "lab.yaml");
  }

  private static String lab() throws IOException {
    return Resources.toString(Resources.getResource(SchemaIT.class, "lab.yaml"), UTF_8);
  }

  /** Opens another schema of the same database, as a starting node does. */
  private Catalog open(String schema, String universe, String... flags) throws IOException {
    Map<String, String> settings = new HashMap<>(Map.of("armillary.db.schema", schema));
    Stream.of(flags).forEach(flag -> settings.put("armillary." + flag, "true"));
    Path file = Files.createTempFile("universe", ".yaml");
    if (universe != null) {
      settings.put("armillary.universe", Files.writeString(file, universe).toString());
    }
    try (Mapping fixed = Mapping.ofFixedTables(registry.database().primary(), schema)) {
      return registry
          .database()
          .call(
              link ->
                  new SchemaInstaller(link, fixed, new Settings(settings::get), known -> {}).open())
          .catalog();
    } finally {
      Files.delete(file);
    }
  }

  @Test
  void hashKeysAndNamesThatSqlReservesRoundTrip() {
    put("table", "name", "'; --");
    DimensionRecord plate =
        put(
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
    assertThat(stored(plate)).contains(plate);
    DimensionRecord changed =
        plate
            .with("xmin", -0.0)
            .with("timespan", new Timespan(-5, Timespan.NO_END))
            .with("region", null);
    assertThat(((SyncOutcome.Updated) manager.storage("plate").sync(changed, true)).oldValues())
        .containsOnlyKeys("xmin", "timespan", "region");
    assertThat(stored(plate)).contains(changed);
    assertThat(
            queries
                .list(Query.forRecords("plate").where("table = '''; --' AND plate = '00ff5c27'"))
                .get(0)
                .record())
        .isEqualTo(changed);
    assertThatThrownBy(() -> manager.storage("plate").insert(plate.with("order", 1)))
        .hasMessageStartingWith("Cannot write " + plate + ": a record with that key");
  }

  @Test
  void deployersStorageKindShapesFetchesAndQueries() {
    put("table", "name", "kinds");
    for (int id = 1; id <= 2; id++) {
      put("user", "id", id, "secret", id == 2);
      put("scan", "table", "kinds", "id", id, "user", id);
    }
    assertThat(stored(record("user", "id", 1))).isPresent();
    assertThat(stored(record("user", "id", 2))).isEmpty();
    assertThat(manager.storage("user").recordCache()).isPresent();
    assertThat(column(Query.forDataIds("scan").where("table = 'kinds'"), "scan"))
        .containsExactly(1L);
  }

  @Test
  void twoTemporalFamiliesAreJoinedOnOverlap() {
    put("table", "name", "times");
    put("user", "id", 9, "secret", false);
    put("plate", "table", "times", "digest", Hash.fromHex("01"), "timespan", new Timespan(10, 20));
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
            id -> put("scan", "table", "times", "id", id, "user", 9, "timespan", spans.get(id)));
    assertThat(
            column(
                Query.forDataIds("plate", "scan").where("table = 'times'").orderBy("scan"), "scan"))
        .containsExactly(1L, 2L, 6L);
  }

  @Test
  void elementMayRequireSkyPixels() {
    put("tile", "hp3", 21, "id", 1);
    put("tile", "hp3", 500, "id", 2);
    assertThat(column(Query.forDataIds("tile", "hp2").where("hp2 = 5"), "tile"))
        .containsExactly(1L);
    assertThat(column(Query.forDataIds("tile", "hp2").orderBy("tile"), "hp2"))
        .containsExactly(5L, 125L);
  }

  @Test
  void checkFindsOrphansAndAStaleIndex() {
    put("table", "name", "damage");
    put("plate", "table", "damage", "digest", Hash.fromHex("02"), "region", Region.box(1, 2, 3, 4));
    assertThat(diagnostics.check()).isEmpty();
    String unguarded = "DO $$ BEGIN SET LOCAL session_replication_role = replica; %s; END $$";
    sql(
        unguarded.formatted(
            "UPDATE {}.plate SET _cell = _cell + 1 WHERE \"table\" = 'damage'; INSERT INTO {}.scan (\"table\", id, \"user\") VALUES ('damage', 1, 77)"));
    List<String> problems = diagnostics.check();
    sql(
        unguarded.formatted(
            "UPDATE {}.plate SET _cell = _cell - 1 WHERE \"table\" = 'damage'; DELETE FROM {}.scan WHERE \"user\" = 77"));
    assertThat(problems)
        .containsExactly(
            "The sky index disagrees with the regions of 1 records, such as plate {table: damage, plate: 02}.",
            "Records of scan have no user, such as {\"user\":77}.");
  }

  @Test
  void tablesChangedByHandAreRefusedButAnAddedIndexIsNot() throws IOException {
    open("edited", lab());
    sql("CREATE INDEX ON edited.plate (\"select\")");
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
      sql("ALTER TABLE edited.scan " + change.getKey());
      assertThatThrownBy(() -> open("edited", null))
          .isExactlyInstanceOf(IncompatibleVersionException.class)
          .hasMessageContaining("of scan were changed by hand");
      sql("ALTER TABLE edited.scan " + change.getValue());
    }
    assertThat(open("edited", null).ownTables()).hasSize(5);
  }

  @Test
  void registryOfANewerReleaseIsRefusedUntouched() throws IOException {
    open("newer", lab());
    sql("UPDATE newer.armillary_attribute SET value = '1.1.0' WHERE name LIKE 'version:%'");
    assertThatThrownBy(
            () -> open("newer", lab().replace("{name: secret, type: bool}", NEW_FIELD), "upgrade"))
        .hasMessageStartingWith("Cannot write a registry of schema version 1.1.0");
    assertThatThrownBy(() -> sql("SELECT age FROM newer.\"user\""))
        .hasMessageContaining("does not exist");
  }

  @Test
  void upgradeAddsElementsAndNullableFieldsAndKeepsRecords() throws IOException {
    open("grown", lab());
    sql("INSERT INTO grown.\"user\" VALUES (1, true)");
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
    sql("INSERT INTO grown.note VALUES (1, 1)");
    assertThatThrownBy(() -> sql("INSERT INTO grown.note VALUES (2, 1)"))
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
  void failedUpgradeChangesNothing() throws IOException {
    open("blocked", lab());
    sql("CREATE TABLE blocked.note (id int)");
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
  void nodesThatStartTogetherMakeOneSchema() throws Exception {
    assertThat(together(3, i -> () -> open("crowded", lab()).ownTables().size()))
        .containsExactly(5, 5, 5);
    assertThatThrownBy(() -> open("absent", null, "read.only"))
        .hasMessageContaining("holds no registry");
  }
}
