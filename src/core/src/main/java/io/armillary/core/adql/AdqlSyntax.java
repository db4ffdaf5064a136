package io.armillary.core.adql;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Longs;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.core.expression.Expr;
import io.armillary.core.expression.ExpressionParser;
import io.armillary.core.expression.SyntaxErrors;
import io.armillary.core.text.Messages;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.Token;

/** Parses ADQL, and words the errors that name a place in it. */
final class AdqlSyntax {
  /** ANTLR keeps what it learns from every query, in memory that nothing else bounds. */
  private static final int MOST_STATES = 20_000;

  private static final int MOST_EXPECTED = 4;
  private static final ImmutableList<String> CLAUSE_WORDS =
      ImmutableList.of(
          "FROM",
          "WHERE",
          "GROUP",
          "HAVING",
          "ORDER",
          "OFFSET",
          "JOIN",
          "INNER",
          "USING",
          "BETWEEN",
          "LIKE",
          "DISTINCT",
          "UNION");

  private AdqlSyntax() {}

  static AdqlParser.QueryContext parse(String text) {
    if (text.length() > ExpressionParser.MAX_LENGTH) {
      throw new InvalidQueryException(
          "Cannot read a query of "
              + text.length()
              + " characters: the most is "
              + ExpressionParser.MAX_LENGTH
              + ". Upload long lists instead.");
    }
    CommonTokenStream tokens = new CommonTokenStream(new AdqlLexer(CharStreams.fromString(text)));
    tokens.fill();
    checkNesting(tokens.getTokens());
    AdqlParser parser = new AdqlParser(tokens);
    SyntaxErrors.throwFrom(parser, token -> unexpected(token, parser));
    try {
      return parser.statement().query();
    } finally {
      if (Arrays.stream(parser.getInterpreter().decisionToDFA)
              .mapToInt(known -> known.states.size())
              .sum()
          > MOST_STATES) {
        parser.getInterpreter().clearDFA();
      }
    }
  }

  static InvalidQueryException error(Token at, String why) {
    return new InvalidQueryException(
        Messages.cannot(
            "read the query at line "
                + at.getLine()
                + ", column "
                + (at.getCharPositionInLine() + 1),
            why));
  }

  /**
   * Does some work, and gives a place to the {@link IllegalArgumentException} that it may throw.
   */
  static <T> T at(Token token, Supplier<T> work) {
    try {
      return work.get();
    } catch (IllegalArgumentException e) {
      throw error(token, String.valueOf(e.getMessage()));
    }
  }

  static long count(Token number) {
    Long count = Longs.tryParse(number.getText());
    if (count == null) {
      throw error(number, Words.show(number.getText()) + " does not fit in 64 bits");
    }
    return count;
  }

  static InvalidQueryException tooDeep(Token at) {
    return error(at, "it nests deeper than " + Expr.MAX_DEPTH + " levels");
  }

  private static void checkNesting(List<Token> tokens) {
    int depth = 0;
    for (Token token : tokens) {
      if (token.getType() == AdqlLexer.CASE || token.getText().equals("(")) {
        depth++;
      } else if (token.getType() == AdqlLexer.END || token.getText().equals(")")) {
        depth = Math.max(0, depth - 1);
      }
      if (depth > Expr.MAX_DEPTH) {
        throw tooDeep(token);
      }
    }
  }

  private static InvalidQueryException unexpected(Token token, AdqlParser parser) {
    String text = token.getText();
    if (token.getType() == Token.EOF) {
      return error(
          token,
          token.getTokenIndex() == 0 ? "it is empty" : "it ends too soon" + expected(parser));
    }
    if (text.equals("'") || text.equals("\"")) {
      return error(token, "this quote is never closed, or holds no name or a NUL");
    }
    if (token.getTokenIndex() == 0) {
      return error(
          token,
          "a query starts with SELECT or WITH, not "
              + Words.show(text)
              + "."
              + Words.suggest(text, List.of("SELECT")));
    }
    return error(token, Words.show(text) + " is not expected here" + advice(token, parser));
  }

  private static String advice(Token token, AdqlParser parser) {

    Token before = parser.getTokenStream().get(token.getTokenIndex() - 1);
    if (Stream.of(token, before).anyMatch(word -> word.getText().equalsIgnoreCase("LIMIT"))) {
      return ". ADQL has no LIMIT; write SELECT TOP 10 instead";
    }
    if (before.getText().equalsIgnoreCase("OVER")) {
      return ". ADQL has no window functions";
    }
    if (token.getType() == AdqlLexer.GROUP || before.getType() == AdqlLexer.GROUP) {
      return ". As a name, write \"group\" in double quotes";
    }
    // A misspelt keyword often passes for an alias, so the fault shows one word later.
    return Stream.of(token, before)
        .filter(word -> word.getType() == AdqlLexer.WORD && word.getText().length() > 3)
        .map(
            word ->
                Words.suggest(
                    word.getText(),
                    CLAUSE_WORDS.stream()
                        .filter(
                            keyword ->
                                keyword.charAt(0) == Ascii.toUpperCase(word.getText().charAt(0)))
                        .toList()))
        .filter(suggestion -> !suggestion.isEmpty())
        .findFirst()
        .map(suggestion -> "." + suggestion)
        .orElseGet(() -> expected(parser));
  }

  private static String expected(AdqlParser parser) {
    List<String> literals =
        parser.getExpectedTokens().toList().stream()
            .map(AdqlLexer.VOCABULARY::getLiteralName)
            .toList();
    return literals.isEmpty()
            || literals.size() > MOST_EXPECTED
            || literals.stream().anyMatch(Objects::isNull)
        ? ""
        : "; it needs " + String.join(" or ", literals);
  }
}
