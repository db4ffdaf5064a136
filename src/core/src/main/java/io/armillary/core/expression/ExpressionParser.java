package io.armillary.core.expression;

import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.core.text.Messages;
import io.armillary.core.time.TimeText;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;

/** Turns text into an {@link Expr}, or into an error that gives its column. */
public final class ExpressionParser {
  /** The most characters in an expression. */
  public static final int MAX_LENGTH = 100_000;

  private static final Pattern STEPS = Pattern.compile("(-?\\d+)\\D*?(-?\\d+)(?:\\D*?(-?\\d+))?");

  private ExpressionParser() {}

  /** Parses a condition. Blank text is true. */
  public static Expr parse(String text) {
    if (text.length() > MAX_LENGTH) {
      throw new InvalidQueryException(
          "Cannot read an expression of "
              + text.length()
              + " characters: the most is "
              + MAX_LENGTH
              + ". Bind long lists instead.");
    }
    CommonTokenStream tokens = new CommonTokenStream(new WhereLexer(CharStreams.fromString(text)));
    tokens.fill();
    if (tokens.size() == 1) {
      return new Expr.Literal(true, 0);
    }
    checkNesting(tokens.getTokens());
    WhereParser parser = new WhereParser(tokens);
    SyntaxErrors.throwFrom(parser, ExpressionParser::unexpected);
    Expr tree = disjunction(parser.where().disjunction());
    checkDepth(tree, 0);
    return tree;
  }

  private static void checkNesting(List<Token> tokens) {
    int depth = 0;
    for (Token token : tokens) {
      depth += token.getText().equals("(") ? 1 : token.getText().equals(")") ? -1 : 0;
      if (depth > Expr.MAX_DEPTH) {
        throw tooDeep(column(token));
      }
    }
  }

  private static void checkDepth(Expr expr, int depth) {
    if (depth > Expr.MAX_DEPTH) {
      throw tooDeep(expr.column());
    }
    if (expr instanceof Expr.Call call) {
      call.operands().forEach(operand -> checkDepth(operand, depth + 1));
    }
  }

  private static Expr disjunction(WhereParser.DisjunctionContext rule) {
    return junction(
        Operator.OR,
        rule,
        rule.conjunction().stream()
            .map(
                all ->
                    junction(
                        Operator.AND,
                        all,
                        all.negation().stream().map(ExpressionParser::negation).toList()))
            .toList());
  }

  private static Expr junction(Operator operator, ParserRuleContext rule, List<Expr> operands) {
    return operands.size() == 1
        ? operands.get(0)
        : new Expr.Call(operator, operands, column(rule.start));
  }

  private static Expr negation(WhereParser.NegationContext rule) {
    Expr result = comparison(rule.comparison());
    for (int left = rule.NOT().size(); left > 0; left--) {
      result = call(Operator.NOT, rule.start, result);
    }
    return result;
  }

  private static Expr comparison(WhereParser.ComparisonContext rule) {
    Expr left = sum(rule.sum(0));
    if (rule.operator != null) {
      return call(operator(rule.operator), rule.operator, left, sum(rule.sum(1)));
    }
    Token keyword = rule.keyword;
    if (keyword == null) {
      return left;
    }
    Expr test =
        switch (keyword.getType()) {
          case WhereLexer.BETWEEN -> between(keyword, left, sum(rule.sum(1)), sum(rule.sum(2)));
          case WhereLexer.LIKE -> call(Operator.LIKE, keyword, left, sum(rule.sum(1)));
          case WhereLexer.IS -> call(Operator.IS_NULL, keyword, left);
          default -> in(keyword, left, rule.item());
        };
    return rule.NOT() == null ? test : call(Operator.NOT, rule.NOT().getSymbol(), test);
  }

  private static Expr in(Token keyword, Expr member, List<WhereParser.ItemContext> items) {
    List<Expr> operands = new ArrayList<>(List.of(member));
    items.forEach(item -> operands.add(item.RANGE() != null ? steps(item.start) : sum(item.sum())));
    return new Expr.Call(Operator.IN, operands, column(keyword));
  }

  private static Expr between(Token keyword, Expr value, Expr low, Expr high) {
    checkDepth(value, 0);
    // The value is in the tree twice, so each BETWEEN inside it would double the tree.
    if (value
        .walk()
        .anyMatch(part -> part instanceof Expr.Call call && call.operator() == Operator.AND)) {
      throw error(column(keyword), "BETWEEN tests a value, not a condition");
    }
    return call(
        Operator.AND,
        keyword,
        call(Operator.GE, keyword, value, low),
        call(Operator.LE, keyword, value, high));
  }

