package io.armillary.api.relation;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.RecordType;
import java.io.Serializable;
import java.util.List;
import java.util.Set;

/** A set of rows that has not been fetched. */
public sealed interface Relation extends Serializable {
  /** Returns the relation of one row and no columns. Joining it to another changes nothing. */
  static Relation identity() {
    return new Join(List.of());
  }

  /** Returns the columns, without repeats. */
  List<Column> columns();

  /** Returns the pairs of rows that agree on every key that the two relations share. */
  default Relation join(Relation other) {
    return new Join(List.of(this, other));
  }

  /**
   * Returns the rows in which a column has one of some values.
   *
   * @throws IllegalArgumentException if this relation has no such column
   */
  default Relation select(Column column, Set<?> values) {
    return new Selection(this, column, Set.copyOf(values));
  }

  /** The records of an element. */
  record Records(DimensionElement element) implements Relation {
    @Override
    public List<Column> columns() {
      return element.recordType().names().stream().map(name -> Column.of(element, name)).toList();
    }
  }

  /** The natural join of its operands. */
  record Join(List<Relation> operands) implements Relation {
    public Join {
      operands = List.copyOf(operands);
    }

    @Override
    public List<Column> columns() {
      return operands.stream().flatMap(operand -> operand.columns().stream()).distinct().toList();
    }
  }

  /** The rows of a target in which a column has one of some values. */
  record Selection(Relation target, Column column, Set<Object> values) implements Relation {
    public Selection {
      values = Set.copyOf(values);
      if (!target.columns().contains(column)) {
        throw new IllegalArgumentException(
            "Cannot select on " + column + ": the relation has no such column.");
      }
    }

    @Override
    public List<Column> columns() {
      return target.columns();
    }
  }

  /**
   * The rows of a target in which the regions of two of its elements overlap.
   *
   * @param exact true for only the pairs that overlap; false to allow some that are merely near
   */
  record Overlap(Relation target, DimensionElement first, DimensionElement second, boolean exact)
      implements Relation {
    public Overlap {
      for (DimensionElement element : List.of(first, second)) {
        if (element.spatial().isEmpty()
            || !target.columns().contains(new Column.Field(element, RecordType.REGION))) {
          throw new IllegalArgumentException(
              "Cannot join on the region of " + element + ": the relation has no such column.");
        }
      }
    }

    @Override
    public List<Column> columns() {
      return target.columns();
    }

    /** Returns whether the relation may hold pairs that do not overlap. It never misses one. */
    public boolean needsRefinement() {
      return !exact;
    }

    /** Returns the relation of only those pairs that do overlap. */
    public Overlap refined() {
      return new Overlap(target, first, second, true);
    }
  }
}
