package io.armillary.api.query;

import static java.util.Objects.requireNonNull;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.LimitExceededException;
import io.armillary.api.value.ValueJson;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.annotation.JsonbTypeSerializer;
import jakarta.json.bind.annotation.JsonbVisibility;
import java.io.InvalidObjectException;
import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A request for the records of an element, or for the data IDs of some dimensions.
 *
 * <p>A query is immutable: each method that sets something returns a changed copy. Its names and
 * its expression are checked when {@link DimensionQueries} runs it.
 */
@JsonbTypeSerializer(QuerySerializers.OfQuery.class)
@JsonbVisibility(ValueJson.AnnotatedOnly.class)
public final class Query implements Serializable {
  /** The most data IDs, or positions, that one query takes. */
  public static final int MAX_LIST_SIZE = 100_000;

  private static final long serialVersionUID = 1L;
  private static final long NO_LIMIT = -1;

  private @Nullable String element;
  private List<String> dimensions = List.of();
  private String where = "";
  private Map<String, @Nullable Object> binds = Map.of();
  private Map<String, Object> dataId = Map.of();
  private @Nullable List<DataCoordinate> dataIds;
  private @Nullable List<Position> positions;
  private List<String> orderBy = List.of();
  private List<String> fields = List.of();
  private long limit = NO_LIMIT;
  private boolean withRecords;

  private Query() {}

  /** Starts a query for the records of the element of a name. */
  public static Query forRecords(String element) {
    return new Query().change(query -> query.element = element);
  }

  /** Starts a query for the data IDs of the named dimensions and their dependencies. */
  public static Query forDataIds(String... dimensions) {
    return forDataIds(List.of(dimensions));
  }

  /** Starts a query for the data IDs of the named dimensions and their dependencies. */
  public static Query forDataIds(Collection<String> dimensions) {
    return new Query().change(query -> query.dimensions = List.copyOf(dimensions));
  }

  /**
   * Sets the condition, in place of any earlier one.
   *
   * @param expression text in the query language, such as {@code instrument = :name}
   */
  public Query where(String expression) {
    return change(query -> query.where = expression);
  }

  /**
   * Gives a value to a name that the condition uses.
   *
   * @param name the name, without its colon
   * @param value a number, string, boolean, hash, point, region, timespan or {@link Instant}; or,
   *     for {@code IN}, a collection of them
   */
  public Query bind(String name, @Nullable Object value) {
    Map<String, @Nullable Object> more = new LinkedHashMap<>(binds);
    more.put(
        name,
        value instanceof Collection<?> items
            ? Collections.unmodifiableList(new ArrayList<>(items))
            : value);
    return change(query -> query.binds = Collections.unmodifiableMap(more));
  }

  /**
   * Keeps the rows that have all these keys.
   *
   * @param keys keys by dimension name, which need not make a complete data ID
   */
  public Query dataId(Map<String, ?> keys) {
    return change(query -> query.dataId = Map.copyOf(keys));
  }

  /**
   * Keeps the rows that match any of these data IDs, which are all of one group.
   *
   * @throws LimitExceededException if there are more than {@link #MAX_LIST_SIZE}
   */
  public Query within(Collection<DataCoordinate> ids) {
    return change(query -> query.dataIds = bounded(ids, "data IDs"));
  }

  /**
   * Asks for the rows that cover each position; see {@link Position#COLUMN}.
   *
   * @throws LimitExceededException if there are more than {@link #MAX_LIST_SIZE}
   */
  public Query crossMatch(Collection<Position> places) {
    return change(query -> query.positions = bounded(places, "positions"));
  }

  /** Orders by identifiers, each with a leading {@code -} for descending. Nulls come last. */
  public Query orderBy(String... identifiers) {
    return change(query -> query.orderBy = List.of(identifiers));
  }

  /** Chooses the columns of the answer. It has as many rows as it would with all of them. */
  public Query fields(String... names) {
    return change(query -> query.fields = List.of(names));
  }

  /**
   * Keeps only the first rows of the answer.
   *
   * @throws InvalidQueryException if {@code rows} is negative
   */
  public Query limit(long rows) {
    if (rows < 0) {
      throw new InvalidQueryException(
          "Cannot limit a query to " + rows + " rows: a limit is 0 or more.");
    }
    return change(query -> query.limit = rows);
  }

  /** Attaches to each row the records of its dimensions. */
  public Query withRecords() {
    return change(query -> query.withRecords = true);
  }

  /** Returns the element whose records are asked for; empty in a query for data IDs. */
  public Optional<String> element() {
    return Optional.ofNullable(element);
  }

  /** Returns the dimensions whose data IDs are asked for; none in a query for records. */
  public List<String> dimensions() {
    return dimensions;
  }

  /** Returns the condition that {@link #where} set, or an empty string. */
  public String expression() {
    return where;
  }

  public Map<String, @Nullable Object> binds() {
    return binds;
  }

  /** Returns the keys that {@link #dataId} set. */
  public Map<String, Object> keys() {
    return dataId;
  }

  /** Returns the data IDs that {@link #within} set, if it was called. */
  public Optional<List<DataCoordinate>> dataIds() {
    return Optional.ofNullable(dataIds);
  }

  /** Returns the positions that {@link #crossMatch} set, if it was called. */
  public Optional<List<Position>> positions() {
    return Optional.ofNullable(positions);
  }

  public List<String> order() {
    return orderBy;
  }

  /** Returns the columns that {@link #fields} chose; none stands for all. */
  public List<String> fieldNames() {
    return fields;
  }

  public OptionalLong maxRows() {
    return limit == NO_LIMIT ? OptionalLong.empty() : OptionalLong.of(limit);
  }

  public boolean attachesRecords() {
    return withRecords;
  }

  private static <T> List<T> bounded(Collection<T> items, String what) {
    if (items.size() > MAX_LIST_SIZE) {
      throw new LimitExceededException(
          "Cannot take "
              + items.size()
              + " "
              + what
              + " in one query: the most is "
              + MAX_LIST_SIZE
              + ".");
    }
    return List.copyOf(items);
  }

  private Query change(Consumer<Query> edit) {
    Query copy = new Query();
    copy.element = element;
    copy.dimensions = dimensions;
    copy.where = where;
    copy.binds = binds;
    copy.dataId = dataId;
    copy.dataIds = dataIds;
    copy.positions = positions;
    copy.orderBy = orderBy;
    copy.fields = fields;
    copy.limit = limit;
    copy.withRecords = withRecords;
    edit.accept(copy);
    return copy;
  }

  /** Builds a deserialized query again, so that it is checked and shares no mutable collection. */
  private Object readResolve() throws InvalidObjectException {
    try {
      Query query =
          (element == null ? forDataIds(dimensions) : forRecords(element))
              .where(requireNonNull(where))
              .dataId(dataId)
              .orderBy(orderBy.toArray(String[]::new))
              .fields(fields.toArray(String[]::new));
      for (Map.Entry<String, @Nullable Object> bound : binds.entrySet()) {
        query = query.bind(bound.getKey(), bound.getValue());
      }
      query = dataIds == null ? query : query.within(dataIds);
      query = positions == null ? query : query.crossMatch(positions);
      query = limit == NO_LIMIT ? query : query.limit(limit);
      return withRecords ? query.withRecords() : query;
    } catch (RuntimeException e) {
      throw new InvalidObjectException("Cannot read a query: " + e.getMessage());
    }
  }

  @JsonbProperty("where")
  @JsonbTypeSerializer(ValueJson.Inline.class)
  Map<String, ?> getJson() {
    return QuerySerializers.members(this);
  }
}
