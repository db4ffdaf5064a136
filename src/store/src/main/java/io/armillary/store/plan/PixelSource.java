package io.armillary.store.plan;

import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import io.armillary.api.dimension.RecordType;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.api.relation.Column;
import io.armillary.core.expression.Operator;
import io.armillary.core.query.Term;
import io.armillary.core.sky.Pixelization;
import io.armillary.core.sky.Shape;
import io.armillary.store.sql.SqlSession;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The pixels of one level that a query's conditions leave possible. */
final class PixelSource implements RowSource {
  /** How many rows of a table can be read in the time that it takes to make a pixel's region. */
  private static final int COST = 10;

  private final SkyPixDimension dimension;
  private final Pixelization pixels;
  private final RangeSet<Long> allowed;
  private final List<Shape> fixed = new ArrayList<>();
  private final List<SkyPixDimension> relatives;

  PixelSource(SkyPixDimension dimension, JoinGraph graph) {
    this.dimension = dimension;
    this.pixels = Pixelization.of(dimension);
    this.allowed = TreeRangeSet.create(List.of(pixels.ids()));
    this.relatives =
        graph.elements().stream()
            .filter(SkyPixDimension.class::isInstance)
            .map(SkyPixDimension.class::cast)
            .filter(other -> other.system().equals(dimension.system()))
            .toList();
    for (Term condition : graph.conditions()) {
      allowed.removeAll(KeyBounds.of(condition, key()).complement());
      List<Term> sides = condition.operandsOf(Operator.OVERLAPS);
      if (sides.contains(new Term.Reference(region()))) {
        sides.get(1).fixedShape().ifPresent(fixed::add);
      }
    }
  }

  Column key() {
    return new Column.Key(dimension);
  }

  Column region() {
    return new Column.Field(dimension, RecordType.REGION);
  }

  @Override
  public Set<Column> columns() {
    return Set.of(key(), region());
  }

  @Override
  public double cost() {
    return COST
        * fixed.stream()
            .mapToDouble(pixels::estimate)
            .reduce(PixelJoinStep.size(allowed), Math::min);
  }

  @Override
  public boolean isNarrowedBy(RowLayout layout, Set<Integer> filled) {
    return !known(layout, filled).isEmpty();
  }

  @Override
  public PlanStep step(
      SqlSession session, RowLayout layout, Set<Integer> filled, @Nullable SkyJoin join) {
    return new PixelJoinStep(
        dimension, allowed, fixed, known(layout, filled), join, layout, session.cancellation());
  }

  /** Returns the levels of this system, its own included, whose ids are in the rows already. */
  private List<SkyPixDimension> known(RowLayout layout, Set<Integer> filled) {
    return relatives.stream()
        .filter(level -> filled.contains(layout.of(new Column.Key(level))))
        .toList();
  }
}
