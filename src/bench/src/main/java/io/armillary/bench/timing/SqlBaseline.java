package io.armillary.bench.timing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Lists;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.value.Region;
import io.armillary.bench.survey.Observations;
import io.armillary.bench.survey.SkyMap;
import io.armillary.cli.database.Login;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.postgresql.PGConnection;

/** The same survey in hand-written SQL, in a schema of its own. */
final class SqlBaseline implements AutoCloseable {
  private static final HexFormat HEX = HexFormat.of();
  private final ScratchSchema schema;
  private final Connection connection;
  private final List<SqlDialect> dialects = new ArrayList<>();

  SqlBaseline(Login database) throws SQLException {
    schema = new ScratchSchema(database);
    connection = database.open();
    StringBuilder path = new StringBuilder(schema.name());
    for (SqlDialect dialect : SqlDialect.values()) {
      extensionSchema(connection, dialect)
          .ifPresent(
              name -> {
                dialects.add(dialect);
                path.append(", ").append(Login.quote(name));
              });
    }
    execute("CREATE SCHEMA " + schema.name());
    execute("SET search_path = " + path);
    // JIT makes these queries slower, and the baseline should be at its best.
    execute("SET jit = off");
  }

  /** Returns the extensions that the database has. */
  List<SqlDialect> dialects() {
    return dialects;
  }

  /** Returns the schema of an extension, after installing it if that is possible. */
  private static Optional<String> extensionSchema(Connection connection, SqlDialect dialect)
      throws SQLException {
    try (Statement sql = connection.createStatement()) {
      try {
        sql.execute("CREATE EXTENSION IF NOT EXISTS " + dialect.extension);
      } catch (SQLException e) {
        // The search for its type tells whether it is there anyway.
      }
      try (ResultSet row =
          sql.executeQuery(
              "SELECT nspname FROM pg_type JOIN pg_namespace n ON n.oid = typnamespace WHERE typname = '"
                  + dialect.type
                  + "'")) {
        return row.next() ? Optional.of(row.getString(1)) : Optional.empty();
      }
    }
  }

  /** Times COPY of the regions, a batch at a time, into a table with only a primary key. */
  Timing bareCopy(List<Observations> batches) throws IOException, SQLException {
    execute(
        "CREATE TABLE bare (instrument text, visit bigint, detector bigint, region bytea, PRIMARY KEY (instrument, visit, detector))");
    Timing total = Timing.NOTHING;
    for (Observations batch : batches) {
      byte[] rows =
          rows(
              batch.regions(),
              List.of("instrument", "visit", "detector"),
              region -> "\\\\x" + HEX.formatHex(region.encoded()));
      total = total.plus(Timing.of(() -> copy("bare", rows)));
    }
    execute("DROP TABLE bare");
    return total;
  }

  /** Fills and indexes the tables that questions are asked of, in place of another dialect's. */
  void load(Workload survey, SqlDialect dialect) throws IOException, SQLException {
    execute("DROP TABLE IF EXISTS visit, detector_region, patch_region");
    execute("CREATE TABLE visit (id bigint PRIMARY KEY, day_obs bigint, unused text)");
    execute(
        "CREATE TABLE detector_region (visit bigint, detector bigint, area "
            + dialect.type
            + ", PRIMARY KEY (visit, detector))");
    execute(
        "CREATE TABLE patch_region (tract bigint, patch bigint, area "
            + dialect.type
            + ", PRIMARY KEY (tract, patch))");
    copy(
        "visit",
        rows(survey.observations().visitRecords(), List.of("id", "day_obs"), region -> ""));
    for (Observations batch : survey.observations().batches(survey.batchSize())) {
      copy("detector_region", rows(batch.regions(), List.of("visit", "detector"), dialect::text));
    }
    for (List<SkyMap.Tract> tracts : Lists.partition(survey.skyMap().tracts(), 500)) {
      copy(
          "patch_region",
          rows(survey.skyMap().only(tracts).patches(), List.of("tract", "id"), dialect::text));
    }
    execute("CREATE INDEX ON visit (day_obs)");
    execute("CREATE INDEX ON detector_region USING gist (area)");
    execute("CREATE INDEX ON patch_region USING gist (area)");
    execute("VACUUM ANALYZE visit, detector_region, patch_region");
  }

  /** Times a question to its last row, in the dialect that was last loaded. */
  Timing ask(Question question, SqlDialect dialect) throws IOException, SQLException {
    return Timing.of(() -> rowCount(question, dialect));
  }

  @Override
  public void close() throws SQLException {
    try (schema) {
      connection.close();
    }
  }

  private long rowCount(Question question, SqlDialect dialect) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(dialect.sql(question.sql()))) {
      for (int i = 0; i < question.parameters().size(); i++) {
        statement.setObject(i + 1, question.parameters().get(i));
      }
      try (ResultSet rows = statement.executeQuery()) {
        long count = 0;
        while (rows.next()) {
          count++;
        }
        return count;
      }
    }
  }

  private long copy(String table, byte[] rows) throws IOException, SQLException {
    return connection
        .unwrap(PGConnection.class)
        .getCopyAPI()
        .copyIn("COPY " + table + " FROM STDIN", new ByteArrayInputStream(rows));
  }

  private void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private static byte[] rows(
      Iterable<DimensionRecord> records, List<String> keys, Function<Region, String> form) {
    StringBuilder text = new StringBuilder();
    for (DimensionRecord record : records) {
      keys.forEach(key -> text.append(record.get(key)).append('\t'));
      text.append(form.apply(record.region().orElseThrow())).append('\n');
    }
    return text.toString().getBytes(UTF_8);
  }
}
