package io.armillary.store.change;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.common.base.Strings;
import com.google.common.collect.Lists;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.core.record.RecordJson;
import io.armillary.core.text.Json;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.BaseLayer;
import io.armillary.store.table.Catalog;
import io.armillary.store.transaction.TransactionWrites;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The table to which a transaction adds a row for each chunk of records that it writes. The rows
 * commit or vanish with the records, so whoever reads them, even on a standby, misses no commit.
 */
public final class ChangeLog {
  public static final String TABLE = "armillary_change";

  /** Stands for an element in the row of a transaction that added to the universe. */
  public static final String UNIVERSE = "";

  private final String schema;
  private final Sql table;
  private final boolean mayAppear;
  private final long hoursKept;
  private volatile boolean present;

  private ChangeLog(String schema, boolean present, boolean mayAppear, long hoursKept) {
    this.schema = schema;
    this.table = Sql.name(schema, TABLE);
    this.present = present;
    this.mayAppear = mayAppear;
    this.hoursKept = hoursKept;
  }

  /**
   * Returns the log of the open registry.
   *
   * @param present false for a schema version that has no log
   */
  public static ChangeLog of(String schema, boolean present, long hoursKept) {
    return new ChangeLog(schema, present, true, hoursKept);
  }

  /** Returns the log of a layer's base, which is only read. */
  public static ChangeLog of(BaseLayer base) {
    return new ChangeLog(base.schema(), base.hasReadableLog(), false, 0);
  }

  /** Returns this log and, in a layer, the base's. */
  public List<ChangeLog> withThatOfBase(Catalog catalog) {
    return Stream.concat(Stream.of(this), catalog.base().map(ChangeLog::of).stream()).toList();
  }

  /** Returns the channel on which writers wake the log's readers. */
  public Sql channel() {
    return Sql.name(schema);
  }

  public void appendUniverseChange(SqlSession session) {
    if (present) {
      session.execute(
          Sql.of(
              "INSERT INTO {} (element, kind, keys) VALUES ({}, 'universe', '')",
              table,
              Sql.text(UNIVERSE)));
    }
  }

  /**
   * Logs a chunk that the session's transaction has written.
   *
   * @param writer who wrote it, if that is known
   */
  public void append(
      SqlSession session,
      TransactionWrites writes,
      @Nullable String writer,
      List<DimensionRecord> inserted,
      List<DimensionRecord> replaced) {
    append(session, writes, writer, "inserted", inserted);
    append(session, writes, writer, "replaced", replaced);
  }

  /**
   * Deletes the transactions that are past the retention, up to the first that is not or that still
   * runs. A row of the kind {@code pruned} keeps the last one's id, so that the feed can refuse a
   * cursor that had not reached it.
   */
  public void prune(SqlSession session) {
    if (present) {
      session.useReadCommitted();
      Sql expired =
          Sql.of("extract(epoch FROM now() - written_at) > {}", Sql.number(3600 * hoursKept));
      // Only a dump brings rows with ids that the cluster has not given out.
      session.execute(
          Sql.of(
              "DELETE FROM {} WHERE xid >= pg_snapshot_xmax(pg_current_snapshot()) AND {}",
              table,
              expired));
      session.execute(
          Sql.of(
              """
              WITH gone AS (DELETE FROM {} WHERE xid < least(pg_snapshot_xmin(pg_current_snapshot()),
                (SELECT xid FROM {} WHERE NOT {} ORDER BY xid LIMIT 1)) RETURNING xid)
              INSERT INTO {} (xid, written_at, element, kind, keys)
              SELECT xid, 'epoch', '', 'pruned', '' FROM gone ORDER BY xid DESC LIMIT 1""",
              table,
              table,
              expired,
              table));
    }
  }

  Sql table() {
    return table;
  }

  /** Returns whether the table exists. Another node may migrate the registry at any time. */
  public boolean isPresent(SqlSession session) {
    if (!present
        && mayAppear
        && session.exists(
            Sql.of("SELECT WHERE to_regclass({}) IS NOT NULL", Sql.text(table.toString())))) {
      present = true;
    }
    return present;
  }

  private void append(
      SqlSession session,
      TransactionWrites writes,
      @Nullable String writer,
      String kind,
      List<DimensionRecord> records) {
    if (!records.isEmpty() && isPresent(session)) {
      writes.loggedAs(
          session.number(
              Sql.of(
                  "INSERT INTO {} (element, kind, keys, writer) VALUES ({}, {}, {}, nullif({}, '')) RETURNING xid::text::int8",
                  table,
                  Sql.text(records.get(0).element().name()),
                  Sql.text(kind),
                  Sql.bytes(keys(records)),
                  Sql.text(Strings.nullToEmpty(writer)))));
    }
  }

  /** Reads the keys of a row. A hash is its hex digits. */
  static List<List<Object>> readKeys(byte[] packed) {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      return Json.read(new String(in.readAllBytes(), UTF_8)).items().stream()
          .map(key -> List.<Object>copyOf((List<?>) requireNonNull(key.value())))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a JSON array with an array of the required keys of each record, compressed by zlib. */
  private static byte[] keys(List<DimensionRecord> records) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try (OutputStream out = new DeflaterOutputStream(packed, deflater);
        JsonGenerator json = Json.generator(out)) {
      RecordJson.write(json, Lists.transform(records, DimensionRecord::key));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
    return packed.toByteArray();
  }
}
