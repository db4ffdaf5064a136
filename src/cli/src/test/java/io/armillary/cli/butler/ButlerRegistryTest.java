package io.armillary.cli.butler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Lists;
import com.google.common.io.ByteSource;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.value.Timespan;
import io.armillary.cli.database.Login;
import io.armillary.core.export.ExportFile;
import io.armillary.core.text.TextSource;
import io.armillary.core.universe.UniverseFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ButlerRegistryTest {
  private static final String UNIVERSE =
      """
      {"namespace": "other", "version": 1, "elements": {"order": {
        "keys": [{"name": "id", "type": "int"}],
        "metadata": [{"name": "select", "type": "bool"}, {"name": "absent", "type": "float"}]}},
       "topology": {"temporal": {"orders": ["order"]}}}""";

  @TempDir private Path folder;

  @Test
  void timespansKeepUnknownEmptyAndUnboundedApart() throws Exception {
    List<DimensionRecord> records =
        read(
            "(1, 1, 5, 7), (2, 0, 0, 4102444800000000000), (3, NULL, 4102444800000000000, 0), (4, NULL, NULL, NULL)");
    assertThat(records)
        .extracting(record -> record.get("timespan"))
        .containsExactly(new Timespan(5, 7), Timespan.UNBOUNDED, Timespan.EMPTY, null);
    assertThat(records)
        .extracting(record -> record.get("select"))
        .containsExactly(true, false, null, null);
  }

  @Test
  void textInAnIntegerKeyIsRefused() {
    assertThatThrownBy(() -> read("('seven', 1, 5, 7)"))
        .isInstanceOf(InvalidRecordException.class)
        .hasMessageContaining("id must be of type int");
  }

  @Test
  void otherDatabaseIsNotTakenForARegistry() throws Exception {
    Path file = database("CREATE TABLE t (x)");
    try (ButlerRegistry registry = ButlerRegistry.open(new ButlerSource.Sqlite(file))) {
      assertThatThrownBy(registry::universeText)
          .hasMessageContaining("it is not a Butler registry");
    }
  }

  @Test
  void repositoryLeadsToItsSqliteFile() throws Exception {
    Path file = database("CREATE TABLE t (x)");
    Files.writeString(
        folder.resolve("butler.yaml"),
        "datastore: !include other.yaml\nregistry:\n  db: sqlite:///<butlerRoot>/"
            + file.getFileName()
            + "\n");
    for (Path name : List.of(folder, folder.resolve("butler.yaml"), file)) {
      assertThat(Repositories.find(name.toString(), null)).contains(new ButlerSource.Sqlite(file));
    }
  }

  @Test
  void repositoryLeadsToItsPostgresSchema() throws IOException {
    Files.writeString(
        folder.resolve("butler.yaml"),
        "registry: {db: 'postgresql+psycopg2://me:p%40ss@localhost:5433/butler', namespace: main}");
    assertThat(Repositories.find(folder.toString(), null))
        .contains(
            new ButlerSource.Postgres(
                new Login("jdbc:postgresql://localhost:5433/butler", "me", "p@ss"), "main"));
  }

  private List<DimensionRecord> read(String rows) throws IOException, SQLException {
    Path file =
        database(
            "CREATE TABLE butler_attributes (name, value)",
            "INSERT INTO butler_attributes VALUES ('config:dimensions.json', '" + UNIVERSE + "')",
            "CREATE TABLE \"order\" (id BIGINT, \"select\" BOOLEAN, timespan_begin BIGINT, timespan_end BIGINT)",
            "INSERT INTO \"order\" VALUES " + rows);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (ButlerRegistry registry = ButlerRegistry.open(new ButlerSource.Sqlite(file))) {
      registry.export(out, () -> {});
    }
    try (ExportFile export =
        ExportFile.read(
            new TextSource(ByteSource.wrap(out.toByteArray()), null),
            UniverseFile.parse(UNIVERSE))) {
      return Lists.newArrayList(export.batches(InsertMode.INSERT).get(0).records());
    }
  }

  private Path database(String... statements) throws SQLException {
    Path file = folder.resolve("my registry#1.sqlite3");
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file.toUri());
        Statement sql = connection.createStatement()) {
      for (String statement : statements) {
        sql.execute(statement);
      }
    }
    return file;
  }
}
