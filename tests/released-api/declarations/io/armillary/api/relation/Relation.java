package io.armillary.api.relation;

import io.armillary.api.dimension.DimensionElement;
import java.util.List;
import java.util.Set;

public sealed interface Relation {
  static Relation identity() {
    throw null;
  }

  List<Column> columns();

  default Relation join(Relation other) {
    throw null;
  }

  default Relation select(Column column, Set<?> values) {
    throw null;
  }

  record Records(DimensionElement element) implements Relation {
    @Override
    public List<Column> columns() {
      throw null;
    }
  }

  record Join(List<Relation> operands) implements Relation {
    public Join {}

    @Override
    public List<Column> columns() {
      throw null;
    }
  }

  record Selection(Relation target, Column column, Set<Object> values) implements Relation {
    public Selection {}

    @Override
    public List<Column> columns() {
      throw null;
    }
  }

  record Overlap(Relation target, DimensionElement first, DimensionElement second, boolean exact)
      implements Relation {
    public Overlap {}

    @Override
    public List<Column> columns() {
      throw null;
    }

    public boolean needsRefinement() {
      throw null;
    }

    public Overlap refined() {
      throw null;
    }
  }
}
