package io.armillary.core.adql;

import io.armillary.core.algebra.Scalar;
import io.armillary.core.expression.Expr;
import org.antlr.v4.runtime.Token;

/** Bounds a query as it is once its views, common tables and aliases are written out. */
final class QuerySize {
  private static final int MOST_TABLES = 100;
  private static final int MOST_PARTS = 200_000;

  private static final int CHARACTERS_IN_A_PART = 32;

  private int tables;
  private int parts;

  void addTable(Token at) {
    if (++tables > MOST_TABLES) {
      throw AdqlSyntax.error(
          at, "it reads more than " + MOST_TABLES + " tables, counting each use of a common table");
    }
  }

  /** Counts the use of a column, which may stand for a large expression. */
  void addUse(Scalar column, Token at) {
    addPart(column, at);
    column.operands().forEach(operand -> addUse(operand, at));
  }

  Scalar addPart(Scalar part, Token at) {
    parts +=
        part instanceof Scalar.Fixed fixed && fixed.value() instanceof String text
            ? 1 + text.length() / CHARACTERS_IN_A_PART
            : 1;
    if (parts > MOST_PARTS) {
      throw AdqlSyntax.error(
          at, "with its subqueries written out, it has more than " + MOST_PARTS + " terms");
    }
    if (part.depth() > Expr.MAX_DEPTH) {
      throw AdqlSyntax.tooDeep(at);
    }
    return part;
  }
}