  private static Expr sum(WhereParser.SumContext rule) {
    return chain(
        rule.operators,
        rule.product().stream()
            .map(
                product ->
                    chain(
                        product.operators,
                        product.signed().stream().map(ExpressionParser::signed).toList()))
            .toList());
  }

  private static Expr chain(List<Token> operators, List<Expr> operands) {
    Expr result = operands.get(0);
    for (int i = 0; i < operators.size(); i++) {
      result = call(operator(operators.get(i)), operators.get(i), result, operands.get(i + 1));
    }
    return result;
  }

  private static Expr signed(WhereParser.SignedContext rule) {
    boolean negative =
        rule.signs.stream().filter(sign -> sign.getText().equals("-")).count() % 2 == 1;
    if (rule.atom().NUMBER() != null) {
      return number((negative ? "-" : "") + rule.atom().getText(), rule.start);
    }
    Expr atom = atom(rule.atom());
    return negative ? call(Operator.NEGATE, rule.start, atom) : atom;
  }

  private static Expr atom(WhereParser.AtomContext rule) {
    Token first = rule.start;
    if (rule.token != null) {
      return literal(first);
    }
    List<Expr> inside = rule.disjunction().stream().map(ExpressionParser::disjunction).toList();
    if (rule.name() == null) {
      return inside.size() == 1
          ? inside.get(0)
          : new Expr.Call(Operator.SPAN, inside, column(first));
    }
    if (rule.call == null) {
      return new Expr.Name(first.getText(), column(first));
    }
    Operator function =
        Operator.written(first.getText())
            .filter(Operator.FUNCTIONS::contains)
            .orElseThrow(
                () ->
                    error(
                        column(first),
                        "there is no function "
                            + Words.show(first.getText())
                            + "."
                            + Words.suggest(
                                first.getText(),
                                Operator.FUNCTIONS.stream().map(Operator::toString).toList())));
    return new Expr.Call(function, inside, column(first));
  }

  private static Expr literal(Token token) {
    String text = token.getText();
    try {
      return switch (token.getType()) {
        case WhereLexer.BIND -> new Expr.Bind(text.substring(1), column(token));
        case WhereLexer.STRING ->
            new Expr.Literal(
                text.substring(1, text.length() - 1).replace("''", "'"), column(token));
        case WhereLexer.TIME ->
            new Expr.Literal(
                new Moment(TimeText.literal(text.substring(2, text.length() - 1))), column(token));
        default -> new Expr.Literal(null, column(token));
      };
    } catch (IllegalArgumentException e) {
      throw error(column(token), String.valueOf(e.getMessage()));
    }
  }

  private static Expr number(String text, Token at) {
    if (text.matches("-?\\d+")) {
      return new Expr.Literal(integer(text, at), column(at));
    }
    double value = Double.parseDouble(text);
    if (Double.isInfinite(value)) {
      throw error(column(at), Words.show(text) + " is too large for a float");
    }
    return new Expr.Literal(value, column(at));
  }

  private static Expr steps(Token token) {
    Matcher parts = STEPS.matcher(token.getText());
    if (!parts.matches()) {
      throw unexpected(token);
    }
    return new Expr.IntegerRange(
        integer(parts.group(1), token),
        integer(parts.group(2), token),
        parts.group(3) == null ? 1 : integer(parts.group(3), token),
        column(token));
  }

  private static long integer(String text, Token at) {
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException e) {
      throw error(column(at), Words.show(text) + " does not fit in 64 bits");
    }
  }

  private static Operator operator(Token token) {
    return Operator.written(token.getText()).orElseThrow();
  }

  private static Expr call(Operator operator, Token at, Expr... operands) {
    return new Expr.Call(operator, List.of(operands), column(at));
  }

  private static int column(Token token) {
    return token.getStartIndex() + 1;
  }

  private static InvalidQueryException unexpected(Token token) {
    String hint =
        switch (token.getText()) {
          case "'" -> " The quote is never closed.";
          case "\"", "\u2018", "\u201C" -> " Strings go in straight single quotes.";
          case "=" -> " Equality is one =.";
          case "&", "|", "!" -> " Write AND, OR and NOT.";

          default -> "";
        };
    return error(
        column(token),
        token.getType() == Token.EOF
            ? "it ends too soon"
            : Words.show(token.getText()) + " is not expected here." + hint);
  }

  private static InvalidQueryException tooDeep(int column) {
    return error(column, "it nests more than " + Expr.MAX_DEPTH + " deep");
  }

  private static InvalidQueryException error(int column, String why) {
    return new InvalidQueryException(
        Messages.cannot("read the expression at column " + column, why), column);
  }
}
