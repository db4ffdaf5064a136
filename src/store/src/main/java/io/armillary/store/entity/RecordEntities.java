package io.armillary.store.entity;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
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
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import javax.sql.DataSource;
import net.bytebuddy.dynamic.loading.ByteArrayClassLoader;
import org.jspecify.annotations.Nullable;

/** Reads records by key or whole, and updates them, through the generated entities. */
public final class RecordEntities implements AutoCloseable {
  private static final int KEYS_PER_QUERY = 4096;

  private record MappedElement(ElementTable table, EntityClass entity, EntityMapping mapping) {}

  private final DataSource source;
  private final Catalog catalog;
  private final Map<DimensionElement, MappedElement> elements = new ConcurrentHashMap<>();

  public RecordEntities(DataSource source, Catalog catalog) {
    this.source = source;
    this.catalog = catalog;
    map(catalog);
  }

  /** Generates and maps the entities of a catalog's universe. It must run in no transaction. */
  public void map(Catalog tables) {
    EntityGenerator generator = new EntityGenerator(tables, EntityGenerator.Audience.STORE);
    ClassLoader loader =
        new ByteArrayClassLoader(
            RecordEntities.class.getClassLoader(), false, generator.classFiles());
    Map<DimensionElement, EntityClass> classes =
        Maps.toMap(
            tables.universe().elements(),
            element ->
                new EntityClass(tables.table(element), loader, generator.className(element)));
    EntityMapping mapping =
        new EntityMapping(
            source,
            tables.schema(),
            loader,
            classes.values().stream().<Class<?>>map(EntityClass::type).toList());
    classes.forEach(
        (element, entity) ->
            elements.put(element, new MappedElement(tables.table(element), entity, mapping)));
  }

  public List<DimensionRecord> all(SqlSession session, DimensionElement element) {
    MappedElement mapped = mapped(element);
    return element.hasOwnTable()
        ? select(session, mapped, Sql.of("{} t", mapped.table().source()))
        : ofView(session, mapped, mapped.entity().type(), null);
  }

  /** Returns the records of distinct keys, leaving out the missing. */
  public List<DimensionRecord> fetch(
      SqlSession session, DimensionElement element, Collection<List<Object>> keys) {
    MappedElement mapped = mapped(element);
    return inBlocks(
        keys,
        some ->
            element.hasOwnTable()
                ? select(
                    session,
                    mapped,
                    byKeys(mapped.table(), mapped.table().source(), some, Sql.NOTHING))
                : ofView(session, mapped, mapped.entity().type(), some));
  }

  /**
   * Fetches records of this layer, and keeps others from changing them until the transaction ends.
   */
  public List<DimensionRecord> lock(
      SqlSession session, DimensionElement element, Collection<List<Object>> keys) {
    MappedElement mapped = mapped(element);
    return inBlocks(
        keys,
        some ->
            select(
                session,
                mapped,
                byKeys(mapped.table(), mapped.table().name(), some, Sql.of("FOR NO KEY UPDATE"))));
  }

  /** Overwrites some records of one element. */
  public void update(SqlSession session, List<DimensionRecord> records) {
    MappedElement mapped = mapped(records.get(0).element());
    mapped
        .mapping()
        .run(
            session,
            hibernate ->
                records.forEach(
                    record ->
                        hibernate.update(mapped.entity().entity(record, catalog.skyIndex()))));
  }

  @Override
  public void close() {
    elements.values().stream().map(MappedElement::mapping).distinct().forEach(EntityMapping::close);
  }

  private static List<DimensionRecord> inBlocks(
      Collection<List<Object>> keys, Function<List<List<Object>>, List<DimensionRecord>> read) {
    List<DimensionRecord> records = new ArrayList<>();
    Iterables.partition(keys, KEYS_PER_QUERY).forEach(some -> records.addAll(read.apply(some)));
    return records;
  }

  /** Reads the rows that have the alias {@code t}, and leaves their sky index entries unread. */
  private List<DimensionRecord> select(SqlSession session, MappedElement mapped, Sql rows) {
    List<Sql> columns =
        new ArrayList<>(
            mapped.table().columns().stream().map(column -> Sql.name("t", column)).toList());
    if (mapped.table().element().spatial().isPresent()) {
      columns.add(Sql.of("NULL AS {}", Sql.name(catalog.skyIndex().column())));
    }
    return mapped
        .mapping()
        .select(
            session, mapped.entity().type(), Sql.of("SELECT {} FROM {}", Sql.list(columns), rows))
        .stream()
        .map(mapped.entity()::record)
        .toList();
  }

  /** Probes the primary key once for each key, whatever the statistics say. */
  private static Sql byKeys(ElementTable table, Sql rows, List<List<Object>> keys, Sql locking) {
    Sql same =
        Sql.all(
            table.keyColumns().stream()
                .map(column -> Sql.of("{} = {}", Sql.name("s", column), Sql.name("k", column)))
                .toList());
    return Sql.of(
        "{} k ({}), LATERAL (SELECT * FROM {} s WHERE {} LIMIT 1 {}) t",
        Sql.rows(table.keyTypes(), keys),
        Sql.names(table.keyColumns()),
        rows,
        same,
        locking);
  }

  /** Reads a view's {@code @Subselect} entity: by some keys, or whole if they are null. */
  private static <T> List<DimensionRecord> ofView(
      SqlSession session, MappedElement view, Class<T> type, @Nullable List<List<Object>> keys) {
    return view.mapping()
        .call(
            session,
            hibernate -> {
              CriteriaQuery<T> query = hibernate.getCriteriaBuilder().createQuery(type);
              Root<T> root = query.from(type);
              if (keys != null) {
                query.where(
                    root.get(view.entity().attribute(0))
                        .in(
                            keys.stream()
                                .map(key -> view.table().types().get(0).toJdbc(key.get(0)))
                                .toList()));
              }
              return hibernate.createSelectionQuery(query.select(root)).getResultList().stream()
                  .map(view.entity()::record)
                  .toList();
            });
  }

  private MappedElement mapped(DimensionElement element) {
    return requireNonNull(elements.get(catalog.table(element).element()));
  }
}
