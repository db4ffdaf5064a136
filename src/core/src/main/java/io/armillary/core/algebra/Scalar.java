package io.armillary.core.algebra;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A typed expression with one value for each row. */
public sealed interface Scalar {

  ScalarType type();

  default List<Scalar> operands() {
    return List.of();
  }

  /** Returns how many calls nest in it. */
  default int depth() {
    return 0;
  }

  /** Returns whether it, or any part of it outside a subquery's own text, passes a test. */
  default boolean has(Predicate<Scalar> test) {
    if (test.test(this)) {
      return true;
    }
    for (Scalar operand : operands()) {
      if (operand.has(test)) {
        return true;
      }
    }
    return false;
  }

  default boolean is(Routine routine) {
    return this instanceof Invocation call && call.routine() == routine;
  }

  default boolean isTrue() {
    return this instanceof Fixed fixed && Boolean.TRUE.equals(fixed.value());
  }

  default boolean needsJava() {
    return has(part -> part instanceof Invocation call && call.routine().needsJava());
  }

  default boolean hasSubquery() {
    return has(Subquery.class::isInstance);
  }

  default Stream<TableQuery> subqueries() {
    Stream<TableQuery> below = operands().stream().flatMap(Scalar::subqueries);
    return this instanceof Subquery subquery
        ? Stream.concat(Stream.of(subquery.query()), below)
        : below;
  }

  /** Returns the cells that it reads, with those that its subqueries read from outside. */
  default Set<Cell> cells() {
    Set<Cell> cells = new LinkedHashSet<>();
    addCells(cells);
    return cells;
  }

  default void addCells(Set<Cell> cells) {
    operands().forEach(operand -> operand.addCells(cells));
  }

  /** Returns whether all that it reads is of some tables. */
  default boolean readsOnly(Set<TableUse> tables) {
    return cells().stream().allMatch(cell -> tables.contains(cell.table()));
  }

  /** Returns whether it must be null where an outer join has found no row of some tables. */
  default boolean isNullWithout(Set<TableUse> tables) {
    if (this instanceof Invocation call) {
      return call.routine().isStrict()
          ? operands().stream().anyMatch(operand -> operand.isNullWithout(tables))
          : is(Routine.IN) && operands().get(0).isNullWithout(tables);
    }
    return this instanceof Cell cell && tables.contains(cell.table());
  }

  /** Returns the conditions that must all hold for this one to. */
  default List<Scalar> conjuncts() {
    if (is(Routine.AND)) {
      return operands().stream().flatMap(operand -> operand.conjuncts().stream()).toList();
    }
    return isTrue() ? List.of() : List.of(this);
  }

  /** Replaces each largest part for which a function gives something. */
  default Scalar replace(Function<Scalar, @Nullable Scalar> replacement) {
    Scalar whole = replacement.apply(this);
    if (whole != null) {
      return whole;
    }
    List<Scalar> parts = operands().stream().map(operand -> operand.replace(replacement)).toList();
    if (this instanceof Subquery subquery) {
      return new Subquery(subquery.use(), parts, subquery.query(), type());
    }
    return this instanceof Invocation call ? Calls.of(call.routine(), type(), parts) : this;
  }

  /** A constant, which may be a null of any type. */
  record Fixed(@Nullable Object value, ScalarType type) implements Scalar {
    public static Fixed of(long value) {
      return new Fixed(value, ScalarType.INTEGER);
    }

    public static Fixed of(double value) {
      return new Fixed(value, ScalarType.DOUBLE);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Fixed that
          && type == that.type
          && Objects.deepEquals(value, that.value);
    }

    @Override
    public int hashCode() {
      return value instanceof double[] numbers ? Arrays.hashCode(numbers) : Objects.hashCode(value);
    }
  }

  /** A value of a table's row. */
  record Cell(TableUse table, int index, ScalarType type) implements Scalar {
    @Override
    public void addCells(Set<Cell> cells) {
      cells.add(this);
    }
  }

  /** A routine on some operands. {@link Calls} makes it. */
  record Invocation(Routine routine, List<Scalar> operands, ScalarType type, int depth)
      implements Scalar {}

  /**
   * What is asked of a subquery: whether it has a row, whether it holds the operand, or its one
   * value.
   */
  enum Use {
    EXISTS,
    IN,
    VALUE
  }

  /** A query within an expression. */
  record Subquery(Use use, List<Scalar> operands, TableQuery query, ScalarType type)
      implements Scalar {
    @Override
    public int depth() {
      return operands.isEmpty() ? 0 : operands.get(0).depth() + 1;
    }

    @Override
    public void addCells(Set<Cell> cells) {
      Scalar.super.addCells(cells);
      cells.addAll(query.outerCells());
    }
  }
}
