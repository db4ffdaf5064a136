package io.armillary.store.copy;

import com.google.common.collect.Iterators;
import io.armillary.api.dimension.RecordType;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.value.Region;
import io.armillary.core.text.Messages;
import io.armillary.store.index.SkyIndex;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.sql.SqlType;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one table on their way to a copy. Their values are never decoded, but for a region's,
 * from which the copy's sky index is made.
 *
 * @param source the rows, as what follows {@code FROM}
 */
record CopiedTable(String name, Sql source, List<String> columns, boolean spatial) {
  /** A trigger keeps all the rows of its statement, in temporary files if they are many. */
  private static final int ROWS_PER_STATEMENT = 20_000;

  /** How many rows there are, and a sum of their hashes, which their order does not change. */
  record Fingerprint(long rows, String digest) {}

  static CopiedTable of(ElementTable table) {
    return new CopiedTable(
        table.element().name(),
        table.source(),
        table.columns(),
        table.element().spatial().isPresent());
  }

  /** Streams the rows into the table of the same name, and reports how many each statement took. */
  void transfer(SqlSession from, SqlSession to, Catalog copy, LongConsumer progress) {
    SkyIndex index = copy.skyIndex();
    List<String> written = new ArrayList<>(columns);
    List<SqlType> types = new ArrayList<>(Collections.nCopies(columns.size(), SqlType.BYTES));
    if (spatial) {
      written.add(index.column());
      types.add(index.entryType());
    }
    Sql target = Sql.of("{} ({})", Sql.name(copy.schema(), name), Sql.names(written));
    BinaryRows rows =
        new BinaryRows(from, Sql.of("SELECT {} FROM {} t", Sql.names(columns), source));
    int region = columns.indexOf(RecordType.REGION);
    Iterator<List<@Nullable Object>> indexed =
        Iterators.transform(
            rows,
            row -> {
              if (spatial) {
                row.add(row.get(region) instanceof byte[] encoded ? entry(index, encoded) : null);
              }
              return row;
            });
    while (indexed.hasNext()) {
      long before = rows.count();
      to.copy(target, types, () -> Iterators.limit(indexed, ROWS_PER_STATEMENT));
      progress.accept(rows.count() - before);
    }
  }

  Fingerprint inSource(SqlSession from) {
    return fingerprint(from, source);
  }

  Fingerprint inCopy(SqlSession to, Catalog copy) {
    return fingerprint(to, Sql.name(copy.schema(), name));
  }

  private Object entry(SkyIndex index, byte[] region) {
    try {
      return index.entry(Region.decode(region));
    } catch (IllegalArgumentException e) {
      throw new InvalidRecordException(Messages.cannot("read a region of " + name, e));
    }
  }

  /**
   * PostgreSQL hashes the binary form of each row, so none of the code that wrote it has a part.
   */
  private Fingerprint fingerprint(SqlSession session, Sql rows) {
    return session
        .list(
            Sql.of(
                "SELECT count(*), coalesce(sum(('x' || encode(substr(sha256(record_send(ROW({}))), 1, 8), 'hex'))::bit(64)::int8), 0) FROM {} t",
                Sql.names(columns),
                rows),
            row -> new Fingerprint(row.getLong(1), row.getString(2)))
        .get(0);
  }
}
