package io.armillary.store.table;

import static java.util.Objects.requireNonNull;

import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.storage.TableSpec;
import io.armillary.core.query.Values;
import io.armillary.store.index.SkyIndex;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlType;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The table, or the view, of one element. Its columns are numbered as the record's fields are. */
public final class ElementTable {
  private static final Set<String> SYSTEM_COLUMNS =
      Set.of("tableoid", "xmin", "cmin", "xmax", "cmax", "ctid");

  private final String schema;
  private final DimensionElement element;
  private final List<String> columns;
  private final List<SqlType> types;
  private final Optional<LayeredRows> layers;
  private final Sql source;

  ElementTable(
      String schema, DimensionElement element, SkyIndex skyIndex, @Nullable BaseLayer base) {
    this.schema = schema;
    this.element = element;
    this.columns = element.recordType().names().stream().map(ElementTable::column).toList();
    this.types = element.recordType().fields().stream().map(SqlType::of).toList();
    this.layers =
        base == null || !element.hasOwnTable()
            ? Optional.empty()
            : base.universe()
                .find(element.name())
                .map(inBase -> new LayeredRows(this, skyIndex, base.schema(), inBase));
    Optional<Sql> viewQuery =
        element
            .viewOf()
            .map(
                target ->
                    Sql.of(
                        "SELECT DISTINCT {} AS {} FROM {} _target",
                        Sql.name(column(element.name())),
                        Sql.name(columns.get(0)),
                        new ElementTable(schema, target, skyIndex, base).source()));
    this.source =
        viewQuery
            .map(query -> Sql.of("({})", query))
            .or(() -> layers.map(LayeredRows::visible))
            .orElse(name());
  }

  /** Returns the column of a field: its name, unless PostgreSQL keeps that for itself. */
  public static String column(String field) {
    return SYSTEM_COLUMNS.contains(field) ? "_" + field : field;
  }

  /** Orders keys as indexes do: cached dimensions last, so that a visit's rows lie together. */
  public static List<Dimension> indexOrder(List<Dimension> keys) {
    return keys.stream()
        .sorted(Comparator.comparing(key -> key.isCached() && !(key instanceof GovernorDimension)))
        .toList();
  }

  public DimensionElement element() {
    return element;
  }

  public List<String> columns() {
    return columns;
  }

  public List<SqlType> types() {
    return types;
  }

  /** Returns the table that is written to, which in a layer lacks the base's rows. */
  public Sql name() {
    return Sql.name(schema, element.name());
  }

  /** Returns the element's records as what follows {@code FROM}, and needs an alias. */
  public Sql source() {
    return source;
  }

  /** Returns a {@link #source} that is cheaper in a layer, where it may have a key twice. */
  public Sql sourceWithRepeats() {
    return layers.map(LayeredRows::all).orElse(source);
  }

  /** Returns the two tables of an element that both a layer and its base have. */
  public Optional<LayeredRows> layers() {
    return layers;
  }

  /** Returns, as what follows {@code FROM}, the rows of a source that have some values. */
  public Sql matching(
      Sql rows, List<String> by, Collection<? extends List<? extends @Nullable Object>> values) {
    List<SqlType> byTypes = by.stream().map(column -> types.get(columns.indexOf(column))).toList();
    return Sql.of(
        "{} _t WHERE ({}) IN (SELECT * FROM {})", rows, Sql.names(by), Sql.rows(byTypes, values));
  }

  /**
   * Returns the columns of each alternate key, with those of the dimensions that it is unique in.
   */
  public List<List<String>> alternateKeys() {
    List<String> within = keyColumns().subList(0, element.required().size() - 1);
    return element instanceof Dimension dimension
        ? dimension.alternateKeys().stream()
            .map(key -> Stream.concat(within.stream(), Stream.of(column(key.name()))).toList())
            .toList()
        : List.of();
  }

  public String keyColumn(Dimension dimension) {
    return columns.get(element.dimensions().indexOf(dimension));
  }

  public List<String> keyColumns(List<Dimension> dimensions) {
    return dimensions.stream().map(this::keyColumn).toList();
  }

  /** Returns the columns of {@link DimensionRecord#key}. */
  public List<String> keyColumns() {
    return columns.subList(0, element.required().size());
  }

  public List<SqlType> keyTypes() {
    return types.subList(0, element.required().size());
  }

  public List<String> primaryKey() {
    return keyColumns(indexOrder(element.required()));
  }

  /** Returns the dimensions that a trigger guarantees to have the record that each row names. */
  public List<Dimension> parents() {
    return element.dimensions().stream()
        .filter(
            parent ->
                !parent.equals(element)
                    && parent.hasOwnTable()
                    && element.dimensions().containsAll(parent.required()))
        .toList();
  }

  /** Returns the parents that a write must check. The others are parents of those. */
  public List<Dimension> nearestParents() {
    List<Dimension> all = parents();
    return all.stream()
        .filter(
            parent ->
                all.stream()
                    .noneMatch(other -> !other.equals(parent) && other.required().contains(parent)))
        .toList();
  }

  /** Returns the order of the primary key. */
  public Comparator<DimensionRecord> order() {
    return inKeyOrder(DimensionRecord::get);
  }

  /** Returns the same order for the values of {@link DimensionRecord#key}. */
  public Comparator<List<@Nullable Object>> keyOrder() {
    return inKeyOrder(List::get);
  }

  private <T> Comparator<T> inKeyOrder(BiFunction<T, Integer, @Nullable Object> field) {
    int[] fields =
        indexOrder(element.required()).stream().mapToInt(element.required()::indexOf).toArray();
    return (a, b) -> {
      int sign = 0;
      for (int i = 0; sign == 0 && i < fields.length; i++) {
        sign = Values.order(field.apply(a, fields[i]), field.apply(b, fields[i]), false);
      }
      return sign;
    };
  }

  /** Reads a row of all the {@link #columns}. */
  public DimensionRecord read(ResultSet row) throws SQLException {
    return element.recordType().ofValues(readFields(row));
  }

  /** Reads such a row as the fields of its record. */
  public @Nullable Object[] readFields(ResultSet row) throws SQLException {
    @Nullable Object[] values = new Object[types.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = types.get(i).read(row, i + 1);
    }
    return values;
  }

  /** Reads a row of the {@link #keyColumns()}. */
  public List<Object> readKey(ResultSet row) throws SQLException {
    List<Object> key = new ArrayList<>();
    for (SqlType type : keyTypes()) {
      key.add(requireNonNull(type.read(row, key.size() + 1)));
    }
    return key;
  }

  public TableSpec spec() {
    List<FieldSpec> fields =
        element.recordType().fields().stream()
            .map(
                field ->
                    new FieldSpec(
                        column(field.name()),
                        field.type(),
                        field.length(),
                        field.nullable(),
                        field.doc()))
            .toList();
    return new TableSpec(schema, element.name(), fields, primaryKey());
  }
}
