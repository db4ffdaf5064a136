package io.armillary.core.adql;

import com.google.common.base.Ascii;
import com.google.common.primitives.Longs;
import io.armillary.api.dimension.Words;
import io.armillary.core.algebra.Calls;
import io.armillary.core.algebra.Routine;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.Scalar.Fixed;
import io.armillary.core.algebra.ScalarType;
import io.armillary.core.algebra.TableQuery;
import io.armillary.core.format.AnswerColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.ParseTree;
import org.jspecify.annotations.Nullable;

/** Binds the expressions of one query. */
final class ScalarBinder {
  private final QueryBinder queries;
  private final NameScope scope;
  private final @Nullable Grouping grouping;

  /** Takes the grouping whose aggregates the expressions may use, if there is one. */
  ScalarBinder(QueryBinder queries, NameScope scope, @Nullable Grouping grouping) {
    this.queries = queries;
    this.scope = scope;
    this.grouping = grouping;
  }

  Scalar condition(AdqlParser.ExpressionContext rule) {
    return condition(bind(rule), rule.start);
  }

  /** Returns what an expression is for a group, if rows are grouped. */
  Scalar ofGroups(Scalar value, Token at) {
    return grouping == null ? value : grouping.ofKeys(value, at);
  }

  /** Binds an item to show. A column keeps its description, and a function gives its name. */
  NamedScalar column(AdqlParser.ExpressionContext rule) {
    Scalar value = bind(rule);
    ParseTree core = core(rule);
    if (core instanceof AdqlParser.ColumnContext column) {
      return new NamedScalar(scope.column(Identifier.of(column.path())).info(), value);
    }
    if (!(core instanceof AdqlParser.CallContext call)) {
      return NamedScalar.of("expr", value);
    }
    String name = Ascii.toUpperCase(call.start.getText());
    String unit = AdqlFunctions.unit(name);
    if (List.of("SUM", "AVG", "MIN", "MAX").contains(name)
        && core(call.expression(0)) instanceof AdqlParser.ColumnContext column) {
      unit = scope.column(Identifier.of(column.path())).info().unit();
    }
    AnswerColumn info = value.type().column(Ascii.toLowerCase(name));
    return new NamedScalar(unit == null ? info : info.withUnit(unit), value);
  }

  private static ParseTree core(ParseTree tree) {
    return tree instanceof AdqlParser.PrimaryContext || tree.getChildCount() != 1
        ? tree
        : core(tree.getChild(0));
  }

  Scalar bind(AdqlParser.ExpressionContext rule) {
    return junction(
        Routine.OR,
        rule.conjunction(),
        all -> junction(Routine.AND, all.negation(), this::negation));
  }

  private <R extends ParserRuleContext> Scalar junction(
      Routine routine, List<R> rules, Function<R, Scalar> binder) {
    if (rules.size() == 1) {
      return binder.apply(rules.get(0));
    }
    List<Scalar> conditions = new ArrayList<>();
    for (R rule : rules) {
      conditions.add(condition(binder.apply(rule), rule.start));
    }
    return at(rules.get(0).start, () -> Operators.junction(routine, conditions));
  }

  private Scalar negation(AdqlParser.NegationContext rule) {
    Scalar value = predicate(rule.predicate());
    int nots = rule.getChildCount() - 1;
    return nots == 0
        ? value
        : negated(condition(value, rule.predicate().start), nots % 2 == 1, rule.start);
  }

  private Scalar predicate(AdqlParser.PredicateContext rule) {
    List<Scalar> sums = new ArrayList<>();
    for (AdqlParser.SumContext sum : rule.sum()) {
      sums.add(
          chain(
              sum.operators,
              sum.product(),
              product -> chain(product.operators, product.signed(), this::signed)));
    }
    if (rule.getChildCount() == 1) {
      return sums.get(0);
    }
    Token operator = (Token) rule.getChild(1).getPayload();
    if (rule.BETWEEN() != null || rule.IN() != null) {
      // These may write their first operand out once for each other one.
      sums.stream()
          .skip(sums.get(0).depth() == 0 ? sums.size() : 2)
          .forEach(other -> queries.size().addUse(sums.get(0), operator));
    }
    return negated(at(operator, () -> test(rule, sums)), rule.NOT() != null, operator);
  }

