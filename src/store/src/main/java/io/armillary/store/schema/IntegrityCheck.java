package io.armillary.store.schema;

import com.google.common.collect.Iterables;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.core.text.Messages;
import io.armillary.store.index.SkyIndex;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import io.armillary.store.table.LayeredRows;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;

/** Looks for damage that only a change behind the registry's back could do. */
public final class IntegrityCheck {
  /** Few enough for a small heap, should each have a region of the largest size. */
  private static final int ROWS_PER_FETCH = 256;

  private final SqlSession session;
  private final Catalog catalog;

  private final List<String> problems = new ArrayList<>();

  private IntegrityCheck(SqlSession session, Catalog catalog) {
    this.session = session;
    this.catalog = catalog;
  }

  /**
   * Returns what is wrong with the schema, the parents and the sky index. It reads every record.
   */
  public static List<String> problems(SqlSession session, Catalog catalog) {
    IntegrityCheck inspection = new IntegrityCheck(session, catalog);
    List<String> changed =
        SchemaDigest.changed(
            session,
            new RegistryAttributes(session, catalog.schema()),
            catalog.ownTables().stream().map(ElementTable::spec).toList());
    changed.forEach(
        name ->
            inspection.problems.add(
                "The columns, keys or triggers of " + name + " were changed by hand."));
    for (ElementTable table : catalog.ownTables()) {
      if (!changed.contains(table.element().name())) {
        inspection.inspect(table, changed);
      }
    }
    return inspection.problems;
  }

  private void inspect(ElementTable table, List<String> changed) {
    for (Dimension parent : table.nearestParents()) {
      if (!changed.contains(parent.name())) {
        session
            .strings(
                new Ddl(catalog)
                    .orphans(
                        table, table.name(), parent, catalog.table(parent).sourceWithRepeats()))
            .forEach(
                key ->
                    problems.add(
                        "Records of "
                            + table.element()
                            + " have no "
                            + parent
                            + ", such as "
                            + key
                            + "."));
      }
    }
    table.layers().ifPresent(layers -> inspectLayers(table, layers));
    if (table.element().spatial().isPresent()) {
      inspectSkyIndex(table);
    }
  }

  /** The base may have gained keys since the layer took them. An equal record does no harm. */
  private void inspectLayers(ElementTable table, LayeredRows layers) {
    reportClashes(table, layers, table.keyColumns(), "Different records of the base hide ");
    for (List<String> key : table.alternateKeys()) {
      reportClashes(
          table,
          layers,
          key,
          "Other records of the base have the " + Iterables.getLast(key) + " of ");
    }
  }

  private void reportClashes(
      ElementTable table, LayeredRows layers, List<String> key, String what) {
    Function<List<String>, Sql> ofLayer =
        columns -> Sql.list(columns.stream().map(column -> Sql.name("l", column)).toList());
    Function<List<String>, Sql> ofBase =
        columns -> Sql.list(columns.stream().map(column -> Sql.name("b", column)).toList());
    List<String> compared = key.equals(table.keyColumns()) ? table.columns() : table.keyColumns();
    problems.addAll(
        session.list(
            Sql.of(
                "SELECT {}, count(*) OVER () FROM {} l JOIN {} b ON ({}) = ({}) WHERE ({}) IS DISTINCT FROM ({}) LIMIT 1",
                ofLayer.apply(table.columns()),
                table.name(),
                layers.ofBase(),
                ofLayer.apply(key),
                ofBase.apply(key),
                ofLayer.apply(compared),
                ofBase.apply(compared)),
            row ->
                what
                    + row.getLong(table.columns().size() + 1)
                    + " of the layer's, such as "
                    + table.read(row)
                    + "."));
  }

  private void inspectSkyIndex(ElementTable table) {
    if (!session.exists(
        Sql.of(
            "SELECT FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = indkey[0] WHERE indisvalid AND indrelid = to_regclass({}) AND attname = {}",
            Sql.text(table.name().toString()),
            Sql.text(catalog.skyIndex().column())))) {
      problems.add("The sky index of " + table.element() + " is missing or invalid.");
    }
    AtomicLong count = new AtomicLong();
    AtomicReference<DimensionRecord> example = new AtomicReference<>();
    try {
      forEachMisindexed(
          table,
          record -> {
            count.incrementAndGet();
            example.set(record);
          });
    } catch (IllegalArgumentException | InvalidRecordException e) {
      problems.add(Messages.cannot("read a record of " + table.element(), e));
    }
    if (count.get() > 0) {
      problems.add(
          "The sky index disagrees with the regions of "
              + count
              + " records, such as "
              + example
              + ".");
    }
  }

  /** Calls an action for each record whose entry in the sky index is not that of its region. */
  private void forEachMisindexed(ElementTable table, Consumer<DimensionRecord> action) {
    SkyIndex index = catalog.skyIndex();
    session.forEach(
        Sql.of(
            "SELECT {}, CAST({} AS {}) FROM {}",
            Sql.names(table.columns()),
            Sql.name(index.column()),
            index.entryType().declaration(),
            table.name()),
        ROWS_PER_FETCH,
        row -> {
          Object entry = index.entryType().read(row, table.columns().size() + 1);
          return Optional.of(table.read(row))
              .filter(
                  record -> !Objects.equals(entry, record.region().map(index::entry).orElse(null)));
        },
        misindexed -> misindexed.ifPresent(action));
  }
}
