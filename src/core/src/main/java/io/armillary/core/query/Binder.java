package io.armillary.core.query;

import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.expression.Expr;
import io.armillary.core.expression.Moment;
import io.armillary.core.expression.Operator;
import io.armillary.core.notice.Notices;
import io.armillary.core.region.MocFile;
import io.armillary.core.region.RegionText;
import io.armillary.core.sky.CellRanges;
import io.armillary.core.text.Messages;
import io.armillary.core.time.TimeScale;
import io.armillary.core.time.TimeText;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Resolves the names and bound values of expressions, in one query's scope. */
final class Binder {
  private final Scope scope;
  private final Map<String, @Nullable Object> binds;
  private final FixedRegions regions;
  private final Repeats repeats = new Repeats();

  Binder(Scope scope, Map<String, @Nullable Object> binds, Notices notices) {
    this.regions = new FixedRegions(notices);
    this.scope = scope;
    this.binds = binds;
  }

  Term condition(Expr expr) {
    Term term = bind(expr);
    return at(expr, () -> Typing.expect(term, TermType.BOOL));
  }

  Term bind(Expr expr) {
    Optional<String> bound = bindName(expr);
    if (bound.isPresent()) {
      return at(expr, () -> constant(value(bound.get())));
    }
    if (expr instanceof Expr.Literal literal) {
      return at(expr, () -> constant(literal.value()));
    }
    if (expr instanceof Expr.Name name) {
      return at(expr, () -> scope.resolve(name));
    }
    Expr.Call call = (Expr.Call) expr;
    if (call.operator() == Operator.IN) {
      return in(call);
    }
    if (call.operator() == Operator.MOC
        && call.operands().size() == 2
        && bindName(call.operands().get(0)).map(binds::get).orElse(null) instanceof MocFile file) {
      Term level = bind(call.operands().get(1));
      return at(
          call,
          () -> {
            if (!(level instanceof Term.Constant fixed && fixed.value() instanceof Number share)) {
              throw new IllegalArgumentException(
                  "a credible level is a fixed number, not " + level);
            }
            return regions.credible(file, share.doubleValue());
          });
    }
    List<Term> operands = new ArrayList<>(call.operands().stream().map(this::bind).toList());
    return at(
        call,
        () -> {
          for (int i = 0; operands.size() == 2 && i < 2; i++) {
            if (bindName(call.operands().get(i)).isPresent()
                || (call.operator() == Operator.OVERLAPS
                    && operands.get(1 - i).type() == TermType.REGION)) {
              operands.set(
                  i,
                  fromText(
                      operands.get(i),
                      call.operator() == Operator.SPAN
                          ? TermType.TIME
                          : operands.get(1 - i).type()));
            }
          }

          return switch (call.operator()) {
            case REGION, MOC -> regions.ofFunction(call.operator(), operands);
            case POLYGON -> regions.hull(operands);
            default -> Typing.apply(call.operator(), operands);
          };
        });
  }

  private Term in(Expr.Call call) {
    Expr first = call.operands().get(0);
    Term given = bind(first);
    Term member =
        given.type() == TermType.STRING
                && bindName(first).isPresent()
                && call.operands().get(1) instanceof Expr.Name span
            ? at(first, () -> fromText(given, bind(span).type()))
            : given;
    List<Term> items = new ArrayList<>();
    List<Expr.IntegerRange> ranges = new ArrayList<>();
    for (Expr item : call.operands().subList(1, call.operands().size())) {
      if (item instanceof Expr.IntegerRange range) {
        ranges.add(range);
      } else if (bindName(item).map(binds::get).orElse(null) instanceof Collection<?> values) {
        at(item, () -> repeats.use(bindName(item).orElseThrow(), values));
        values.forEach(
            value ->
                items.add(
                    at(item, () -> widened(fromText(constant(value), member.type()), member))));
      } else {
        Term term = bind(item);
        items.add(
            widened(
                bindName(item).isPresent() ? at(item, () -> fromText(term, member.type())) : term,
                member));
      }
    }
    return at(
        call,
        () -> {
          // The Butler reads x IN (t1, t2) as a timespan, not as two instants.
          if (member.type() == TermType.TIME
              && call.operands().size() == 3
              && items.size() == 2
              && items.stream()
                  .allMatch(
                      item -> item instanceof Term.Constant && item.type() == TermType.TIME)) {
            return Typing.apply(
                Operator.OVERLAPS, List.of(member, Typing.apply(Operator.SPAN, items)));
          }
          return Typing.in(member, items, ranges, repeats);
        });
  }

  /** Widens a whole number beside a float member, so that a long list stays one set. */
  private static Term widened(Term item, Term member) {
    if (item instanceof Term.Constant constant
        && constant.value() instanceof Long number
        && member.type() == TermType.FLOAT) {
      return Term.Constant.of(number.doubleValue());
    }
    return item;
  }

  /** A bare name that is no dimension may be a bound value, as older Butlers allow. */
  private Optional<String> bindName(Expr expr) {
    if (expr instanceof Expr.Name name
        && binds.containsKey(name.text())
        && !scope.isElement(name.text())) {
      return Optional.of(name.text());
    }
    return expr instanceof Expr.Bind bind ? Optional.of(bind.name()) : Optional.empty();
  }

  private @Nullable Object value(String name) {
    if (!binds.containsKey(name)) {
      throw new IllegalArgumentException(
          "no value is bound to :" + name + "." + Words.suggest(name, binds.keySet()));
    }
    return repeats.use(name, binds.get(name));
  }

  /** JSON has no times or regions, so a bound string beside one is read as one. */
  private Term fromText(Term term, TermType beside) {
    if (term instanceof Term.Constant constant && constant.value() instanceof String text) {
      if (beside == TermType.REGION) {
        return regions.ofText(text);
      }
      if (beside == TermType.TIME || beside == TermType.TIMESPAN) {
        return Term.Constant.of(new Moment(TimeText.literal(text)));
      }
    }
    return term;
  }

  private Term constant(@Nullable Object value) {
    if (value instanceof RegionText given) {
      return regions.ofText(given.text());
    }
    if (value instanceof MocFile file) {
      return regions.ofFile(file);
    }
    if (value instanceof CellRanges cells) {
      return regions.ofCells(cells);
    }
    if (value == null || value instanceof Moment) {
      return Term.Constant.of(value);
    }
    if (value instanceof Instant instant) {
      return Term.Constant.of(new Moment(TimeScale.tai(instant)));
    }
    if (value instanceof SkyPoint point) {
      return Term.Constant.of(Region.circle(point, 0));
    }
    FieldType type =
        value instanceof Integer || value instanceof Short
            ? FieldType.INT
            : value instanceof Float
                ? FieldType.FLOAT
                : Arrays.stream(FieldType.values())
                    .filter(known -> known.javaType().isInstance(value))
                    .findFirst()
                    .orElseThrow(
                        () ->
                            new IllegalArgumentException(
                                value instanceof Collection
                                    ? "a list can only be an item of IN"
                                    : Words.show(value) + " is not a value that a query takes"));
    return Term.Constant.of(FieldSpec.of("the value", type).check(value));
  }

  static <T> T at(Expr expr, Supplier<T> step) {
    try {
      return step.get();
    } catch (IllegalArgumentException e) {
      String what = expr instanceof Expr.Name name ? name.text() : "the expression";
      throw new InvalidQueryException(
          Messages.cannot(
              "read " + what + (expr.column() > 0 ? " at column " + expr.column() : ""), e),
          expr.column());
    }
  }
}
