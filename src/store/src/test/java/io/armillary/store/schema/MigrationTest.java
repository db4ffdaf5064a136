package io.armillary.store.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.query.Query;
import io.armillary.api.value.Region;
import io.armillary.store.change.ChangeLog;
import io.armillary.store.config.StoreSettings;
import io.armillary.store.fixture.TestDatabase;
import io.armillary.store.fixture.TestRegistry;
import io.armillary.store.sql.DataSources;
import io.armillary.store.sql.Database;
import io.armillary.store.transaction.TransactionWrites;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.postgresql.ds.PGSimpleDataSource;

@Tag("nodes")
class MigrationTest {
  private static final String UNIVERSE =
      "{namespace: lab, version: 1, elements: {site: {keys: [{name: id, type: int}]}}}";

  private final String schema = TestRegistry.newSchema();

  private String open(String... settings) {
    try (TestRegistry node = new TestRegistry(schema, UNIVERSE, settings)) {
      return node.store.diagnostics().schemaVersion().toString();
    }
  }

  @Test
  void onlyTheOwnerMigratesAndOtherWritersKeepWorking() {
    assertThat(open("schema.version", "1.0.0")).isEqualTo("1.0.0");
    String url = TestDatabase.createUser(schema);
    TestDatabase.sql(
        "GRANT USAGE ON SCHEMA {} TO {}; GRANT SELECT, INSERT, UPDATE ON ALL TABLES IN SCHEMA {} TO {}"
            .replace("{}", schema));
    assertThat(open("read.only", "true")).isEqualTo("1.0.0");
    assertThat(open("db.url", url)).isEqualTo("1.0.0");
    assertThat(open()).isEqualTo("1.1.0");
    try (TestRegistry writer = new TestRegistry(schema, null, "db.url", url)) {
      writer.put("site", "id", 1);
      assertThat(writer.sql("SELECT element FROM {}.armillary_change")).isEqualTo("site");
    }
  }

  @Test
  void skyCacheHasTheWritesOfANodeThatOpenedBeforeTheMigration() {
    Query near = Query.forDataIds("tract").where("tract.region OVERLAPS POINT(10, 20)");
    Region region = Region.fromPos("CIRCLE 10 20 1");
    try (TestRegistry old = new TestRegistry(schema, null, "schema.version", "1.0.0")) {
      old.put("skymap", "name", "m");
      old.put("tract", "skymap", "m", "id", 0, "region", region);
      CompletableFuture<TestRegistry> migration =
          old.transactions.call(
              () -> {
                old.put("tract", "skymap", "m", "id", 1, "region", region);
                CompletableFuture<TestRegistry> opening =
                    CompletableFuture.supplyAsync(
                        () -> {
                          TestRegistry node = new TestRegistry(schema, null);
                          node.warm(near);
                          return node;
                        });
                // No log has this write, so a cache that was filled before its commit would never
                // hear of it.
                TestRegistry.await(
                    () ->
                        opening.isDone()
                            || old.sql(
                                    "SELECT count(*) FROM pg_locks WHERE NOT granted AND relation = '{}.tract'::regclass")
                                .equals("1"));
                return opening;
              });
      try (TestRegistry migrated = migration.join()) {
        assertThat(migrated.column(near, "tract")).containsExactlyInAnyOrder(0L, 1L);
        old.put("tract", "skymap", "m", "id", 2, "region", region);
        assertThat(old.sql("SELECT element FROM {}.armillary_change")).isEqualTo("tract");
        TestRegistry.await(
            () -> {
              long hits = migrated.store.sky().hits();
              return migrated.count(near) == 3 && migrated.store.sky().hits() > hits;
            });
      }
    }
  }

  @Test
  void firstWriteAfterAMigrationIsLoggedByANodeThatHasNotHeardOfIt() {
    PGSimpleDataSource source = new PGSimpleDataSource();
    source.setUrl(TestDatabase.url());
    try (TestRegistry migrated = new TestRegistry(schema, UNIVERSE);
        Database database =
            new Database(
                new DataSources(source, source, source, Optional.empty()),
                migrated.transactions,
                new StoreSettings(name -> null),
                Executors.defaultThreadFactory())) {
      ChangeLog unaware = ChangeLog.of(schema, false, 1);
      database.run(
          session ->
              unaware.append(
                  session,
                  new TransactionWrites(),
                  null,
                  List.of(migrated.record("site", "id", 1)),
                  List.of()));
      assertThat(migrated.sql("SELECT count(*) FROM {}.armillary_change WHERE element = 'site'"))
          .isEqualTo("1");
    }
  }

  @Test
  void migrationAllowsTheNullsThatAButlerStores() {
    String strict =
        UNIVERSE.replace("}]}}}", "}], metadata: [{name: cell, type: int, nullable: false}]}}}");
    new TestRegistry(schema, strict, "schema.version", "1.0.0").close();
    // Version 1.0.0 made such a column NOT NULL in the Butler's namespace too.
    TestDatabase.sql(
        "UPDATE "
            + schema
            + ".armillary_attribute SET value = replace(value, 'lab', 'daf_butler') WHERE name = 'universe'");
    try (TestRegistry old = new TestRegistry(schema, null, "schema.version", "1.0.0")) {
      assertThatThrownBy(() -> old.put("site", "id", 1))
          .isExactlyInstanceOf(InvalidRecordException.class)
          .hasMessageContaining("cell is missing");
    }
    try (TestRegistry migrated = new TestRegistry(schema, null)) {
      assertThat(migrated.stored(migrated.put("site", "id", 1))).isPresent();
      assertThat(migrated.store.diagnostics().check()).isEmpty();
    }
  }

  @Test
  void failedMigrationChangesNothing() {
    open("schema.version", "1.0.0");
    TestDatabase.sql("ALTER TABLE " + schema + ".armillary_attribute ADD CHECK (value <> '1.1.0')");
    assertThatThrownBy(this::open).hasMessageContaining("check constraint");
    assertThat(TestDatabase.sql("SELECT to_regclass('" + schema + ".armillary_change')")).isNull();
    assertThat(open("read.only", "true")).isEqualTo("1.0.0");
  }

  @Test
  void versionThatThisReleaseCannotMakeIsRefused() {
    assertThatThrownBy(() -> open("schema.version", "2.0.0"))
        .hasMessage(
            "Cannot make a registry of schema version 2.0.0: this release makes [1.0.0, 1.1.0].");
  }
}
