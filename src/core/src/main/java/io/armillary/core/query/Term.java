package io.armillary.core.query;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Streams;
import com.google.common.graph.Traverser;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.Words;
import io.armillary.api.relation.Column;
import io.armillary.api.value.Region;
import io.armillary.core.expression.Operator;
import io.armillary.core.sky.MocShape;
import io.armillary.core.sky.Shape;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An expression that is resolved and well typed. Its text form is in the query language. */
public sealed interface Term {

  TermType type();

  /** Returns this term and all below it. */
  default Stream<Term> walk() {
    return Streams.stream(Traverser.forTree(Term::below).depthFirstPreOrder(this));
  }

  private static List<Term> below(Term term) {
    return term instanceof Apply apply
        ? apply.operands()
        : term instanceof InSet in ? List.of(in.member()) : List.of();
  }

  default Set<Column> columns() {
    Set<Column> columns = new LinkedHashSet<>();
    if (this instanceof Apply apply) {
      apply.operands().forEach(operand -> columns.addAll(operand.columns()));
    } else if (this instanceof InSet in) {
      columns.addAll(in.member().columns());
    }
    return columns;
  }

  /** Returns the operands, if this applies {@code operator}; otherwise none. */
  default List<Term> operandsOf(Operator operator) {
    return this instanceof Apply apply && apply.operator() == operator
        ? apply.operands()
        : List.of();
  }

  /** Returns the terms that must all hold for this one to. */
  default List<Term> conjuncts() {
    List<Term> all = operandsOf(Operator.AND);
    return equals(Constant.of(true))
        ? List.of()
        : all.isEmpty()
            ? List.of(this)
            : all.stream().flatMap(term -> term.conjuncts().stream()).toList();
  }

  /** Returns whether this is an overlap of regions, which only Java can decide. */
  default boolean isSkyTest() {
    List<Term> sides = operandsOf(Operator.OVERLAPS);
    return !sides.isEmpty() && sides.get(0).type() == TermType.REGION;
  }

  /** Returns whether this is a region that no row changes, and is not null. */
  default boolean isFixedRegion() {
    return this instanceof Constant constant
        && constant.type() == TermType.REGION
        && constant.value() != null;
  }

  /** Returns the shape of this term, if it is a fixed region. */
  default Optional<Shape> fixedShape() {
    return Optional.empty();
  }

  /** Returns the two elements that this joins by {@code OVERLAPS}, or none if it is no join. */
  default List<DimensionElement> joinedElements() {
    List<Term> sides = operandsOf(Operator.OVERLAPS);
    return !sides.isEmpty()
            && sides.get(0) instanceof Reference a
            && sides.get(1) instanceof Reference b
        ? List.of(a.column().element(), b.column().element())
        : List.of();
  }

  static Term test(Operator operator, Term... operands) {
    return new Apply(operator, List.of(operands), TermType.BOOL);
  }

  /** Returns a condition that a column has one of some values. */
  static Term oneOf(Column column, Collection<?> values) {
    return new InSet(new Reference(column), new LinkedHashSet<>(values));
  }

  /**
   * A value, which may be a null of any type. A region is a {@link Region} or a {@link MocShape}.
   */
  record Constant(@Nullable Object value, TermType type) implements Term {
    public static Constant of(@Nullable Object value) {
      return new Constant(value, TermType.ofValue(value));
    }

    @Override
    public Optional<Shape> fixedShape() {
      return value instanceof Region region
          ? Optional.of(Shape.of(region))
          : value instanceof MocShape map ? Optional.of(map) : Optional.empty();
    }

    @Override
    public String toString() {
      if (value instanceof Region region) {
        return "REGION(" + Words.show(region.pos()) + ")";
      }
      return value == null
          ? "NULL"
          : Words.show(value instanceof String text ? text.replace("'", "''") : value);
    }
  }

  /** The value of a column. */
  record Reference(Column column) implements Term {
    @Override
    public Set<Column> columns() {
      return Set.of(column);
    }

    @Override
    public TermType type() {
      return TermType.of(column.spec().type());
    }

    @Override
    public String toString() {
      return column.toString();
    }
  }

  /** An operator on terms. In an overlap of a timespan and a time, the timespan comes first. */
  record Apply(Operator operator, List<Term> operands, TermType type) implements Term {

    @Override
    public String toString() {
      List<String> shown =
          operands.stream()
              .map(
                  term ->
                      term instanceof Apply apply && apply.operands().size() > 1
                          ? "(" + term + ")"
                          : term.toString())
              .toList();
      return switch (operator) {
        case NOT, NEGATE -> operator + " " + shown.get(0);
        case IS_NULL -> shown.get(0) + " " + operator;
        case BEGIN, END -> shown.get(0) + "." + operator;
        default ->
            Operator.FUNCTIONS.contains(operator)
                ? operator + "(" + String.join(", ", shown) + ")"
                : String.join(" " + operator + " ", shown);
      };
    }
  }

  /** Whether a term equals one of some values, which are of its own type and not null. */
  record InSet(Term member, Set<Object> values) implements Term {
    private static final int MOST_SHOWN = 8;

    @Override
    public TermType type() {
      return TermType.BOOL;
    }

    @Override
    public String toString() {
      String shown =
          values.stream()
              .limit(MOST_SHOWN)
              .map(value -> Constant.of(value).toString())
              .collect(joining(", "));
      return member
          + (values.size() == 1
              ? " = " + shown
              : " IN (" + shown + (values.size() > MOST_SHOWN ? ", ...)" : ")"));
    }
  }
}
