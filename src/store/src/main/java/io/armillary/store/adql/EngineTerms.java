package io.armillary.store.adql;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.relation.Column;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.core.algebra.Conversions;
import io.armillary.core.algebra.Routine;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.Scalar.Fixed;
import io.armillary.core.algebra.ScalarType;
import io.armillary.core.algebra.TableUse;
import io.armillary.core.expression.Operator;
import io.armillary.core.query.Term;
import io.armillary.core.query.TermType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Puts conditions on records into the query engine's terms, by which it uses its indexes and its
 * cache.
 */
final class EngineTerms {
  static final ImmutableSet<Routine> INSTANTS =
      ImmutableSet.of(Routine.MJD_BEGIN, Routine.MJD_MIDDLE, Routine.MJD_END);

  /** Each is more than rounding can move a value. */
  static final double SLACK_DAYS = 1e-8;

  private static final double SLACK_DEGREES = 1e-7;

  private EngineTerms() {}

  /** Returns the dimension whose key a condition equates in two tables. */
  static Optional<Dimension> equatedKey(Scalar condition) {
    return condition.is(Routine.EQ)
            && TableUse.storedColumn(condition.operands().get(0)).orElse(null)
                instanceof Column.Key key
            && TableUse.storedColumn(condition.operands().get(1)).equals(Optional.of(key))
        ? Optional.of(key.element())
        : Optional.empty();
  }

  /** Returns the term that means just the same, if the engine has one. */
  static Optional<Term> exact(Scalar scalar) {
    if (scalar instanceof Fixed literal) {
      return scalar.type() == ScalarType.BOOLEAN
          ? Optional.of(new Term.Constant(literal.value(), TermType.BOOL))
          : Optional.ofNullable(literal.value())
              .filter(value -> !(value instanceof double[]))
              .map(Term.Constant::of);
    }
    if (!(scalar instanceof Scalar.Invocation call)) {
      return TableUse.storedColumn(scalar).map(Term.Reference::new);
    }
    Operator operator =
        switch (call.routine()) {
          case AND, OR, NOT, EQ, NE, LT, LE, GT, GE, IS_NULL, IN, OVERLAPS ->
              Operator.valueOf(call.routine().name());
          default -> null;
        };
    List<Term> operands =
        operator == null
            ? List.of()
            : call.operands().stream().flatMap(operand -> exact(operand).stream()).toList();
    if (operator == null || operands.size() < call.operands().size()) {
      return Optional.empty();
    }
    if (operator == Operator.IN
        || (operator == Operator.EQ
            && operands.get(1) instanceof Term.Constant
            && operands.get(0).type() == operands.get(1).type())) {
      Set<Object> values = new LinkedHashSet<>();
      operands.stream()
          .skip(1)
          .forEach(item -> values.add(Objects.requireNonNull(((Term.Constant) item).value())));
      return Optional.of(new Term.InSet(operands.get(0), values));
    }
    boolean swaps = operator == Operator.OVERLAPS && operands.get(0) instanceof Term.Constant;
    return Optional.of(
        new Term.Apply(operator, swaps ? Lists.reverse(operands) : operands, TermType.BOOL));
  }

  /** Returns terms that hold wherever some conditions all do, and maybe elsewhere. */
  static List<Term> implied(List<Scalar> conditions) {
    List<Term> terms = new ArrayList<>();
    Map<Column, List<Scalar>> bounded = new LinkedHashMap<>();
    for (Scalar condition : conditions) {
      exact(condition)
          .or(() -> skyTest(condition))
          .or(() -> alternatives(condition))
          .ifPresent(terms::add);
      if (condition instanceof Scalar.Invocation call
          && call.routine().isComparison()
          && call.routine() != Routine.NE
          && call.operands().get(0).operands().size() == 1
          && call.operands().get(1) instanceof Fixed bound
          && bound.value() instanceof Number number
          && Double.isFinite(number.doubleValue())) {
        TableUse.storedColumn(call.operands().get(0).operands().get(0))
            .ifPresent(
                column -> bounded.computeIfAbsent(column, first -> new ArrayList<>()).add(call));
      }
    }
    bounded.forEach(
        (column, comparisons) -> addRanges(new Term.Reference(column), comparisons, terms));
    return terms;
  }

