package io.armillary.core.expression;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The operators and functions of the language. */
public enum Operator {
  OR("OR"),
  AND("AND"),
  NOT("NOT"),
  EQ("="),
  NE("!="),
  LT("<"),
  LE("<="),
  GT(">"),
  GE(">="),
  ADD("+"),
  SUBTRACT("-"),
  MULTIPLY("*"),
  DIVIDE("/"),
  MODULO("%"),
  NEGATE("-"),
  IN("IN"),
  OVERLAPS("OVERLAPS"),
  IS_NULL("= NULL"),
  BEGIN("begin"),
  END("end"),
  SPAN("a timespan"),
  LIKE("LIKE"),
  GLOB("GLOB"),
  POINT("POINT"),
  CIRCLE("CIRCLE"),
  BOX("BOX"),
  POLYGON("POLYGON"),
  REGION("REGION"),
  MOC("MOC");

  /** The operators that are written as a name with arguments. */
  public static final List<Operator> FUNCTIONS =
      List.of(GLOB, POINT, CIRCLE, BOX, POLYGON, REGION, MOC);

  private final String symbol;

  Operator(String symbol) {
    this.symbol = symbol;
  }

  /** Returns the binary operator or function that is written so, in any case. */
  public static Optional<Operator> written(String text) {
    String symbol = text.equals("<>") ? "!=" : text;
    return Arrays.stream(values())
        .filter(operator -> operator.symbol.equalsIgnoreCase(symbol))
        .findFirst();
  }

  @Override
  public String toString() {
    return symbol;
  }
}
