package io.armillary.core.expression;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.error.InvalidQueryException;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExpressionParserTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      a or b AND not c           | OR(a AND(b NOT(c)))
      NOT a.b = 1                | NOT(EQ(a.b 1))
      a - 1 - 2 * -b <> 1e3      | NE(SUBTRACT(SUBTRACT(a 1) MULTIPLY(2 NEGATE(b))) 1000.0)
      a-1=-9223372036854775808   | EQ(SUBTRACT(a 1) -9223372036854775808)
      a not in (1, -5 .. -1:2, :b, 10..20) | NOT(IN(a 1 -5..-1:2 :b 10..20:1))
      a = 'it''s'                | EQ(a it's)
      a != null                  | NE(a null)
      r overlaps Point(1., .5)   | OVERLAPS(r POINT(1.0 0.5))
      (t'57754', NULL)           | SPAN(T'2017-01-01T00:00:00.000000000/tai' null)
      a between 1 and b + 1 and c | AND(AND(GE(a 1) LE(a ADD(b 1))) c)
      a not like 'x%' or a is not null | OR(NOT(LIKE(a x%)) NOT(IS_NULL(a)))
      like like is and is is null | AND(LIKE(like is) IS_NULL(is))
      between not between like.is and between | NOT(AND(GE(between like.is) LE(between between)))
      notable in (order)         | IN(notable order)
      ` `                        | true
      """)
  void textIsParsedWithTheUsualPrecedence(String text, String tree) {
    assertThat(show(ExpressionParser.parse(text))).isEqualTo(tree);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      a == 1                    | 4  | Equality is one =.
      a = 'x                    | 5  | The quote is never closed.
      a = "x"                   | 5  | single quotes
      a && b                    | 3  | Write AND, OR and NOT.
      a IS 1                    | 6  | '1' is not expected
      a BETWEEN 1               | 12 | it ends too soon
      (a BETWEEN 1 AND 2) BETWEEN b AND c | 21 | not a condition
      a = 1 AND                 | 10 | it ends too soon
      a < b < c                 | 7  | '<' is not expected
      a IN ()                   | 7  | ')' is not expected
      '\uD83D\uDD2D' = a b      | 9  | 'b' is not expected
      cirle(1, 2, 3)            | 1  | Did you mean CIRCLE?
      a = 9223372036854775808   | 5  | does not fit in 64 bits
      a = 1e999                 | 5  | too large
      a = T'yesterday'          | 5  | is not a time
      """)
  void anErrorGivesItsColumnAndCause(String text, int column, String cause) {
    assertThatThrownBy(() -> ExpressionParser.parse(text))
        .hasMessageContaining(cause)
        .isInstanceOfSatisfying(
            InvalidQueryException.class, e -> assertThat(e.column()).hasValue(column));
  }

  @ParameterizedTest
  @ValueSource(strings = {"(", "NOT ", "a+", "POINT("})
  void deepNestingIsRefusedWithoutOverflowingTheStack(String opening) {
    assertThatThrownBy(() -> ExpressionParser.parse(opening.repeat(15_000) + "a"))
        .hasMessageContaining("nests more than 100 deep");
  }

  @Test
  void aLongFlatConditionIsTakenUpToTheLimit() {
    assertThat(((Expr.Call) ExpressionParser.parse("a=1 OR ".repeat(14_000) + "b")).operands())
        .hasSize(14_001);
    assertThatThrownBy(() -> ExpressionParser.parse("a=1 OR ".repeat(15_000) + "b"))
        .hasMessageContaining("Bind long lists");
  }

  @Test
  void anyCharactersGiveATreeOrAnErrorWithAColumn() {
    Random random = new Random(7);
    int[] alphabet =
        "aT1.:'()-+*/%<>=!, e\n\0\"\u212A\u0131\uD83D\uDD2D\uD83D".codePoints().toArray();
    for (int round = 0; round < 20_000; round++) {
      int[] characters =
          random.ints(random.nextInt(10), 0, alphabet.length).map(i -> alphabet[i]).toArray();
      try {
        assertThat(ExpressionParser.parse(new String(characters, 0, characters.length)).column())
            .isBetween(0, characters.length);
      } catch (InvalidQueryException e) {
        assertThat(e.column().orElseThrow()).isBetween(1, characters.length + 1);
      }
    }
  }

  private static String show(Expr expr) {
    if (expr instanceof Expr.Call call) {
      return call.operands().stream()
          .map(ExpressionParserTest::show)
          .collect(joining(" ", call.operator().name() + "(", ")"));
    }
    if (expr instanceof Expr.IntegerRange steps) {
      return steps.first() + ".." + steps.last() + ":" + steps.stride();
    }
    if (expr instanceof Expr.Literal literal) {
      return String.valueOf(literal.value());
    }
    return expr instanceof Expr.Bind bind ? ":" + bind.name() : ((Expr.Name) expr).text();
  }
}
