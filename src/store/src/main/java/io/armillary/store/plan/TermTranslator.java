package io.armillary.store.plan;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.value.Timespan;
import io.armillary.core.expression.Moment;
import io.armillary.core.expression.Operator;
import io.armillary.core.query.Glob;
import io.armillary.core.query.Term;
import io.armillary.core.query.TermType;
import io.armillary.core.sky.Cap;
import io.armillary.core.sky.Shape;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Translates terms to SQL over the columns of a fragment. */
final class TermTranslator {
  private final SqlFragment fragment;

  TermTranslator(SqlFragment fragment) {
    this.fragment = fragment;
  }

  static SqlType type(TermType type) {
    return type == TermType.TIME || type == TermType.NULL
        ? SqlType.INT
        : SqlType.valueOf(type.name());
  }

  /** Returns whether SQL over this fragment can decide a term. */
  boolean isExact(Term term) {
    return fragment.columns().containsAll(term.columns()) && term.walk().noneMatch(Term::isSkyTest);
  }

  /** Returns a condition that holds wherever a term does: the same one, if SQL can decide it. */
  Sql implied(Term term) {
    return implied(term, true);
  }

  /** Returns a condition that holds wherever a term has some outcome. */
  private Sql implied(Term term, boolean outcome) {
    if (isExact(term)) {
      return outcome ? exact(term) : Sql.of("(NOT {})", exact(term));
    }
    if (!(term instanceof Term.Apply apply)) {
      return Sql.TRUE;
    }
    List<Term> operands = apply.operands();
    if (apply.operator() == Operator.NOT) {
      return implied(operands.get(0), !outcome);
    }
    if (apply.operator() == Operator.AND || apply.operator() == Operator.OR) {
      return (apply.operator() == Operator.AND) == outcome
          ? Sql.all(operands.stream().map(operand -> implied(operand, outcome)).toList())
          : impliedByAny(operands, outcome);
    }
    return outcome && isIndexedSkyTest(term) ? impliedByAny(List.of(term), true) : Sql.TRUE;
  }

  /** Searches an element's sky index once for all the fixed regions among some alternatives. */
  private Sql impliedByAny(List<Term> alternatives, boolean outcome) {
    Map<DimensionElement, List<Cap>> caps = new LinkedHashMap<>();
    List<Sql> parts = new ArrayList<>();
    for (Term term : alternatives) {
      if (outcome && isIndexedSkyTest(term)) {
        Shape fixed = term.operandsOf(Operator.OVERLAPS).get(1).fixedShape().orElseThrow();
        caps.computeIfAbsent(term.columns().iterator().next().element(), first -> new ArrayList<>())
            .addAll(fixed.caps());
      } else {
        parts.add(implied(term, outcome));
      }
    }
    caps.forEach((element, near) -> parts.add(fragment.mayOverlap(element, near)));
    return Sql.any(parts);
  }

  /** Returns whether a term tests a region of this fragment against a fixed one. */
  private boolean isIndexedSkyTest(Term term) {
    List<Term> sides = term.operandsOf(Operator.OVERLAPS);
    return term.isSkyTest()
        && sides.get(0) instanceof Term.Reference reference
        && fragment.columns().contains(reference.column())
        && sides.get(1).isFixedRegion();
  }

  Sql exact(Term term) {
    if (term instanceof Term.Constant constant) {
      return Sql.value(type(term.type()), plain(constant.value()));
    }
    if (term instanceof Term.Reference reference) {
      return fragment.column(reference.column());
    }
    if (term instanceof Term.InSet in) {
      SqlType type = type(in.member().type());
      List<@Nullable Object> values =
          in.values().stream().<@Nullable Object>map(TermTranslator::plain).toList();
      return values.size() == 1
          ? Sql.of("({} = {})", exact(in.member()), Sql.value(type, values.get(0)))
          : Sql.of("({} = ANY ({}))", exact(in.member()), Sql.array(type, values));
    }
    return apply((Term.Apply) term);
  }

  private Sql apply(Term.Apply term) {
    List<Sql> operands = term.operands().stream().map(this::exact).toList();
    Sql a = operands.get(0);
    Sql b = operands.get(operands.size() - 1);
    Term last = term.operands().get(operands.size() - 1);
    return switch (term.operator()) {
      case AND -> Sql.all(operands);
      case OR -> Sql.any(operands);
      case NOT -> Sql.of("(NOT {})", a);
      case NEGATE -> Sql.of("(- {})", a);
      case IS_NULL -> Sql.of("({} IS NULL)", a);
      case DIVIDE -> Sql.of("({}::float8 / nullif({}::float8, 0))", a, b);
      case MODULO ->
          Sql.of(
              term.type() == TermType.INT
                  ? "({} % nullif({}, 0))"
                  : "({}::float8::numeric % nullif({}::float8::numeric, 0))::float8",
              a,
              b);
      case BEGIN ->
          Sql.of(
              "(CASE WHEN NOT isempty({}) THEN coalesce(lower({}), {}) END)",
              a,
              a,
              Sql.value(SqlType.INT, Timespan.NO_BEGIN));
      case END ->
          Sql.of(
              "(CASE WHEN NOT isempty({}) THEN coalesce(upper({}), {}) END)",
              a,
              a,
              Sql.value(SqlType.INT, Timespan.NO_END));
      case OVERLAPS -> Sql.of(last.type() == TermType.TIME ? "({} @> {})" : "({} && {})", a, b);
      case GLOB ->
          Sql.of(
              "({} LIKE {})",
              a,
              Sql.text(new Glob(String.valueOf(((Term.Constant) last).value())).like()));
      default ->
          withIndexHint(term, Sql.of("({} {} {})", a, Sql.of(term.operator().toString()), b));
    };
  }

  /**
   * Adds to a comparison of a timespan's bound with a fixed time an overlap that follows from it,
   * which the index can find. The result is true, false or null exactly when the comparison is.
   */
  private Sql withIndexHint(Term.Apply term, Sql comparison) {
    if (!(term.operands().get(0) instanceof Term.Apply bound
            && bound.type() == TermType.TIME
            && term.operands().get(1) instanceof Term.Constant constant
            && constant.value() instanceof Moment moment)
        || moment.tai() <= Timespan.NO_BEGIN + 1
        || moment.tai() >= Timespan.NO_END - 1) {
      return comparison;
    }
    Timespan reach =
        switch (term.operator()) {
          case GT, GE -> new Timespan(moment.tai() - 1, Timespan.NO_END);
          case LT, LE -> new Timespan(Timespan.NO_BEGIN, moment.tai() + 1);
          default -> Timespan.UNBOUNDED;
        };
    Sql span = exact(bound.operands().get(0));
    return reach.equals(Timespan.UNBOUNDED)
        ? comparison
        : Sql.of(
            "({} AND ({} && {} OR {} = 'empty'))",
            comparison,
            span,
            Sql.value(SqlType.TIMESPAN, reach),
            span);
  }

  private static @Nullable Object plain(@Nullable Object value) {
    return value instanceof Moment moment ? (Object) moment.tai() : value;
  }
}