  private static Optional<Term> skyTest(Scalar condition) {
    for (SkyTest test : SkyTest.of(condition)) {
      Optional<Term> first =
          test.joinsStoredRegions()
              ? SkyTest.stored(test.first()).map(Term.Reference::new)
              : test.first() instanceof Fixed ? exact(test.first()) : Optional.empty();
      if (first.isPresent() && test.storedSecond().isPresent()) {
        return Optional.of(
            Term.test(
                Operator.OVERLAPS, new Term.Reference(test.storedSecond().get()), first.get()));
      }
    }
    return Optional.empty();
  }

  private static Optional<Term> alternatives(Scalar condition) {
    if (!condition.is(Routine.OR)) {
      return Optional.empty();
    }
    List<List<Term>> each =
        condition.operands().stream().map(one -> implied(one.conjuncts())).toList();
    return each.stream().anyMatch(List::isEmpty)
        ? Optional.empty()
        : Optional.of(
            Term.test(
                Operator.OR,
                each.stream()
                    .map(
                        all ->
                            all.size() == 1
                                ? all.get(0)
                                : Term.test(Operator.AND, all.toArray(Term[]::new)))
                    .toArray(Term[]::new)));
  }

  /**
   * A region overlaps any ranges that hold its centre, and a timespan any that hold an instant of
   * it.
   */
  private static void addRanges(Term extent, List<Scalar> comparisons, List<Term> terms) {
    double[] time = bounds(comparisons, INSTANTS, SLACK_DAYS);
    if (Double.isFinite(time[0]) || Double.isFinite(time[1])) {
      long begin = nanoseconds(time[0]);
      long end = nanoseconds(time[1]);
      Stream<Timespan> spans =
          begin < end
              ? Stream.of(new Timespan(begin, end))
              : Stream.of(
                  new Timespan(begin, Timespan.NO_END), new Timespan(Timespan.NO_BEGIN, end));
      spans.forEach(
          span -> terms.add(Term.test(Operator.OVERLAPS, extent, Term.Constant.of(span))));
    }
    double[] ra = bounds(comparisons, Set.of(Routine.CENTER_RA), SLACK_DEGREES);
    double[] dec = bounds(comparisons, Set.of(Routine.CENTER_DEC), SLACK_DEGREES);
    double west = Math.max(-SLACK_DEGREES, ra[0]);
    double east = Math.min(360 + SLACK_DEGREES, ra[1]);
    double south = Math.max(-90, dec[0]);
    double north = Math.min(90, dec[1]);
    if (west <= east && south <= north && (east - west < 360 || north - south < 180)) {
      terms.add(
          Term.test(
              Operator.OVERLAPS, extent, Term.Constant.of(Region.box(west, east, south, north))));
    }
  }

  /**
   * Returns the greatest lower bound and the least upper bound that comparisons put on some
   * routines.
   */
  private static double[] bounds(List<Scalar> comparisons, Set<Routine> routines, double slack) {
    double[] bounds = {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
    for (Scalar comparison : comparisons) {
      if (routines.stream().anyMatch(comparison.operands().get(0)::is)
          && comparison.operands().get(1) instanceof Fixed bound
          && bound.value() instanceof Number number) {
        if (!comparison.is(Routine.LT) && !comparison.is(Routine.LE)) {
          bounds[0] = Math.max(bounds[0], number.doubleValue() - slack);
        }
        if (!comparison.is(Routine.GT) && !comparison.is(Routine.GE)) {
          bounds[1] = Math.min(bounds[1], number.doubleValue() + slack);
        }
      }
    }
    return bounds;
  }

  /** The cast gives an unbounded end for an MJD that is out of range. */
  private static long nanoseconds(double mjd) {
    return (long) ((mjd - Conversions.MJD_OF_1970) * Conversions.NANOSECONDS_PER_DAY);
  }
}
