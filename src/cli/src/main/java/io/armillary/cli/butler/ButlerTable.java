package io.armillary.cli.butler;

import com.google.common.base.Strings;
import com.google.common.hash.Hashing;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.FieldType;
import io.armillary.cli.database.Login;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;

/** One element's table in a snapshot of a Butler's registry. */
public final class ButlerTable {
  /** Takes each record in turn. */
  @FunctionalInterface
  public interface RecordSink {
    void accept(DimensionRecord record) throws IOException;
  }

  private static final int FETCH_SIZE = 5000;

  private final ButlerSource source;
  private final Connection connection;
  private final DimensionElement element;
  private final String table;

  ButlerTable(ButlerSource source, Connection connection, DimensionElement element) {
    this.source = source;
    this.connection = connection;
    this.element = element;
    this.table = source.table(element.name());
  }

  public DimensionElement element() {
    return element;
  }

  long count() {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("SELECT count(*) FROM " + table)) {
      return row.next() ? row.getLong(1) : 0;
    } catch (SQLException e) {
      throw source.unreadable(e);
    }
  }

  /** Returns the digest of each range. PostgreSQL computes them; SQLite has no hash, so we do. */
  public NavigableMap<KeyRange, RangeDigest> digests() {
    NavigableMap<KeyRange, RangeDigest> digests = new TreeMap<>();
    String select = "SELECT " + governor() + ", " + number() + ", " + prefix() + ", ";
    try (Statement statement = connection.createStatement()) {
      if (source instanceof ButlerSource.Postgres) {
        // The text of a float must have all its digits, whatever the database's own setting.
        statement.execute("SET LOCAL extra_float_digits = 3");
        try (ResultSet rows =
            statement.executeQuery(
                select
                    + "count(*), sum(hashtextextended(ROW(_t.*)::text, 0)) FROM "
                    + table
                    + " _t GROUP BY 1, 2, 3")) {
          while (rows.next()) {
            digests.put(
                range(rows), new RangeDigest(rows.getLong(4), rows.getBigDecimal(5).longValue()));
          }
        }
      } else {
        try (ResultSet rows =
            statement.executeQuery(select + sqliteRowText(statement) + " FROM " + table)) {
          Map<KeyRange, RangeDigest> sums = new HashMap<>();
          while (rows.next()) {
            sums.merge(
                range(rows),
                new RangeDigest(
                    1, Hashing.farmHashFingerprint64().hashBytes(rows.getBytes(4)).asLong()),
                RangeDigest::plus);
          }
          digests.putAll(sums);
        }
      }
    } catch (SQLException e) {
      throw source.unreadable(e);
    }
    return digests;
  }

  void forEach(RecordSink sink) throws IOException {
    forEach(List.of(), List.of(), sink);
  }

  /** Reads the records of one of {@link KeyRange#inGroups}, and returns how many there were. */
  public long forEach(List<KeyRange> ranges, RecordSink sink) throws IOException {
    List<String> conditions = new ArrayList<>(List.of(governor() + " = ?"));
    List<Object> values = new ArrayList<>(List.of(ranges.get(0).governor()));
    String list = " IN (" + String.join(", ", Collections.nCopies(ranges.size(), "?")) + ")";
    Optional<Dimension> key = KeyRange.leadingKey(element, FieldType.INT);
    if (key.isPresent()) {
      // The bounds are for an index, which cannot use the list.
      conditions.addAll(List.of(column(key.get()) + " BETWEEN ? AND ?", number() + list));
      values.addAll(List.of(ranges.get(0).first(), ranges.get(ranges.size() - 1).last()));
      ranges.forEach(range -> values.add(range.number()));
    } else {
      conditions.add(prefix() + list);
      ranges.forEach(range -> values.add(range.prefix()));
    }
    return forEach(conditions, values, sink);
  }

  private long forEach(List<String> conditions, List<Object> values, RecordSink sink)
      throws IOException {
    String where = conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions);
    try (PreparedStatement statement =
        connection.prepareStatement("SELECT * FROM " + table + where)) {
      statement.setFetchSize(FETCH_SIZE);
      for (int i = 0; i < values.size(); i++) {
        statement.setObject(i + 1, values.get(i));
      }
      long count = 0;
      try (ResultSet rows = statement.executeQuery()) {
        for (ButlerRows reader = new ButlerRows(element.recordType(), rows); rows.next(); count++) {
          sink.accept(reader.record());
        }
      }
      return count;
    } catch (SQLException e) {
      throw source.unreadable(e);
    }
  }

  private String sqliteRowText(Statement statement) throws SQLException {
    StringJoiner text = new StringJoiner(", ", "concat_ws(',', ", ")");
    try (ResultSet none = statement.executeQuery("SELECT * FROM " + table + " LIMIT 0")) {
      ResultSetMetaData columns = none.getMetaData();
      for (int i = 1; i <= columns.getColumnCount(); i++) {
        text.add("quote(" + Login.quote(columns.getColumnLabel(i)) + ")");
      }
    }
    return text.toString();
  }

  private static KeyRange range(ResultSet row) throws SQLException {
    return new KeyRange(
        Strings.nullToEmpty(row.getString(1)),
        row.getLong(2),
        Strings.nullToEmpty(row.getString(3)));
  }

  private String governor() {
    return element.governor().map(this::column).orElse("''");
  }

  private String number() {
    return KeyRange.leadingKey(element, FieldType.INT)
        .map(key -> "(" + column(key) + " >> " + KeyRange.BITS + ")")
        .orElse("0");
  }

  private String prefix() {
    return KeyRange.leadingKey(element, FieldType.STRING)
        .map(key -> "substr(" + column(key) + ", 1, " + KeyRange.PREFIX_LENGTH + ")")
        .orElse("''");
  }

  private String column(Dimension key) {
    return Login.quote(element.recordType().fields().get(element.required().indexOf(key)).name());
  }
}
