package io.armillary.store.plan;

import static java.util.Objects.requireNonNull;

import io.armillary.api.relation.Column;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gives each column its slot: its index in the arrays that flow between steps as rows. */
public final class RowLayout {
  /** Holds the number of a cross-match's position. */
  public static final int POSITION = 0;

  /** Holds the circle around that position. */
  static final int POSITION_REGION = 1;

  private final Map<Column, Integer> places = new LinkedHashMap<>();

  public RowLayout(Collection<Column> columns) {
    columns.forEach(column -> places.putIfAbsent(column, POSITION_REGION + 1 + places.size()));
  }

  public Set<Column> columns() {
    return Collections.unmodifiableSet(places.keySet());
  }

  public boolean has(Column column) {
    return places.containsKey(column);
  }

  public int of(Column column) {
    return requireNonNull(places.get(column));
  }

  public Set<Integer> of(Collection<Column> columns) {
    return columns.stream().filter(this::has).map(this::of).collect(Collectors.toSet());
  }

  public @Nullable Object[] emptyRow() {
    return new Object[POSITION_REGION + 1 + places.size()];
  }
}
