package io.armillary.core.query;

import com.google.common.collect.ImmutableSet;
import io.armillary.api.value.Hash;
import io.armillary.core.expression.Expr;
import io.armillary.core.expression.Operator;
import io.armillary.core.sky.MocShape;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Makes terms from operators and operands. A wrong type is an illegal argument. */
final class Typing {
  private Typing() {}

  /** Returns the term, already computed if its operands are constant. */
  static Term apply(Operator operator, List<Term> operands) {
    Term term =
        switch (operator) {
          case AND, OR, NOT -> logic(operator, operands);
          case EQ, NE, LT, LE, GT, GE -> comparison(operator, operands.get(0), operands.get(1));
          case ADD, SUBTRACT, MULTIPLY, DIVIDE, MODULO, NEGATE -> arithmetic(operator, operands);
          case IS_NULL -> Term.test(operator, operands.get(0));
          case BEGIN, END ->
              new Term.Apply(
                  operator, List.of(expect(operands.get(0), TermType.TIMESPAN)), TermType.TIME);
          case OVERLAPS -> overlap(operands.get(0), operands.get(1));
          case GLOB -> glob(operands);
          case LIKE -> like(operands.get(0), operands.get(1));
          default -> Term.Constant.of(Constructors.build(operator, operands));
        };
    return fold(term);
  }

  /** Returns whether a member equals, or is in, any of some items. */
  static Term in(Term member, List<Term> items, List<Expr.IntegerRange> ranges, Repeats repeats) {
    Set<Object> values = new LinkedHashSet<>();
    List<Term> tests = new ArrayList<>();
    for (Term given : items) {
      Term item = asHash(given, member);
      if (item instanceof Term.Constant constant
          && constant.value() != null
          && item.type() == member.type()
          && item.type().isOrdered()) {
        values.add(constant.value());
      } else if (item.type() == TermType.NULL) {
        tests.add(new Term.Constant(null, TermType.BOOL));
      } else {
        repeats.copy(member);
        tests.add(
            apply(
                item.type() == TermType.TIMESPAN && member.type() == TermType.TIME
                    ? Operator.OVERLAPS
                    : Operator.EQ,
                List.of(member, item)));
      }
    }
    for (Expr.IntegerRange range : ranges) {
      Term test = within(expect(member, TermType.INT), range);
      repeats.copy(test);
      tests.add(test);
    }
    if (!values.isEmpty()) {
      tests.add(fold(new Term.InSet(member, values)));
    }
    return apply(Operator.OR, tests);
  }

  static Term expect(Term term, TermType type) {
    if (term.type() != type) {
      throw new IllegalArgumentException(
          term
              + " is "
              + term.type()
              + ", where "
              + (type == TermType.BOOL ? "a condition" : type)
              + " is needed");
    }
    return term;
  }

  private static Term fold(Term term) {
    return readsRows(term)
        ? term
        : new Term.Constant(Evaluator.of(term, column -> 0).evaluate(new Object[0]), term.type());
  }

  private static boolean readsRows(Term term) {
    if (term instanceof Term.Apply apply) {
      for (Term operand : apply.operands()) {
        if (readsRows(operand)) {
          return true;
        }
      }
    }
    return term instanceof Term.InSet in ? readsRows(in.member()) : term instanceof Term.Reference;
  }

  private static Term within(Term member, Expr.IntegerRange range) {
    if (range.first() > range.last() || range.stride() < 1) {
      throw new IllegalArgumentException(
          "a range goes upwards with a stride of 1 or more, unlike "
              + range.first()
              + ".."
              + range.last()
              + ":"
              + range.stride());
    }
    List<Term> tests =
        new ArrayList<>(
            List.of(
                Term.test(Operator.GE, member, Term.Constant.of(range.first())),
                Term.test(Operator.LE, member, Term.Constant.of(range.last()))));
    if (range.stride() > 1) {
      // Subtracting the start could overflow. A remainder has the member's sign, so allow both.
      long phase = Math.floorMod(range.first(), range.stride());
      tests.add(
          new Term.InSet(
              apply(Operator.MODULO, List.of(member, Term.Constant.of(range.stride()))),
              ImmutableSet.of(phase, phase - range.stride())));
    }
    return apply(Operator.AND, tests);
  }

