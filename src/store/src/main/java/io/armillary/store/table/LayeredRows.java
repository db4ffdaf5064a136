package io.armillary.store.table;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.store.index.SkyIndex;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlType;
import java.util.ArrayList;
import java.util.List;

/** The rows that an element has in a layer and in its base, as what follows {@code FROM}. */
public final class LayeredRows {
  private final ElementTable table;
  private final Sql baseTable;
  private final Sql columns;
  private final Sql baseColumns;

  LayeredRows(ElementTable table, SkyIndex skyIndex, String baseSchema, DimensionElement inBase) {
    List<String> names = new ArrayList<>(table.columns());
    List<Sql> fromBase = new ArrayList<>();
    for (FieldSpec field : table.element().recordType().fields()) {
      Sql column = Sql.name(ElementTable.column(field.name()));
      fromBase.add(
          inBase.recordType().names().contains(field.name())
              ? column
              : Sql.of("NULL::{} AS {}", SqlType.of(field).declaration(), column));
    }
    if (table.element().spatial().isPresent()) {
      names.add(skyIndex.column());
      fromBase.add(Sql.name(skyIndex.column()));
    }
    this.table = table;
    this.baseTable = Sql.name(baseSchema, inBase.name());
    this.columns = Sql.names(names);
    this.baseColumns = Sql.list(fromBase);
  }

  public Sql baseTable() {
    return baseTable;
  }

  /** Returns the base's rows, with nulls for the fields that only the layer has. */
  public Sql ofBase() {
    return Sql.of("(SELECT {} FROM {})", baseColumns, baseTable);
  }

  /** Returns the rows of both, in which a key that the base has gained may come twice. */
  Sql all() {
    return Sql.of(
        "(SELECT {}, true _own FROM {} UNION ALL SELECT {}, false FROM {})",
        columns,
        table.name(),
        baseColumns,
        baseTable);
  }

  /**
   * Returns one row for each key: the base's, if it has one. The test stands outside the union, so
   * that PostgreSQL can still use each table's indexes in a join.
   */
  Sql visible() {
    Sql key = Sql.names(table.primaryKey());
    Sql ownKey =
        Sql.list(table.primaryKey().stream().map(column -> Sql.name("_u", column)).toList());
    return Sql.of(
        "(SELECT {} FROM {} _u WHERE NOT _u._own OR {} OR NOT EXISTS (SELECT FROM {} WHERE ({}) = ({})))",
        columns,
        all(),
        keysAreApart(key),
        baseTable,
        key,
        ownKey);
  }

  /**
   * Returns whether the base has no key between the layer's first and last. That is usual, and
   * three probes for a statement then save one for each row.
   */
  private Sql keysAreApart(Sql key) {
    Sql descending =
        Sql.list(
            table.primaryKey().stream()
                .map(column -> Sql.of("{} DESC", Sql.name(column)))
                .toList());
    return Sql.of(
        "(SELECT ({}) <= (SELECT {} FROM {} ORDER BY {} LIMIT 1) FROM {} WHERE ({}) >= (SELECT {} FROM {} ORDER BY {} LIMIT 1) ORDER BY {} LIMIT 1) IS NOT TRUE",
        key,
        key,
        table.name(),
        descending,
        baseTable,
        key,
        key,
        table.name(),
        key,
        key);
  }
}
