package io.armillary.store.copy;

import io.armillary.api.error.ConflictException;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.store.config.StoreSettings;
import io.armillary.store.entity.SavedGroup;
import io.armillary.store.index.SkyIndex;
import io.armillary.store.schema.IntegrityCheck;
import io.armillary.store.schema.NewRegistry;
import io.armillary.store.schema.RangePartitions;
import io.armillary.store.schema.RegistryAttributes;
import io.armillary.store.schema.SchemaVersions;
import io.armillary.store.sql.Cancellation;
import io.armillary.store.sql.Connector;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlFailure;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.BaseLayer;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjLongConsumer;

/**
 * Copies one snapshot of a registry into a new one, of the newest schema version. One transaction
 * makes, fills and verifies the copy, so it appears whole or not at all.
 *
 * <p>The copy has an empty log of changes, which refuses the source's cursors, and no jobs.
 */
public final class RegistryCopy {
  /**
   * As in pg_dump, no time limit ends the work and no policy hides a row. Older versions of
   * PostgreSQL lack some of the settings. The last has a server notice soon that we were killed.
   */
  private static final Sql SETTINGS =
      Sql.of(
          "SELECT set_config(name, value, true) FROM pg_settings JOIN (VALUES ('statement_timeout', '0'), ('lock_timeout', '0'), ('idle_in_transaction_session_timeout', '0'), ('transaction_timeout', '0'), ('row_security', 'off'), ('client_connection_check_interval', '2s')) wanted (name, value) USING (name)");

  private final SqlSession from;
  private final SqlSession to;
  private final CopySource source;
  private final Catalog copy;
  private final ObjLongConsumer<String> progress;
  private final Map<CopiedTable, CopiedTable.Fingerprint> expected = new LinkedHashMap<>();

  private RegistryCopy(
      SqlSession from,
      SqlSession to,
      CopySource source,
      Catalog copy,
      ObjLongConsumer<String> progress) {
    this.from = from;
    this.to = to;
    this.source = source;
    this.copy = copy;
    this.progress = progress;
  }

  /**
   * Copies a registry, and only reads it.
   *
   * @param from gives the source's URL, login and schema
   * @param to gives the same of the copy, and its sky index unless that is to be the source's
   * @param progress is told what is being done, and how many more rows have been written
   * @throws ConflictException if the target holds a registry
   */
  public static CopyReport run(
      StoreSettings from, StoreSettings to, ObjLongConsumer<String> progress) {
    try (Connection reading = connect(from);
        Connection writing = connect(to)) {
      SqlSession reader = begin(reading, Sql.of("REPEATABLE READ, READ ONLY"));
      CopySource source = new CopySource(reader, from.schema());
      SqlSession writer = begin(writing, Sql.of("READ COMMITTED"));
      claim(writer, to.schema());
      SkyIndex index = skyIndex(writer, to.skyIndex().orElse(source.catalog().skyIndex().name()));
      Catalog copy = new Catalog(to.schema(), source.catalog().universe(), index, null);
      CopyReport report = new RegistryCopy(reader, writer, source, copy, progress).copy();
      writing.commit();
      return report;
    } catch (SQLException e) {
      throw new SqlFailure(e).translated();
    } catch (SqlFailure e) {
      throw e.translated();
    }
  }

  private static Connection connect(StoreSettings settings) throws SQLException {
    return Connector.connect(settings.url().orElseThrow(), settings);
  }

  private static SqlSession begin(Connection connection, Sql isolation) throws SQLException {
    // To build one index may take hours.
    connection.setNetworkTimeout(Runnable::run, 0);
    connection.setAutoCommit(false);
    SqlSession session = new SqlSession(connection, new Cancellation());
    session.execute(Sql.of("SET TRANSACTION ISOLATION LEVEL {}", isolation));
    session.execute(SETTINGS);
    return session;
  }

  /**
   * Waits for any other copy into a schema. The lock that nodes take as they start is not used,
   * since it would keep those of every registry in the database waiting.
   */
  private static void claim(SqlSession session, String schema) {
    session.execute(
        Sql.of(
            "SELECT pg_advisory_xact_lock(hashtext('armillary copy'), hashtext({}))",
            Sql.text(schema)));
    if (RegistryAttributes.schemas(session).contains(schema)) {
      throw new ConflictException(
          "Cannot copy into the schema "
              + schema
              + ": it holds a registry already. Choose another schema or database.");
    }
  }

  private static SkyIndex skyIndex(SqlSession session, String name) {
    try {
      return SkyIndex.choose(Optional.of(name), session);
    } catch (IncompatibleVersionException e) {
      throw new IncompatibleVersionException(
          e.getMessage() + " With --sky-index cells, the copy needs no extension.");
    }
  }

  private CopyReport copy() throws SQLException {
    NewRegistry registry = new NewRegistry(to, copy, SchemaVersions.CURRENT, source.universe());
    Map<String, RangePartitions.Layout> layouts = source.partitions();
    List<String> partitioned = new ArrayList<>();
    // A table's partitions are made as the records of its parent arrive.
    for (ElementTable table : copy.ownTables()) {
      RangePartitions.Layout layout = layouts.get(table.element().name());
      if (layout != null) {
        registry.addKeys(table);
        registry.partition(table, layout);
        partitioned.add(table.element().name());
      }
    }
    Map<String, Long> records = new LinkedHashMap<>();
    for (ElementTable table : copy.ownTables()) {
      String name = table.element().name();
      records.put(name, transfer(CopiedTable.of(source.catalog().table(table.element()))));
      if (!partitioned.contains(name)) {
        progress.accept("indexing " + name, 0);
        registry.addKeys(table);
      }
      to.execute(Sql.of("ANALYZE {}", table.name()));
    }
    long groups = transfer(source.groups());
    continueGroupKeys();
    long definitions = transfer(source.definitions());
    registry.finish();
    verify();
    return new CopyReport(
        records,
        groups,
        definitions,
        partitioned,
        copy.skyIndex().name(),
        to.connection().getMetaData().getDatabaseMajorVersion(),
        source.catalog().base().map(BaseLayer::schema),
        source.otherSchemas());
  }

  private long transfer(CopiedTable table) {
    table.transfer(from, to, copy, rows -> progress.accept(table.name(), rows));
    CopiedTable.Fingerprint fingerprint = table.inSource(from);
    expected.put(table, fingerprint);
    return fingerprint.rows();
  }

  private void continueGroupKeys() {
    Sql table = Sql.name(copy.schema(), SavedGroup.TABLE);
    to.execute(
        Sql.of(
            "SELECT setval(pg_get_serial_sequence({}, 'id'), max(id)) FROM {}",
            Sql.text(table.toString()),
            table));
  }

  private void verify() {
    progress.accept("verifying", 0);
    List<String> problems = new ArrayList<>();
    if (!new RegistryAttributes(to, copy.schema()).universeText().equals(source.universe())) {
      problems.add("Its universe differs from the source's.");
    }
    expected.forEach(
        (table, original) -> {
          CopiedTable.Fingerprint found = table.inCopy(to, copy);
          if (!found.equals(original)) {
            problems.add(
                "Its "
                    + found.rows()
                    + " rows of "
                    + table.name()
                    + " differ from the source's "
                    + original.rows()
                    + ".");
          }
        });
    problems.addAll(IntegrityCheck.problems(to, copy));
    if (!problems.isEmpty()) {
      throw new InvalidRecordException(
          "Cannot verify the copy, so none was made. " + String.join(" ", problems));
    }
  }
}
