package io.armillary.store.entity;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import jakarta.persistence.criteria.CriteriaQuery;
import jakarta.persistence.criteria.Root;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.sql.DataSource;

/** Reads records by key or whole, and updates them, through the generated entities. */
public final class RecordEntities implements AutoCloseable {
  private static final int KEYS_PER_QUERY = 4096;

  private final Catalog catalog;
  private final Map<DimensionElement, EntityClass> classes = new HashMap<>();
  private final EntityMapping mapping;

  public RecordEntities(DataSource source, Catalog catalog) {
    this.catalog = catalog;
    EntityGenerator generator = new EntityGenerator(catalog.skyIndex());
    for (DimensionElement element : catalog.universe().elements()) {
      classes.put(
          element,
          new EntityClass(catalog.table(element), generator.generate(catalog.table(element))));
    }
    mapping =
        new EntityMapping(
            source,
            catalog.schema(),
            generator.loader(),
            classes.values().stream().<Class<?>>map(EntityClass::type).toList());
  }

  public List<DimensionRecord> all(SqlSession session, DimensionElement element) {
    return mapping.all(session, classOf(element).type()).stream()
        .map(classOf(element)::record)
        .toList();
  }

  /** Returns the records of distinct keys, leaving out the missing. */
  public List<DimensionRecord> fetch(
      SqlSession session, DimensionElement element, Collection<List<Object>> keys) {
    return fetch(session, element, keys, Sql.NOTHING);
  }

  /** Fetches records, and keeps others from changing them until the transaction ends. */
  public List<DimensionRecord> lock(
      SqlSession session, DimensionElement element, Collection<List<Object>> keys) {
    return fetch(session, element, keys, Sql.of("FOR NO KEY UPDATE"));
  }

  public void update(SqlSession session, List<DimensionRecord> records) {
    mapping.run(
        session,
        hibernate ->
            records.forEach(
                record ->
                    hibernate.update(
                        classOf(record.element()).entity(record, catalog.skyIndex()))));
  }

  /** Calls an action for each record whose sky index entry does not match its region. */
  public void forEachMisindexed(
      SqlSession session, DimensionElement element, Consumer<DimensionRecord> action) {
    EntityClass entities = classOf(element);
    mapping.run(
        session,
        hibernate -> {
          try (Stream<?> rows =
              hibernate
                  .createNativeQuery(
                      Sql.of("SELECT * FROM {}", catalog.table(element).name()).toString(),
                      entities.type())
                  .setFetchSize(KEYS_PER_QUERY)
                  .getResultStream()) {
            rows.forEach(
                entity -> {
                  DimensionRecord record = entities.record(entity);
                  if (!Objects.equals(
                      entities.indexEntry(entity),
                      record.region().map(catalog.skyIndex()::attribute).orElse(null))) {
                    action.accept(record);
                  }
                });
          }
        });
  }

  private List<DimensionRecord> fetch(
      SqlSession session, DimensionElement element, Collection<List<Object>> keys, Sql locking) {
    EntityClass entities = classOf(element);
    List<DimensionRecord> records = new ArrayList<>();
    for (List<List<Object>> some : Iterables.partition(keys, KEYS_PER_QUERY)) {
      List<?> found =
          element.hasOwnTable()
              ? mapping.select(
                  session, entities.type(), byKeys(catalog.table(element), some, locking))
              : ofView(session, catalog.table(element), entities.type(), some);
      found.forEach(entity -> records.add(entities.record(entity)));
    }
    return records;
  }

  /** Probes the primary key once for each key, whatever the statistics say. */
  private Sql byKeys(ElementTable table, List<List<Object>> keys, Sql locking) {
    List<Sql> columns =
        new ArrayList<>(table.columns().stream().map(column -> Sql.name("t", column)).toList());
    table
        .element()
        .spatial()
        .ifPresent(
            family -> columns.add(Sql.of("NULL AS {}", Sql.name(catalog.skyIndex().column()))));
    Sql same =
        Sql.all(
            table.keyColumns().stream()
                .map(column -> Sql.of("{} = {}", Sql.name("s", column), Sql.name("k", column)))
                .toList());
    return Sql.of(
        "SELECT {} FROM {} k ({}), LATERAL (SELECT * FROM {} s WHERE {} LIMIT 1 {}) t",
        Sql.list(columns),
        Sql.rows(table.keyTypes(), keys),
        Sql.names(table.keyColumns()),
        table.name(),
        same,
        locking);
  }

  private <T> List<T> ofView(
      SqlSession session, ElementTable view, Class<T> type, List<List<Object>> keys) {
    return mapping.call(
        session,
        hibernate -> {
          CriteriaQuery<T> query = hibernate.getCriteriaBuilder().createQuery(type);
          Root<T> root = query.from(type);
          query
              .select(root)
              .where(
                  root.get(EntityGenerator.field(0))
                      .in(
                          keys.stream()
                              .map(key -> view.types().get(0).toJdbc(key.get(0)))
                              .toList()));
          return hibernate.createSelectionQuery(query).getResultList();
        });
  }

  private EntityClass classOf(DimensionElement element) {
    return requireNonNull(classes.get(catalog.table(element).element()));
  }

  @Override
  public void close() {
    mapping.close();
  }
}
