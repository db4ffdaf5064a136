package io.armillary.store.plan;

import io.armillary.api.relation.Column;
import io.armillary.store.sql.SqlSession;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Something that a plan joins to its rows in one step: some tables, or computed sky pixels. */
sealed interface RowSource permits RowSource.Tables, PixelSource {
  Set<Column> columns();

  /** Returns about how costly it is to list all of its rows. */
  double cost();

  /** Returns whether the keys in the filled slots select among its rows, without any sky join. */
  boolean isNarrowedBy(RowLayout layout, Set<Integer> filled);

  /**
   * Returns the step that joins it to rows.
   *
   * @param join a sky join from a filled slot to a region of this source, which the step must apply
   */
  PlanStep step(SqlSession session, RowLayout layout, Set<Integer> filled, @Nullable SkyJoin join);

  /** The rows of a fragment. */
  record Tables(SqlFragment fragment) implements RowSource {
    @Override
    public Set<Column> columns() {
      return fragment.columns();
    }

    @Override
    public double cost() {
      return fragment.estimate();
    }

    @Override
    public boolean isNarrowedBy(RowLayout layout, Set<Integer> filled) {
      return false;
    }

    @Override
    public PlanStep step(
        SqlSession session, RowLayout layout, Set<Integer> filled, @Nullable SkyJoin join) {
      return new TableJoinStep(fragment, layout, filled, join);
    }
  }
}