  private static Term logic(Operator operator, List<Term> operands) {
    operands.forEach(operand -> expect(operand, TermType.BOOL));
    if (operands.isEmpty()) {
      return Term.Constant.of(operator == Operator.AND);
    }
    return operands.size() == 1 && operator != Operator.NOT
        ? operands.get(0)
        : new Term.Apply(operator, operands, TermType.BOOL);
  }

  private static Term comparison(Operator operator, Term left, Term right) {
    boolean equality = operator == Operator.EQ || operator == Operator.NE;
    if (equality && (left.type() == TermType.NULL || right.type() == TermType.NULL)) {
      Term isNull = Term.test(Operator.IS_NULL, left.type() == TermType.NULL ? right : left);
      return operator == Operator.EQ ? isNull : Term.test(Operator.NOT, isNull);
    }
    Term a = asHash(left, right);
    Term b = asHash(right, left);
    if (!(a.type().isNumeric() && b.type().isNumeric())
        && !(a.type() == b.type() && a.type().isOrdered())) {
      throw new IllegalArgumentException(
          a
              + " is "
              + a.type()
              + " and "
              + b
              + " is "
              + b.type()
              + ", which "
              + operator
              + " cannot compare");
    }
    if (operator == Operator.EQ && a.type() == b.type()) {
      if (b instanceof Term.Constant constant && constant.value() != null) {
        return new Term.InSet(a, Set.of(constant.value()));
      }
      if (a instanceof Term.Constant constant && constant.value() != null) {
        return new Term.InSet(b, Set.of(constant.value()));
      }
    }
    return Term.test(operator, a, b);
  }

  /** A hash has no literal of its own: beside one, a string is read as hex. */
  private static Term asHash(Term term, Term beside) {
    return beside.type() == TermType.HASH
            && term instanceof Term.Constant constant
            && constant.value() instanceof String hex
        ? Term.Constant.of(Hash.fromHex(hex))
        : term;
  }

  private static Term arithmetic(Operator operator, List<Term> operands) {
    for (Term operand : operands) {
      if (!operand.type().isNumeric()) {
        throw new IllegalArgumentException(
            operand + " is " + operand.type() + ", and " + operator + " takes numbers");
      }
    }
    boolean whole =
        operator != Operator.DIVIDE
            && operands.stream().allMatch(operand -> operand.type() == TermType.INT);
    return new Term.Apply(operator, operands, whole ? TermType.INT : TermType.FLOAT);
  }

  private static Term overlap(Term a, Term b) {
    if (a.type() == TermType.REGION && b.type() == TermType.REGION) {
      if (a instanceof Term.Constant first
          && b instanceof Term.Constant second
          && (first.value() instanceof MocShape || second.value() instanceof MocShape)) {
        throw new IllegalArgumentException(
            "a MOC is tested against the region of an element, not against a fixed one");
      }
      return a instanceof Term.Constant
          ? Term.test(Operator.OVERLAPS, b, a)
          : Term.test(Operator.OVERLAPS, a, b);
    }
    if (a.type() == TermType.TIME && b.type() == TermType.TIMESPAN) {
      return overlap(b, a);
    }
    if (a.type() == TermType.TIMESPAN
        && (b.type() == TermType.TIMESPAN || b.type() == TermType.TIME)) {
      return Term.test(Operator.OVERLAPS, a, b);
    }
    throw new IllegalArgumentException(
        a
            + " is "
            + a.type()
            + " and "
            + b
            + " is "
            + b.type()
            + ", but OVERLAPS takes two regions, or a timespan and a timespan or time");
  }

  private static Term like(Term text, Term pattern) {
    if (!(pattern instanceof Term.Constant constant && constant.value() instanceof String like)) {
      throw new IllegalArgumentException(
          "LIKE takes a fixed string as its pattern, not " + pattern);
    }
    return glob(List.of(text, Term.Constant.of(Glob.fromLike(like))));
  }

  private static Term glob(List<Term> operands) {
    if (operands.size() != 2 || !(operands.get(1) instanceof Term.Constant)) {
      throw new IllegalArgumentException("GLOB takes a string and a fixed pattern");
    }
    return Term.test(
        Operator.GLOB,
        expect(operands.get(0), TermType.STRING),
        expect(operands.get(1), TermType.STRING));
  }
}
