package io.armillary.bench.timing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Lists;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.bench.survey.Observations;
import io.armillary.bench.survey.SkyMap;
import io.armillary.cli.database.Login;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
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
  private final boolean postgis;

  SqlBaseline(Login database) throws SQLException {
    schema = new ScratchSchema(database);
    connection = database.open();
    Optional<String> extension = postgisSchema(connection);
    postgis = extension.isPresent();
    execute("CREATE SCHEMA " + schema.name());
    execute(
        "SET search_path = "
            + schema.name()
            + extension.map(name -> ", " + Login.quote(name)).orElse(""));
    // JIT makes these queries slower, and the baseline should be at its best.
    execute("SET jit = off");
  }

  /** Returns the schema of PostGIS, after installing it if that is possible. */
  static Optional<String> postgisSchema(Connection connection) throws SQLException {
    try (Statement sql = connection.createStatement()) {
      try {
        sql.execute("CREATE EXTENSION IF NOT EXISTS postgis");
      } catch (SQLException e) {
        return Optional.empty();
      }
      try (ResultSet row =
          sql.executeQuery(
              "SELECT nspname FROM pg_extension JOIN pg_namespace n ON n.oid = extnamespace WHERE extname = 'postgis'")) {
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

  /** Fills and indexes the tables that questions are asked of, if there is PostGIS. */
  void load(Workload survey) throws IOException, SQLException {
    if (!postgis) {
      return;
    }
    execute(
        "CREATE TABLE detector_region (visit bigint, detector bigint, area geography, PRIMARY KEY (visit, detector))");
    execute(
        "CREATE TABLE patch_region (tract bigint, patch bigint, area geography, PRIMARY KEY (tract, patch))");
    for (Observations batch : survey.observations().batches(survey.batchSize())) {
      copy(
          "detector_region",
          rows(batch.regions(), List.of("visit", "detector"), SqlBaseline::toWkb));
    }
    for (List<SkyMap.Tract> tracts : Lists.partition(survey.skyMap().tracts(), 500)) {
      copy(
          "patch_region",
          rows(survey.skyMap().only(tracts).patches(), List.of("tract", "id"), SqlBaseline::toWkb));
    }
    for (String table : List.of("detector_region", "patch_region")) {
      execute("CREATE INDEX ON " + table + " USING gist (area)");
      execute("VACUUM ANALYZE " + table);
    }
  }

  /** Times a question to its last row, if there is PostGIS. */
  Optional<Timing> ask(Question question) throws IOException, SQLException {
    return postgis ? Optional.of(Timing.of(() -> rowCount(question))) : Optional.empty();
  }

  @Override
  public void close() throws SQLException {
    try (schema) {
      connection.close();
    }
  }

  private long rowCount(Question question) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(question.sql())) {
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

  /** Returns a polygon in hexadecimal well-known binary, which keeps every bit of its angles. */
  private static String toWkb(Region region) {
    List<SkyPoint> vertices = ((Region.Polygon) region).vertices();
    ByteBuffer bytes = ByteBuffer.allocate(13 + 16 * (vertices.size() + 1));
    bytes.put((byte) 0).putInt(3).putInt(1).putInt(vertices.size() + 1);
    for (int i = 0; i <= vertices.size(); i++) {
      SkyPoint vertex = vertices.get(i % vertices.size());
      bytes.putDouble(Math.IEEEremainder(vertex.ra(), 360)).putDouble(vertex.dec());
    }
    return HEX.formatHex(bytes.array());
  }
}
