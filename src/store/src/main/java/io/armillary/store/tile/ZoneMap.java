package io.armillary.store.tile;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import io.armillary.api.relation.Column;
import io.armillary.api.value.Timespan;
import io.armillary.core.expression.Moment;
import io.armillary.core.expression.Operator;
import io.armillary.core.query.Term;
import io.armillary.core.query.TermType;
import io.armillary.core.query.Values;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The least and greatest value of each column in each stretch of a table's records. Ids grow with
 * time, so this turns a condition on a night or a time into a narrow range of ids.
 */
final class ZoneMap {
  private static final int ZONE = 128;

  /** The bounds of a zone's values. For timespans they are the first begin and the last end. */
  private record Extremes(Object least, Object greatest) {}

  private final List<Column> columns;
  private final List<@Nullable Object[]> records;
  private final long[] numbers;
  private final Map<Column, @Nullable Extremes[]> known = new ConcurrentHashMap<>();

  ZoneMap(List<Column> columns, List<@Nullable Object[]> records, long[] numbers) {
    this.columns = columns;
    this.records = records;
    this.numbers = numbers;
  }

  RangeSet<Long> numbersThatMayMeet(Term condition) {
    RangeSet<Long> found = TreeRangeSet.create();
    IntPredicate mayHold = mayHold(condition);
    for (int zone = 0; zone < zones(); zone++) {
      int first = zone;
      while (zone < zones() && mayHold.test(zone)) {
        zone++;
      }
      if (zone > first) {
        found.add(
            Range.closed(
                numbers[first * ZONE], numbers[Math.min(zone * ZONE, numbers.length) - 1]));
      }
    }
    return found;
  }

  private int zones() {
    return (numbers.length + ZONE - 1) / ZONE;
  }

  /** Returns a test that is false only of zones in which no record makes a condition true. */
  private IntPredicate mayHold(Term condition) {
    if (condition instanceof Term.InSet in) {
      TreeSet<Object> values = new TreeSet<>(Values::compare);
      values.addAll(in.values());
      return test(
          in.member(),
          zone -> {
            Object next = values.ceiling(zone.least());
            return next != null && Values.compare(next, zone.greatest()) <= 0;
          });
    }
    if (!(condition instanceof Term.Apply apply)) {
      return zone -> true;
    }
    if (apply.operator() == Operator.AND || apply.operator() == Operator.OR) {
      List<IntPredicate> parts = apply.operands().stream().map(this::mayHold).toList();
      return apply.operator() == Operator.AND
          ? zone -> parts.stream().allMatch(part -> part.test(zone))
          : zone -> parts.stream().anyMatch(part -> part.test(zone));
    }
    Object bound =
        apply.operands().size() == 2 && apply.operands().get(1) instanceof Term.Constant constant
            ? constant.value()
            : null;
    return bound == null
        ? zone -> true
        : compared(apply.operator(), apply.operands().get(0), bound);
  }

  private IntPredicate compared(Operator operator, Term subject, Object bound) {
    if (operator == Operator.OVERLAPS && subject.type() != TermType.REGION) {
      Object first = bound instanceof Timespan span ? new Moment(span.begin()) : bound;
      Object last = bound instanceof Timespan span ? new Moment(span.end()) : bound;
      return test(
          subject,
          zone ->
              Values.compare(zone.least(), last) <= 0
                  && Values.compare(zone.greatest(), first) >= 0);
    }
    return switch (operator) {
      case LT, LE -> test(subject, zone -> Values.compare(zone.least(), bound) <= 0);
      case GT, GE -> test(subject, zone -> Values.compare(zone.greatest(), bound) >= 0);
      default -> zone -> true;
    };
  }

  /** A test of a null is never true, and either bound of a timespan lies within its extremes. */
  private IntPredicate test(Term subject, Predicate<Extremes> test) {
    Term value =
        subject instanceof Term.Apply apply
                && (apply.operator() == Operator.BEGIN || apply.operator() == Operator.END)
            ? apply.operands().get(0)
            : subject;
    if (!(value instanceof Term.Reference reference) || !columns.contains(reference.column())) {
      return zone -> true;
    }
    @Nullable Extremes[] zones = known.computeIfAbsent(reference.column(), this::measure);
    return zone -> {
      Extremes extremes = zones[zone];
      return extremes != null && test.test(extremes);
    };
  }

  private @Nullable Extremes[] measure(Column column) {
    int field = columns.indexOf(column);
    @Nullable Extremes[] zones = new Extremes[zones()];
    for (int i = 0; i < records.size(); i++) {
      Object value = records.get(i)[field];
      if (value instanceof Timespan span) {
        widen(zones, i / ZONE, new Moment(span.begin()));
        widen(zones, i / ZONE, new Moment(span.end()));
      } else if (value != null) {
        widen(zones, i / ZONE, value);
      }
    }
    return zones;
  }

  private static void widen(@Nullable Extremes[] zones, int zone, Object value) {
    Extremes old = zones[zone];
    if (old == null) {
      zones[zone] = new Extremes(value, value);
    } else if (Values.compare(value, old.least()) < 0) {
      zones[zone] = new Extremes(value, old.greatest());
    } else if (Values.compare(value, old.greatest()) > 0) {
      zones[zone] = new Extremes(old.least(), value);
    }
  }
}
