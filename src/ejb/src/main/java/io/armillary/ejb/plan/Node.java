package io.armillary.ejb.plan;

import io.armillary.api.relation.Column;
import io.armillary.ejb.sql.Link;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A source of columns, which a plan adds to its rows in one step. */
sealed interface Node permits Node.OfTables, PixelNode {
  Set<Column> columns();

  /** Returns about how costly it is to list all of its rows. */
  double cost();

  /** Returns whether what is in the filled slots narrows it, apart from any overlap. */
  boolean follows(Slots slots, Set<Integer> filled);

  /**
   * Returns the step that joins it to rows.
   *
   * @param edge an overlap from a filled slot to a region of this node, which the step must apply
   */
  Step step(Link link, Slots slots, Set<Integer> filled, @Nullable Edge edge);

  /** The rows of a fragment. */
  record OfTables(Fragment fragment) implements Node {
    @Override
    public Set<Column> columns() {
      return fragment.columns();
    }

    @Override
    public double cost() {
      return fragment.estimate();
    }

    @Override
    public boolean follows(Slots slots, Set<Integer> filled) {
      return false;
    }

    @Override
    public Step step(Link link, Slots slots, Set<Integer> filled, @Nullable Edge edge) {
      return new FetchStep(fragment, slots, filled, edge);
    }
  }
}
