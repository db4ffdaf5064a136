package io.armillary.api.query;

import io.armillary.api.dimension.DataCoordinate;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

public final class Query {
  public static final int MAX_LIST_SIZE = 100_000;

  private Query() {}

  public static Query forRecords(String element) {
    throw null;
  }

  public static Query forDataIds(String... dimensions) {
    throw null;
  }

  public static Query forDataIds(Collection<String> dimensions) {
    throw null;
  }

  public Query where(String expression) {
    throw null;
  }

  public Query bind(String name, @Nullable Object value) {
    throw null;
  }

  public Query dataId(Map<String, ?> keys) {
    throw null;
  }

  public Query within(Collection<DataCoordinate> ids) {
    throw null;
  }

  public Query crossMatch(Collection<Position> places) {
    throw null;
  }

  public Query orderBy(String... identifiers) {
    throw null;
  }

  public Query fields(String... names) {
    throw null;
  }

  public Query limit(long rows) {
    throw null;
  }

  public Query withRecords() {
    throw null;
  }

  public Optional<String> element() {
    throw null;
  }

  public List<String> dimensions() {
    throw null;
  }

  public String expression() {
    throw null;
  }

  public Map<String, @Nullable Object> binds() {
    throw null;
  }

  public Map<String, Object> keys() {
    throw null;
  }

  public Optional<List<DataCoordinate>> dataIds() {
    throw null;
  }

  public Optional<List<Position>> positions() {
    throw null;
  }

  public List<String> order() {
    throw null;
  }

  public List<String> fieldNames() {
    throw null;
  }

  public OptionalLong maxRows() {
    throw null;
  }

  public boolean attachesRecords() {
    throw null;
  }
}
