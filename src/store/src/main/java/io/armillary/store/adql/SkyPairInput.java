package io.armillary.store.adql;

import com.google.common.collect.Sets;
import io.armillary.api.query.Position;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.algebra.Routine;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.Scalar.Cell;
import io.armillary.core.query.Evaluator;
import io.armillary.core.sky.Cap;
import io.armillary.core.sky.Shape;
import io.armillary.core.sky.ShapeTree;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The pairs of two inputs' rows whose regions overlap, and maybe others that are near. One side is
 * held in memory, and the other is searched or streamed.
 */
final class SkyPairInput extends JoinInput {
  /** More degrees than rounding can take from a radius. */
  private static final double SLACK = 1e-9;

  private final JoinInput held;
  private final JoinInput streamed;
  private final SkyTest test;

  /** Takes a test whose first region is of the held side. */
  SkyPairInput(AdqlRun run, JoinInput held, JoinInput streamed, SkyTest test) {
    super(run, Sets.union(held.tables(), streamed.tables()).immutableCopy());
    this.held = held;
    this.streamed = streamed;
    this.test = test;
  }

  /** Returns whether the engine can search an input for the first regions of a test. */
  static boolean isSearched(JoinInput input, SkyTest test) {
    return input instanceof RecordsInput records
        && test.storedSecond().filter(records::crossMatches).isPresent();
  }

  @Override
  void restrict(Scalar condition) {
    // The engine's match of a point with a stored region is exact.
    boolean applied =
        condition.is(Routine.OVERLAPS)
            && SkyTest.of(condition).contains(test)
            && SkyTest.isPoint(test.first())
            && test.second() instanceof Cell
            && isSearched(streamed, test);
    if (!applied) {
      super.restrict(condition);
    }
  }

  @Override
  boolean needsJava() {
    return true;
  }

  @Override
  int engineQueries() {
    return held.engineQueries() + streamed.engineQueries();
  }

  @Override
  void markShared() {
    held.markShared();
    streamed.markShared();
  }

  @Override
  void read(List<Cell> cells, Consumer<@Nullable Object[]> action) {
    List<Scalar> ours = new ArrayList<>(List.of(test.first()));
    Set<Cell> theirs = new LinkedHashSet<>();
    // A place is that of the held row, or the complement of that of the streamed one.
    int[] places = new int[cells.size()];
    for (int i = 0; i < places.length; i++) {
      boolean isHeld = held.tables().contains(cells.get(i).table());
      places[i] = isHeld ? ours.size() : ~(theirs.size() + 1);
      if (isHeld) {
        ours.add(cells.get(i));
      } else {
        theirs.add(cells.get(i));
      }
    }
    List<@Nullable Object[]> rows = run.held().collect(sink -> held.stream(ours, sink));
    rows.removeIf(row -> row[0] == null);
    BiConsumer<@Nullable Object[], @Nullable Object[]> pair =
        (one, other) -> {
          @Nullable Object[] both = new Object[places.length];
          for (int i = 0; i < places.length; i++) {
            both[i] = places[i] >= 0 ? one[places[i]] : other[~places[i]];
          }
          action.accept(both);
        };
    if (rows.isEmpty()) {
      return;
    }
    if (isSearched(streamed, test)) {
      search(rows, theirs, pair);
    } else {
      scan(rows, theirs, pair);
    }
  }

  private void search(
      List<@Nullable Object[]> rows,
      Set<Cell> wanted,
      BiConsumer<@Nullable Object[], @Nullable Object[]> pair) {
    List<Cell> cells = streamed.withFiltered(wanted);
    Evaluator passes = streamed.filter(cell -> cells.indexOf(cell) + 1);
    List<Position> positions =
        IntStream.range(0, rows.size()).mapToObj(i -> position(i, region(rows.get(i)))).toList();
    ((RecordsInput) streamed)
        .crossMatch(
            positions,
            cells,
            match -> {
              if (passes.holds(match)) {
                pair.accept(rows.get(Integer.parseInt(String.valueOf(match[0]))), match);
              }
            });
  }

  private static Position position(int number, Region region) {
    String name = Integer.toString(number);
    if (region instanceof Region.Circle circle) {
      return new Position(
          name,
          circle.center(),
          circle.radius() > 0 ? Math.min(180, circle.radius() + SLACK) : 0,
          null);
    }
    Cap cap = Shape.of(region).cap();
    return new Position(
        name,
        SkyPoint.along(cap.center().getX(), cap.center().getY(), cap.center().getZ()),
        Math.min(180, Math.toDegrees(cap.angle())),
        null);
  }

  private void scan(
      List<@Nullable Object[]> rows,
      Set<Cell> cells,
      BiConsumer<@Nullable Object[], @Nullable Object[]> pair) {
    ShapeTree<@Nullable Object[]> tree =
        ShapeTree.of(
            rows.stream()
                .map(row -> new ShapeTree.Item<@Nullable Object[]>(Shape.of(region(row)), row))
                .toList());
    streamed.stream(
        Stream.concat(Stream.of(test.second()), cells.stream()).toList(),
        other -> {
          if (other[0] instanceof Region region) {
            tree.search(Shape.of(region), false, one -> pair.accept(one, other));
          }
        });
  }

  private static Region region(@Nullable Object[] row) {
    return (Region) Objects.requireNonNull(row[0]);
  }
}
