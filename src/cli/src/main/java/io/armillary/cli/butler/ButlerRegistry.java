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
import org.jspecify.annotations.Nullable;

/** One consistent snapshot of a Butler's registry. */
public final class ButlerRegistry implements AutoCloseable {

  private final ButlerSource source;
  private final Connection connection;
  private @Nullable DimensionUniverse universe;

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
      throw source.unreadable(e);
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
      throw source.unreadable(e);
    }
  }

  /** Returns how many dimension records there are. */
  public long count() {
    return tables().stream().mapToLong(ButlerTable::count).sum();
  }

  /** Writes every dimension record as an export of the registry's own universe. */
  public void export(OutputStream out, Runnable afterEach) throws IOException {
    ExportWriter export = new ExportWriter(out, universe());
    for (ButlerTable table : tables()) {
      table.forEach(
          record -> {
            export.write(record);
            afterEach.run();
          });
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

  public DimensionUniverse universe() {
    if (universe == null) {
      universe = UniverseFile.parse(universeText());
    }
    return universe;
  }

  /** Returns the tables of records, parents first. */
  public List<ButlerTable> tables() {
    return universe().elements().stream()
        .filter(DimensionElement::hasOwnTable)
        .map(element -> new ButlerTable(source, connection, element))
        .toList();
  }
}