  private Scalar test(AdqlParser.PredicateContext rule, List<Scalar> sums) {
    Scalar first = sums.get(0);
    if (rule.comparison != null) {
      return Operators.binary(rule.comparison.getText(), first, sums.get(1));
    }
    if (rule.IS() != null) {
      return Calls.test(Routine.IS_NULL, first);
    }
    if (rule.BETWEEN() != null) {
      return Calls.test(
          Routine.AND,
          Operators.compare(Routine.GE, first, sums.get(1)),
          Operators.compare(Routine.LE, first, sums.get(2)));
    }
    if (rule.IN() == null) {
      return Operators.like(first, sums.get(1), rule.ILIKE() != null);
    }
    if (rule.query() == null) {
      return Operators.in(first, sums.subList(1, sums.size()));
    }
    TableQuery query = oneColumn(rule.query());
    ScalarType type =
        Calls.common(first.type(), query.types().get(0))
            .filter(ScalarType::isOrdered)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "it compares " + first.type() + " with " + query.types().get(0)));
    return new Scalar.Subquery(
        Scalar.Use.IN,
        List.of(Calls.convert(first, type)),
        QueryBinder.converted(query, List.of(type)),
        ScalarType.BOOLEAN);
  }

  private <R> Scalar chain(List<Token> operators, List<R> operands, Function<R, Scalar> binder) {
    Scalar result = binder.apply(operands.get(0));
    for (int i = 0; i < operators.size(); i++) {
      Token operator = operators.get(i);
      Scalar left = result;
      Scalar right = binder.apply(operands.get(i + 1));
      result = at(operator, () -> Operators.binary(operator.getText(), left, right));
    }
    return result;
  }

  private Scalar signed(AdqlParser.SignedContext rule) {
    boolean negative =
        rule.signs.stream().filter(sign -> sign.getText().equals("-")).count() % 2 == 1;
    if (rule.primary() instanceof AdqlParser.ConstantContext constant) {
      Fixed number = number(constant.value, negative);
      if (number != null) {
        return queries.size().addPart(number, rule.start);
      }
    }
    Scalar value = at(rule.primary().start, () -> primary(rule.primary()));
    return negative
        ? at(rule.start, () -> Operators.arithmetic(Routine.NEGATE, "-", List.of(value)))
        : value;
  }

  /** Reads a number with its sign, without which the least integer would not fit. */
  private static @Nullable Fixed number(Token token, boolean negative) {
    if (token.getType() != AdqlLexer.INTEGER && token.getType() != AdqlLexer.FLOAT) {
      return null;
    }
    String text = (negative ? "-" : "") + token.getText();
    Long integer = Longs.tryParse(text);
    if (integer != null) {
      return Fixed.of(integer);
    }
    double number = Double.parseDouble(text);
    if (token.getType() == AdqlLexer.INTEGER || Double.isInfinite(number)) {
      throw AdqlSyntax.error(token, Words.show(text) + " does not fit in 64 bits");
    }
    return Fixed.of(number);
  }

  private Scalar primary(AdqlParser.PrimaryContext rule) {
    if (rule instanceof AdqlParser.ColumnContext column) {
      Scalar value = scope.column(Identifier.of(column.path())).value();
      queries.size().addUse(value, rule.start);
      return value;
    }
    if (rule instanceof AdqlParser.CallContext call) {
      return call(call);
    }
    if (rule instanceof AdqlParser.BracketedContext bracketed) {
      return bind(bracketed.expression());
    }
    if (rule instanceof AdqlParser.TextContext text) {
      return new Fixed(
          text.STRING().stream()
              .map(ParseTree::getText)
              .map(quoted -> quoted.substring(1, quoted.length() - 1).replace("''", "'"))
              .collect(Collectors.joining()),
          ScalarType.STRING);
    }
    if (rule instanceof AdqlParser.CastContext cast) {
      String type =
          Ascii.toUpperCase(
              cast.words.stream().map(Token::getText).collect(Collectors.joining(" ")));
      return Operators.cast(
          bind(cast.expression()),
          type,
          cast.length == null ? null : AdqlSyntax.count(cast.length));
    }
    if (rule instanceof AdqlParser.ChoiceContext choice) {
      return choice(choice);
    }
    if (rule instanceof AdqlParser.SubqueryContext subquery) {
      boolean exists = subquery.EXISTS() != null;
      TableQuery query = exists ? subquery(subquery.query()) : oneColumn(subquery.query());
      return new Scalar.Subquery(
          exists ? Scalar.Use.EXISTS : Scalar.Use.VALUE,
          List.of(),
          query,
          exists ? ScalarType.BOOLEAN : query.types().get(0));
    }
    return rule.start.getType() == AdqlLexer.NULL
        ? new Fixed(null, ScalarType.NULL)
        : new Fixed(rule.start.getType() == AdqlLexer.TRUE, ScalarType.BOOLEAN);
  }

  private Scalar call(AdqlParser.CallContext rule) {
    String name = Ascii.toUpperCase(rule.start.getText());
    Optional<Routine> aggregate = Aggregates.named(name);
    if (aggregate.isEmpty()) {
      Scalar call = AdqlFunctions.call(name, rule.expression().stream().map(this::bind).toList());
      if (rule.star != null || rule.DISTINCT() != null) {
        throw new IllegalArgumentException(
            name + " is no aggregate, so it takes neither * nor DISTINCT");
      }
      if (call.is(Routine.RAND)) {
        // Its place in the text keeps two draws from passing for one expression.
        return Calls.number(Routine.RAND, Fixed.of(rule.start.getTokenIndex()));
      }
      if (call.depth() > 1) {
        // A function may use an argument twice, as a point's two coordinates do.
        queries.size().addUse(call, rule.start);
      }
      return call;
    }
    if (grouping == null) {
      throw new IllegalArgumentException(
          name + " can stand only in SELECT, HAVING or ORDER BY, and not in another aggregate");
    }
    if (rule.star != null && aggregate.get() == Routine.COUNT) {
      return grouping.aggregate(Aggregates.countOfRows());
    }
    if (rule.expression().size() != 1) {
      throw new IllegalArgumentException(name + " takes one argument");
    }
    Scalar operand = new ScalarBinder(queries, scope, null).bind(rule.expression(0));
    if (!operand.cells().isEmpty()
        && operand.cells().stream()
            .noneMatch(cell -> scope.from().joins().allTables().contains(cell.table()))) {
      throw new IllegalArgumentException(
          name + " takes a column of its own query, not only those of one around it");
    }
    return grouping.aggregate(Aggregates.of(aggregate.get(), operand, rule.DISTINCT() != null));
  }

  private Scalar choice(AdqlParser.ChoiceContext rule) {
    List<Scalar> conditions =
        rule.tests.stream()
            .map(
                test ->
                    rule.subject == null
                        ? condition(test)
                        : Operators.compare(Routine.EQ, bind(rule.subject), bind(test)))
            .toList();
    List<Scalar> results = new ArrayList<>(rule.results.stream().map(this::bind).toList());
    results.add(rule.otherwise == null ? new Fixed(null, ScalarType.NULL) : bind(rule.otherwise));
    return Operators.choice(conditions, results);
  }

  private TableQuery subquery(AdqlParser.QueryContext rule) {
    return queries
        .query(
            rule,
            new NameScope(
                scope.from(), (value, name) -> ofGroups(value, name.token()), scope.outer()))
        .query();
  }

  private TableQuery oneColumn(AdqlParser.QueryContext rule) {
    TableQuery query = subquery(rule);
    if (query.types().size() != 1) {
      throw AdqlSyntax.error(
          rule.start, "this subquery must give one column, not " + query.types().size());
    }
    return query;
  }

  private Scalar negated(Scalar condition, boolean negate, Token at) {
    return negate ? at(at, () -> Calls.test(Routine.NOT, condition)) : condition;
  }

  private static Scalar condition(Scalar value, Token at) {
    return AdqlSyntax.at(at, () -> Operators.condition(value));
  }

  private Scalar at(Token token, Supplier<Scalar> binding) {
    return queries.size().addPart(AdqlSyntax.at(token, binding), token);
  }
}
