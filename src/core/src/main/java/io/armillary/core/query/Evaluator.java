package io.armillary.core.query;

import io.armillary.api.relation.Column;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A term made ready to run on rows, with SQL's three-valued logic. */
@FunctionalInterface
public interface Evaluator {
  @Nullable Object evaluate(@Nullable Object[] row);

  default boolean holds(@Nullable Object[] row) {
    return Boolean.TRUE.equals(evaluate(row));
  }

  /** Returns the OR of some conditions if {@code decisive} is true, and otherwise their AND. */
  static Evaluator junction(List<Evaluator> operands, boolean decisive) {
    return row -> {
      Boolean result = !decisive;
      for (Evaluator operand : operands) {
        Object value = operand.evaluate(row);
        if (value == null) {
          result = null;
        } else if (value.equals(decisive)) {
          return decisive;
        }
      }
      return result;
    };
  }

  /** Prepares a term for rows that hold each column at the place that {@code slots} gives. */
  static Evaluator of(Term term, ToIntFunction<Column> slots) {
    if (term instanceof Term.Constant constant) {
      return row -> constant.value();
    }
    if (term instanceof Term.Reference reference) {
      int slot = slots.applyAsInt(reference.column());
      return row -> row[slot];
    }
    if (term instanceof Term.InSet in) {
      Evaluator member = of(in.member(), slots);
      Set<Object> sorted = new TreeSet<>(Values::compare);
      sorted.addAll(in.values());
      return sorted.isEmpty() ? row -> false : Operations.unary(member, sorted::contains);
    }
    Term.Apply apply = (Term.Apply) term;
    return Operations.of(
        apply, apply.operands().stream().map(operand -> of(operand, slots)).toList());
  }
}
