package io.armillary.store.cache;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.value.Hash;
import io.armillary.store.fixture.Races;
import io.armillary.store.fixture.TestDatabase;
import io.armillary.store.fixture.TestRegistry;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import java.util.zip.InflaterInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Two nodes on one registry, and the log of changes between them. */
@Tag("nodes")
class CommitFollowerTest {
  private static TestRegistry writer;
  private static TestRegistry reader;

  @BeforeAll
  static void create() {
    writer = TestRegistry.create(TestRegistry.labUniverse());
    reader = new TestRegistry(writer.schema(), null);
  }

  @AfterAll
  static void close() {
    writer.close();
    reader.close();
  }

  /** Waits until a node's cache gives a user's secret. */
  private static void awaitCached(TestRegistry node, long id, Boolean secret) {
    Races.await(
        "the cache has " + secret,
        () -> {
          long hits = node.store.caches().hits();
          DimensionRecord user = node.storage("user").recordCache().orElseThrow().get(List.of(id));
          return node.store.caches().hits() > hits
              && Objects.equals(user == null ? null : user.get("secret"), secret);
        });
  }

  @Test
  void commitIsHeardEvenIfALaterTransactionCommittedFirstAndNoNotificationCame()
      throws SQLException {
    writer.put("user", "id", 1, "secret", false);
    try (Connection slow = TestDatabase.connect();
        Statement statement = slow.createStatement()) {
      slow.setAutoCommit(false);
      statement.execute(
          ("UPDATE {}.user SET secret = true WHERE id = 1;"
                  + "INSERT INTO {}.armillary_change (element, kind, keys) VALUES ('user', 'replaced', '')")
              .replace("{}", writer.schema()));
      writer.put("user", "id", 2, "secret", true);
      awaitCached(reader, 2, true);
      awaitCached(reader, 1, false);
      slow.commit();
    }
    awaitCached(reader, 1, true);
  }

  @Test
  void logHasARowForEachChunkThatCommitted() throws IOException {
    writer.put("table", "name", "t");
    writer
        .storage("tile")
        .insert(
            LongStream.range(0, 9000)
                .mapToObj(id -> writer.record("tile", "hp3", 5, "id", id))
                .toList(),
            InsertMode.INSERT);
    assertThat(
            writer.sql(
                "SELECT count(*) || ' ' || count(DISTINCT xid::text) FROM {}.armillary_change WHERE element = 'tile'"))
        .isEqualTo("2 1");

    DimensionRecord plate = writer.put("plate", "table", "t", "digest", Hash.fromHex("ab"));
    writer.storage("plate").sync(plate);
    writer.storage("plate").sync(plate.with("order", 1), true);
    writer.transactions.call(
        () -> {
          writer.put("plate", "table", "t", "digest", Hash.fromHex("cd"));
          writer.transactions.markRollbackOnly();
          return null;
        });
    assertThat(
            writer.sql(
                "SELECT string_agg(kind, ' ' ORDER BY id) FROM {}.armillary_change WHERE element = 'plate'"))
        .isEqualTo("inserted replaced");
    byte[] keys =
        HexFormat.of()
            .parseHex(
                writer.sql(
                    "SELECT encode(keys, 'hex') FROM {}.armillary_change WHERE element = 'plate'"));
    assertThat(new InflaterInputStream(new ByteArrayInputStream(keys)).readAllBytes())
        .asString()
        .isEqualTo("[[\"t\",\"ab\"]]");
  }

  @Test
  void nodeThatCannotReadTheLogStopsUsingItsCaches() {
    writer.put("user", "id", 3, "secret", false);
    awaitCached(reader, 3, false);
    writer.sql(
        "ALTER TABLE {}.armillary_change RENAME TO hidden; UPDATE {}.user SET secret = true WHERE id = 3");
    try {
      Races.await("the cache is off", () -> !reader.store.follower().isCurrent());
      assertThat(reader.storage("user").recordCache().orElseThrow().get(List.of(3L)).get("secret"))
          .isEqualTo(true);
    } finally {
      writer.sql("ALTER TABLE {}.hidden RENAME TO armillary_change");
    }
    awaitCached(reader, 3, true);
  }

  @Test
  void startingNodeDeletesOnlyOldRowsOfTheLog() {
    writer.sql("UPDATE {}.armillary_change SET written_at = now() - interval '9 days'");
    for (int days : new int[] {8, 6}) {
      writer.sql(
          "INSERT INTO {}.armillary_change (element, kind, keys, written_at) SELECT 'aged', days, '', now() - days * interval '1 day' FROM (SELECT "
              + days
              + " AS days) given");
    }
    try (TestRegistry starting = new TestRegistry(writer.schema(), null)) {
      Races.await(
          "one row is left",
          () ->
              "6"
                  .equals(
                      starting.sql(
                          "SELECT string_agg(kind, ' ') FROM {}.armillary_change WHERE element = 'aged'")));
    }
  }

  @Test
  void cachesOfARegistryWithNoLogFollowItAcrossItsMigration() {
    try (TestRegistry old =
            TestRegistry.create(TestRegistry.labUniverse(), "schema.version", "1.0.0");
        TestRegistry watcher = new TestRegistry(old.schema(), null, "read.only", "true")) {
      assertThat(old.sql("SELECT to_regclass('{}.armillary_change')")).isNull();
      for (boolean secret : List.of(true, false)) {
        old.put("user", "id", 1, "secret", secret);
        awaitCached(watcher, 1, secret);
      }
      try (TestRegistry migrated = new TestRegistry(old.schema(), null)) {
        migrated.put("user", "id", 2, "secret", true);
        awaitCached(old, 2, true);
        awaitCached(migrated, 1, false);
        old.put("user", "id", 1, "secret", true);
        awaitCached(migrated, 1, true);
      }
    }
  }
}
