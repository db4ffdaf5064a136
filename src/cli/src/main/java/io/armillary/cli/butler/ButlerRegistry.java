package io.armillary.cli.butler;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.cli.console.Failure;
import io.armillary.core.export.ExportWriter;
import io.armillary.core.universe.UniverseFile;
import java.io.IOException;
import java.io.OutputStream;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** One consistent snapshot of a Butler's registry. */
public final class ButlerRegistry implements AutoCloseable {
  private static final int FETCH_SIZE = 5000;
  private final ButlerSource source;
  private final Connection connection;

  private ButlerRegistry(ButlerSource source, Connection connection) {
    this.source = source;
    this.connection = connection;
  }

  public static ButlerRegistry open(ButlerSource source) {
    try {
      Connection connection = source.connect();
      connection.setAutoCommit(false);
      return new ButlerRegistry(source, connection);
    } catch (SQLException e) {
      throw Failure.cannot("read " + source, e);
    }
  }

  /** Returns the registry's universe file, which is JSON. */
  public String universeText() {
    try (Statement statement = connection.createStatement();
        ResultSet row =
            statement.executeQuery(
                "SELECT value FROM "
                    + source.table("butler_attributes")
                    + " WHERE name = 'config:dimensions.json'")) {
      if (!row.next()) {
        throw Failure.cannot(
            "read " + source, "its butler_attributes has no config:dimensions.json");
      }
      return row.getString(1);
    } catch (SQLException e) {
      if ("42P01".equals(e.getSQLState()) || Failure.reason(e).contains("no such table")) {
        throw Failure.cannot(
            "read " + source,
            "it has no table butler_attributes, so it is not a Butler registry"
                + (source instanceof ButlerSource.Postgres
                    ? ". Name the registry's schema with --schema"
                    : ""));
      }
      throw Failure.cannot("read " + source, e);
    }
  }

  /** Returns how many dimension records there are. */
  public long count() {
    long total = 0;
    for (DimensionElement element : tables(universe())) {
      try (Statement statement = connection.createStatement();
          ResultSet row =
              statement.executeQuery("SELECT count(*) FROM " + source.table(element.name()))) {
        total += row.next() ? row.getLong(1) : 0;
      } catch (SQLException e) {
        throw Failure.cannot("read " + source, e);
      }
    }
    return total;
  }

  /** Writes every dimension record as an export of the registry's own universe. */
  public void export(OutputStream out, Runnable afterEach) throws IOException {
    DimensionUniverse universe = universe();
    ExportWriter export = new ExportWriter(out, universe);
    try {
      for (DimensionElement element : tables(universe)) {
        copy(element, export, afterEach);
      }
    } catch (SQLException e) {
      throw Failure.cannot("read " + source, e);
    }
    export.finish();
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw Failure.cannot("close " + source, e);
    }
  }

  private DimensionUniverse universe() {
    return UniverseFile.parse(universeText());
  }

  private static List<DimensionElement> tables(DimensionUniverse universe) {
    return universe.elements().stream().filter(DimensionElement::hasOwnTable).toList();
  }

  private void copy(DimensionElement element, ExportWriter export, Runnable afterEach)
      throws SQLException, IOException {
    try (Statement statement = connection.createStatement()) {
      statement.setFetchSize(FETCH_SIZE);
      try (ResultSet rows =
          statement.executeQuery("SELECT * FROM " + source.table(element.name()))) {
        ButlerRows reader = new ButlerRows(element.recordType(), rows);
        while (rows.next()) {
          export.write(reader.record());
          afterEach.run();
        }
      }
    }
  }
}
