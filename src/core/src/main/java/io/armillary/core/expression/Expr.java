package io.armillary.core.expression;

import com.google.common.collect.Streams;
import com.google.common.graph.Traverser;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An expression whose names are not yet resolved. */
public sealed interface Expr {
  /** The deepest that an expression may nest. */
  int MAX_DEPTH = 100;

  /** Returns where in the text this starts, from 1; or 0 if it did not come from text. */
  int column();

  /** Returns this expression and all below it. */
  default Stream<Expr> walk() {
    return Streams.stream(
        Traverser.<Expr>forTree(expr -> expr instanceof Call call ? call.operands() : List.of())
            .depthFirstPreOrder(this));
  }

  /** A value that a field could hold, or a {@link Moment}. */
  record Literal(@Nullable Object value, int column) implements Expr {}

  /** A dimension, a field or a bound of a timespan, as in {@code visit.timespan.begin}. */
  record Name(String text, int column) implements Expr {
    public List<String> parts() {
      return List.of(text.split("\\.", -1));
    }
  }

  /** A value given beside the expression. */
  record Bind(String name, int column) implements Expr {}

  /** The integers from first to last, both included, as an item of {@code IN}. */
  record IntegerRange(long first, long last, long stride, int column) implements Expr {}

  /**
   * An operator or function, with its operands. Those of {@code IN} are the member, then the items.
   */
  record Call(Operator operator, List<Expr> operands, int column) implements Expr {
    public static Call of(Operator operator, Expr... operands) {
      return new Call(operator, List.of(operands), 0);
    }
  }
}
