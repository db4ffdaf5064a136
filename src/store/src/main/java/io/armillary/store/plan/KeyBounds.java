package io.armillary.store.plan;

import com.google.common.collect.DiscreteDomain;
import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import io.armillary.api.relation.Column;
import io.armillary.core.expression.Operator;
import io.armillary.core.query.Term;
import java.util.List;

/** Finds the values of an integer key for which a condition may hold, as half-open ranges. */
public final class KeyBounds {
  private static final RangeSet<Long> ALL = ImmutableRangeSet.of(Range.<Long>all());

  private KeyBounds() {}

  public static RangeSet<Long> of(Term term, Column key) {
    Term reference = new Term.Reference(key);
    RangeSet<Long> values = TreeRangeSet.create();
    if (term instanceof Term.InSet in && in.member().equals(reference)) {
      in.values()
          .forEach(
              value -> values.add(Range.singleton((Long) value).canonical(DiscreteDomain.longs())));
      return values;
    }
    if (!(term instanceof Term.Apply apply)) {
      return ALL;
    }
    List<Term> operands = apply.operands();
    if (apply.operator() == Operator.OR) {
      operands.forEach(operand -> values.addAll(of(operand, key)));
      return values;
    }
    if (apply.operator() == Operator.AND) {
      operands.forEach(operand -> values.addAll(of(operand, key).complement()));
      return values.complement();
    }
    int side = operands.indexOf(reference);
    return side >= 0
            && operands.size() == 2
            && operands.get(1 - side) instanceof Term.Constant constant
            && constant.value() instanceof Long bound
        ? compared(apply.operator(), side == 0, bound)
        : ALL;
  }

  private static RangeSet<Long> compared(Operator operator, boolean keyFirst, long bound) {
    if (!List.of(Operator.LT, Operator.LE, Operator.GT, Operator.GE).contains(operator)) {
      return ALL;
    }
    boolean below = (operator == Operator.LT || operator == Operator.LE) == keyFirst;
    return ImmutableRangeSet.of(
        (below ? Range.atMost(bound) : Range.atLeast(bound)).canonical(DiscreteDomain.longs()));
  }
}
