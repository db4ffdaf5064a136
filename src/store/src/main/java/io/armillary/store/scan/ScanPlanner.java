package io.armillary.store.scan;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import io.armillary.api.relation.Column;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Term;
import io.armillary.core.query.TermType;
import io.armillary.core.query.Upload;
import io.armillary.core.sky.Shape;
import io.armillary.core.sky.ShapeProbe;
import io.armillary.store.plan.CrossMatch;
import io.armillary.store.plan.FilterStep;
import io.armillary.store.plan.RowLayout;
import io.armillary.store.sql.Cancellation;
import io.armillary.store.tile.CacheDemand;
import io.armillary.store.tile.HeldTables;
import io.armillary.store.tile.TileLayout;
import io.armillary.store.tile.TiledTable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;

/**
 * Chooses the side that a {@link ScanPlan} starts from, and checks that the cache has all it needs.
 */
public final class ScanPlanner {
  /** About how many matches a row of a join has, all but one of which a test of existence saves. */
  private static final int MATCHES = 8;

  private final ScanQuery scan;
  private final Collection<Column> wanted;
  private final HeldTables held;
  private final CacheDemand demand;
  private final RowLayout layout;

  /**
   * Prepares to plan for rows that hold at least the wanted columns.
   *
   * @param demand is told what the cache lacks
   */
  public ScanPlanner(
      ScanQuery scan, Collection<Column> wanted, HeldTables held, CacheDemand demand) {
    this.scan = scan;
    this.wanted = wanted;
    this.held = held;
    this.demand = demand;
    List<Column> columns = new ArrayList<>(wanted);
    scan.elements()
        .forEach(element -> element.dimensions().forEach(key -> columns.add(new Column.Key(key))));
    scan.conditions().forEach(condition -> columns.addAll(condition.columns()));
    if (scan.graph().crossMatch() != null) {
      columns.addAll(scan.graph().crossMatch().timespans());
    }
    this.layout = new RowLayout(columns);
  }

  /**
   * Returns a plan, if the cache holds every row that it could find.
   *
   * @param order an order in which it would help to find rows, since just some are wanted
   * @param limit how many those are
   */
  public Optional<ScanPlan> plan(
      List<BoundQuery.Order> order, long limit, Cancellation cancellation) {
    scan.lookups().stream()
        .filter(element -> !held.whole().containsKey(element))
        .forEach(demand::needsWhole);
    scan.sides().stream()
        .map(TileLayout::element)
        .filter(element -> !held.tiled().containsKey(element))
        .forEach(element -> demand.needsTiles(element, Set.of()));
    if (!demand.isEmpty()) {
      return Optional.empty();
    }
    List<FilterStep> filters = filters();
    List<SideSearch> sides = new ArrayList<>();
    for (TileLayout side : scan.sides()) {
      sides.add(
          new SideSearch(
              requireNonNull(held.tiled().get(side.element())),
              new LeadFilter(side, scan, filters, held, layout),
              scan.fixed().get(side.element()),
              cancellation));
    }
    if (sides.size() == 2) {
      double[] rows = {sides.get(0).estimate(), sides.get(1).estimate()};
      if (cost(sides.get(1), rows[1], rows[0], order, limit)
          < cost(sides.get(0), rows[0], rows[1], order, limit)) {
        Collections.reverse(sides);
      }
    }
    return isHeld(sides)
        ? Optional.of(
            new ScanPlan(scan, sides, filters, sortedBy(sides.get(0), order), wanted, held, layout))
        : Optional.empty();
  }

  private List<FilterStep> filters() {
    List<FilterStep> filters = new ArrayList<>();
    scan.conditions().forEach(condition -> filters.add(FilterStep.of(condition, layout)));
    for (Upload upload : scan.graph().uploads()) {
      List<Integer> slots =
          upload.group().required().stream().map(key -> layout.of(new Column.Key(key))).toList();
      filters.add(
          new FilterStep(
              Set.copyOf(slots),
              row ->
                  upload.rows().contains(Lists.transform(slots, slot -> requireNonNull(row[slot]))),
              "the keys are in a list"));
    }
    if (scan.graph().crossMatch() != null) {
      filters.addAll(scan.graph().crossMatch().timeFilters(layout));
    }
    return filters;
  }

  /** Returns about how many searches of the other side it takes to start from one. */
  private double cost(
      SideSearch side, double rows, double otherRows, List<BoundQuery.Order> order, long limit) {
    if (!sortedBy(side, order).isEmpty()) {
      return rows * Math.min(1, (double) limit / Math.max(1, Math.min(rows, otherRows)));
    }
    List<Column> rest = side.table.layout().restColumns();
    boolean givesAll =
        wanted.stream()
            .allMatch(
                column ->
                    side.leads.columns.contains(column)
                        || rest.contains(column)
                        || column.element().equals(side.table.layout().element()));
    return givesAll ? rows / MATCHES : rows;
  }

  /** Returns the first keys of an order, as far as a side can be searched in that order. */
  private List<BoundQuery.Order> sortedBy(SideSearch side, List<BoundQuery.Order> order) {
    TileLayout fields = side.table.layout();
    if (scan.graph().crossMatch() != null
        || order.isEmpty()
        || order.get(0).term().type() != TermType.INT
        || !order.get(0).term().equals(new Term.Reference(fields.numberColumn()))) {
      return List.of();
    }
    boolean second =
        order.size() > 1
            && !fields.leadIsWholeKey()
            && order.get(1).term().equals(new Term.Reference(fields.restColumns().get(0)));
    return order.subList(0, second ? 2 : 1);
  }

  private boolean isHeld(List<SideSearch> sides) {
    SideSearch first = sides.get(0);
    CrossMatch crossMatch = scan.graph().crossMatch();
    if (crossMatch != null) {
      return holds(
          first,
          (table, missing) -> {
            for (int i = 0; i < crossMatch.positions().size(); i++) {
              if (!table.holds(Shape.of(crossMatch.region(i)).cap(), missing)
                  && isHopeless(missing)) {
                return false;
              }
            }
            return true;
          });
    }
    return holds(first, (table, missing) -> first.canList(missing))
        && (sides.size() == 1
            || holds(sides.get(1), (table, missing) -> holdsAround(first, table, missing)));
  }

  private static boolean holdsAround(SideSearch side, TiledTable table, Set<Long> missing) {
    ShapeProbe probe = new ShapeProbe();
    boolean[] goesOn = {true};
    side.all(
        (block, index, values) -> {
          probe.aimAt(block.shapes(), index);
          goesOn[0] = table.holds(probe.cap(), missing) || !isHopeless(missing);
          return goesOn[0];
        });
    return goesOn[0];
  }

  /** Returns whether a search that failed is too wide for the cache to load its tiles. */
  private static boolean isHopeless(Set<Long> missing) {
    return missing.isEmpty() || missing.size() > CacheDemand.MOST_TILES;
  }

  private boolean holds(SideSearch side, BiPredicate<TiledTable, Set<Long>> check) {
    Set<Long> missing = new HashSet<>();
    if (side.table.isComplete() || (check.test(side.table, missing) && missing.isEmpty())) {
      return true;
    }
    demand.needsTiles(side.table.layout().element(), missing);
    return false;
  }
}
