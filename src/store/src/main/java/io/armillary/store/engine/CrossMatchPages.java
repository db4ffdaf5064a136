package io.armillary.store.engine;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import io.armillary.api.query.Page;
import io.armillary.api.query.Position;
import io.armillary.api.query.Row;
import io.armillary.core.algebra.TableQuery;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.spill.Sorter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Pages a cross-match. Its rows are in the order that was asked for, then in that of the positions,
 * then in that of their keys. Where no order was asked for, a page matches only as many positions
 * as fill it.
 */
final class CrossMatchPages {
  /** Runs a query, and makes the answer's rows from those of its own that a function picks. */
  @FunctionalInterface
  interface Picker {
    List<Row> rows(Projection projection, Function<FoundRows, List<@Nullable Object[]>> pick);
  }

  /** A row's place in the order. */
  private record RowPlace(int position, List<@Nullable Object> values) {}

  private static final int FIRST_WINDOW = 16;
  private static final int GROWTH = 4;

  private final BoundQuery query;
  private final List<Position> positions;
  private final int size;
  private final int askedKeys;

  /** Tells this list from another, by where its targets are. */
  private final String listMark;

  CrossMatchPages(BoundQuery asked) {
    this.query = PageCursors.forPaging(asked);
    this.positions = requireNonNull(asked.positions());
    this.size = (int) asked.limit();
    this.askedKeys = (int) asked.order().stream().map(BoundQuery.Order::term).distinct().count();
    this.listMark =
        Integer.toHexString(
            positions.stream()
                .mapToInt(
                    position ->
                        Arrays.hashCode(
                            new double[] {position.point().ra(), position.point().dec()}))
                .reduce(1, (a, b) -> 31 * a + b));
  }

  Page page(@Nullable String cursor, Picker picker) {
    RowPlace after = cursor == null || cursor.isEmpty() ? null : place(cursor);
    List<Row> rows = new ArrayList<>();
    AtomicReference<String> last = new AtomicReference<>("");
    int from = askedKeys > 0 || after == null ? 0 : after.position();
    for (int window = askedKeys > 0 ? positions.size() : FIRST_WINDOW;
        from < positions.size() && rows.size() <= size;
        window *= GROWTH) {
      int start = from;
      int room = size - rows.size();
      from = Math.min(positions.size(), start + window);
      Projection projection =
          new Projection(
              new BoundQuery(
                  query.answer(),
                  query.group(),
                  query.conditions(),
                  query.uploads(),
                  query.joined(),
                  positions.subList(start, from),
                  query.order(),
                  BoundQuery.NO_LIMIT));
      rows.addAll(
          picker.rows(
              projection,
              found -> {
                List<@Nullable Object[]> first = first(found, projection, start, after, room + 1);
                if (room > 0 && first.size() >= room) {
                  @Nullable Object[] row = first.get(room - 1);
                  last.set(
                      listMark
                          + "."
                          + (start + position(row))
                          + "."
                          + PageCursors.at(projection, row));
                }
                return first;
              }));
    }
    return rows.size() > size
        ? new Page(rows.subList(0, size), Optional.of(requireNonNull(last.get())))
        : new Page(rows, Optional.empty());
  }

  /** Returns the first rows that come after a place. */
  private List<@Nullable Object[]> first(
      FoundRows found, Projection projection, int start, @Nullable RowPlace after, int count) {
    List<TableQuery.SortKey> keys = new ArrayList<>(projection.sortKeys());
    @Nullable Object[] last = after == null ? null : rowAt(after, keys, start);
    keys.add(askedKeys, new TableQuery.SortKey(0, false));
    Comparator<@Nullable Object[]> order = TableQuery.SortKey.order(keys);
    try (Sorter sorter = new Sorter(order, count, Sorter.BUDGET)) {
      found.forEach(
          row -> {
            if (last == null || order.compare(row, last) > 0) {
              sorter.add(row);
            }
          });
      return Lists.newArrayList(sorter.sorted());
    }
  }

  /** Returns a row that sorts at a place, among those whose positions count from {@code start}. */
  private static @Nullable Object[] rowAt(
      RowPlace place, List<TableQuery.SortKey> keys, int start) {
    @Nullable Object[] row =
        new Object[keys.stream().mapToInt(TableQuery.SortKey::item).max().orElse(0) + 1];
    row[0] = (long) place.position() - start;
    for (int i = 0; i < keys.size(); i++) {
      row[keys.get(i).item()] = place.values().get(i);
    }
    return row;
  }

  private RowPlace place(String cursor) {
    List<String> parts = Splitter.on('.').splitToList(cursor);
    Integer position =
        parts.size() == 3 && parts.get(0).equals(listMark) ? Ints.tryParse(parts.get(1)) : null;
    if (position == null || position < 0 || position >= positions.size()) {
      throw PageCursors.refusal();
    }
    return new RowPlace(position, Arrays.asList(PageCursors.read(query.order(), parts.get(2))));
  }

  private static int position(@Nullable Object[] row) {
    return ((Long) requireNonNull(row[0])).intValue();
  }
}
