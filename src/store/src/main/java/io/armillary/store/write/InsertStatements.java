package io.armillary.store.write;

import com.google.common.collect.Lists;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.store.index.SkyIndex;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.sql.SqlType;
import io.armillary.store.table.ElementTable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The two statements that add rows to a table, with their entries in the sky index. */
final class InsertStatements {
  private final SqlSession session;
  private final ElementTable table;
  private final SkyIndex skyIndex;
  private final boolean spatial;
  private final List<String> columns;
  private final List<SqlType> types;

  InsertStatements(SqlSession session, ElementTable table, SkyIndex skyIndex) {
    this.session = session;
    this.table = table;
    this.skyIndex = skyIndex;
    this.spatial = table.element().spatial().isPresent();
    this.columns = new ArrayList<>(table.columns());
    this.types = new ArrayList<>(table.types());
    if (spatial) {
      columns.add(skyIndex.column());
      types.add(skyIndex.entryType());
    }
  }

  /** Adds all the records, or fails. */
  void copy(List<DimensionRecord> records) {
    session.copy(
        Sql.of("{} ({})", table.name(), Sql.names(columns)),
        types,
        Lists.transform(records, this::row));
  }

  /** Adds each record whose keys are free once other writers end, and returns those keys. */
  List<List<Object>> ifAbsent(List<DimensionRecord> records) {
    List<Sql> values = new ArrayList<>(table.columns().stream().map(Sql::name).toList());
    if (spatial) {
      values.add(Sql.of("CAST({} AS {})", Sql.name(skyIndex.column()), skyIndex.columnType()));
    }
    Sql insert =
        Sql.of(
            "INSERT INTO {} ({}) SELECT {} FROM {} _given ({}) ON CONFLICT DO NOTHING RETURNING {}",
            table.name(),
            Sql.names(columns),
            Sql.list(values),
            Sql.rows(types, records.stream().map(this::row).toList()),
            Sql.names(columns),
            Sql.names(table.keyColumns()));
    return session.list(insert, table::readKey);
  }

  private List<@Nullable Object> row(DimensionRecord record) {
    List<@Nullable Object> row = new ArrayList<>(types.size());
    for (int i = 0; i < table.columns().size(); i++) {
      row.add(record.get(i));
    }
    if (spatial) {
      row.add(record.region().map(skyIndex::entry).orElse(null));
    }
    return row;
  }
}
