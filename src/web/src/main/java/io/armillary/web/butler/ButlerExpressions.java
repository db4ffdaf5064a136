package io.armillary.web.butler;

import com.google.common.collect.ImmutableMap;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.core.expression.Expr;
import io.armillary.core.expression.Moment;
import io.armillary.core.expression.Operator;
import io.armillary.core.query.Request;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.time.ButlerTimes;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Translates the client's expressions into ours, and refuses a malformed tree. */
final class ButlerExpressions {
  static final Expr FALSE = new Expr.Literal(false, 0);

  private static final ImmutableMap<String, Operator> COMPARISONS =
      ImmutableMap.of(
          "==",
          Operator.EQ,
          "!=",
          Operator.NE,
          "<",
          Operator.LT,
          "<=",
          Operator.LE,
          ">",
          Operator.GT,
          ">=",
          Operator.GE,
          "overlaps",
          Operator.OVERLAPS,
          "glob",
          Operator.GLOB);
  private static final ImmutableMap<String, Operator> BINARY =
      ImmutableMap.of(
          "+",
          Operator.ADD,
          "-",
          Operator.SUBTRACT,
          "*",
          Operator.MULTIPLY,
          "/",
          Operator.DIVIDE,
          "%",
          Operator.MODULO);
  private static final ImmutableMap<String, Operator> UNARY =
      ImmutableMap.of("-", Operator.NEGATE, "begin_of", Operator.BEGIN, "end_of", Operator.END);

  private final Function<ParsedValue, Collection<@Nullable Object>> subqueries;

  /** Takes what finds the values of the subquery in an {@code in_query} predicate. */
  ButlerExpressions(Function<ParsedValue, Collection<@Nullable Object>> subqueries) {
    this.subqueries = subqueries;
  }

  /** Reads a predicate, which is an AND of ORs. */
  Expr predicate(ParsedValue predicate) {
    return new Expr.Call(
        Operator.AND,
        predicate.get("operands").items().stream()
            .<Expr>map(
                group ->
                    new Expr.Call(
                        Operator.OR, group.items().stream().map(leaf -> leaf(leaf, 1)).toList(), 0))
            .toList(),
        0);
  }

  static Request.Sort sort(ParsedValue term, DimensionUniverse universe) {
    boolean descending = term.get("expression_type").string().equals("reversed");
    Expr key = expression(descending ? term.get("operand") : term);
    // A bare name in an order could be taken for a field of the same name.
    if (key instanceof Expr.Name name && name.parts().size() == 1) {
      key =
          new Expr.Name(name.text() + "." + universe.dimension(name.text()).primaryKey().name(), 0);
    }
    return new Request.Sort(key, descending);
  }

  static Expr expression(ParsedValue node) {
    return expression(node, 1);
  }

  private Expr leaf(ParsedValue node, int depth) {
    checkDepth(depth);
    ParsedValue type = node.get("predicate_type");
    return switch (type.string()) {
      case "not" -> Expr.Call.of(Operator.NOT, leaf(node.get("operand"), depth + 1));
      case "boolean_wrapper" -> expression(node.get("operand"), depth);
      case "is_null" -> Expr.Call.of(Operator.IS_NULL, expression(node.get("operand"), depth + 1));
      case "comparison" ->
          Expr.Call.of(
              operator(node, COMPARISONS),
              expression(node.get("a"), depth + 1),
              expression(node.get("b"), depth + 1));
      case "in_container" ->
          container(
              expression(node.get("member"), depth + 1),
              node.get("container").items().stream()
                  .map(item -> expression(item, depth + 1))
                  .toList());
      case "in_range" -> range(expression(node.get("member"), depth + 1), node);
      case "in_query" ->
          container(
              expression(node.get("member"), depth + 1),
              subqueries.apply(node).stream()
                  .<Expr>map(value -> new Expr.Literal(value, 0))
                  .toList());
      default -> throw type.mustBe("a known kind of predicate");
    };
  }

  private static Expr container(Expr member, List<Expr> items) {
    // Our IN reads two times as a timespan; the client has made that choice already.
    return items.size() == 2
        ? Expr.Call.of(
            Operator.OR,
            Expr.Call.of(Operator.IN, member, items.get(0)),
            Expr.Call.of(Operator.IN, member, items.get(1)))
        : new Expr.Call(Operator.IN, Stream.concat(Stream.of(member), items.stream()).toList(), 0);
  }

  private static Expr range(Expr member, ParsedValue node) {
    long start = node.get("start").isAbsent() ? 0 : node.get("start").integer();
    long step = node.get("step").isAbsent() ? 1 : node.get("step").integer();
    ParsedValue stop = node.get("stop");
    if (!stop.isAbsent() && stop.integer() <= start) {
      // False, but null where the member is.
      return Expr.Call.of(Operator.NE, member, member);
    }
    return Expr.Call.of(
        Operator.IN,
        member,
        new Expr.IntegerRange(
            start, stop.isAbsent() ? Long.MAX_VALUE : stop.integer() - 1, step, 0));
  }

  private static Expr expression(ParsedValue node, int depth) {
    checkDepth(depth);
    return switch (node.get("expression_type").string()) {
      case "dimension_key" -> new Expr.Name(node.get("dimension").string(), 0);
      case "dimension_field" ->
          new Expr.Name(node.get("element").string() + "." + node.get("field").string(), 0);
      case "unary" ->
          Expr.Call.of(operator(node, UNARY), expression(node.get("operand"), depth + 1));
      case "binary" ->
          Expr.Call.of(
              operator(node, BINARY),
              expression(node.get("a"), depth + 1),
              expression(node.get("b"), depth + 1));
      case "dataset_field", "uuid" ->
          throw ButlerErrors.unimplemented("use the fields of datasets");
      default -> new Expr.Literal(literal(node), 0);
    };
  }

  private static Object literal(ParsedValue node) {
    ParsedValue type = node.get("expression_type");
    ParsedValue encoded = node.get("encoded");
    return switch (type.string()) {
      case "int" -> node.get("value").integer();
      case "float" -> node.get("value").number();
      case "string" -> node.get("value").string();
      case "hash" -> encoded.naming(() -> Hash.of(encoded.base64()));
      case "region" -> encoded.naming(() -> Region.decode(encoded.base64()));
      case "datetime" -> new Moment(node.get("nsec").integer());
      case "timespan" ->
          ButlerTimes.timespan(node.get("begin_nsec").integer(), node.get("end_nsec").integer());
      default -> throw type.mustBe("a known kind of expression");
    };
  }

  private static Operator operator(ParsedValue node, Map<String, Operator> known) {
    Operator operator = known.get(node.get("operator").string());
    if (operator == null) {
      throw node.get("operator").mustBe("one of " + known.keySet());
    }
    return operator;
  }

  private static void checkDepth(int depth) {
    if (depth > Expr.MAX_DEPTH) {
      throw new IllegalArgumentException(
          "an expression is nested more than " + Expr.MAX_DEPTH + " deep");
    }
  }
}
