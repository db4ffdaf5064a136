package io.armillary.store.engine;

import com.google.common.collect.Streams;
import io.armillary.api.relation.Column;
import io.armillary.core.algebra.TableQuery;
import io.armillary.core.query.Answer;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Evaluator;
import io.armillary.core.query.Term;
import io.armillary.store.plan.RowLayout;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The values that are kept of each row: the keys that tell rows apart, then the columns shown, then
 * the terms of the order. In a cross-match the number of the position comes first.
 */
final class Projection {
  private final BoundQuery query;
  private final int offset;
  private final List<Term> terms;
  private final List<Column> columns;
  private final boolean mayRepeat;

  Projection(BoundQuery query) {
    Answer answer = query.answer();
    Stream<Column> attaching =
        answer.withRecords()
            ? answer.group().implied().stream().map(Column.Key::new)
            : Stream.empty();
    Stream<Term> shown =
        Streams.concat(answer.identity().stream(), answer.columns().stream(), attaching)
            .map(Term.Reference::new);
    this.query = query;
    this.offset = query.positions() == null ? 0 : 1;
    this.terms =
        Stream.concat(shown, query.order().stream().map(BoundQuery.Order::term))
            .distinct()
            .toList();
    this.columns = terms.stream().flatMap(term -> term.columns().stream()).distinct().toList();
    this.mayRepeat =
        query.group().required().stream()
            .anyMatch(key -> !answer.group().contains(key) && !isFixed(query, new Column.Key(key)));
  }

  BoundQuery query() {
    return query;
  }

  List<Term> terms() {
    return terms;
  }

  List<Column> columns() {
    return columns;
  }

  /** Returns where a term's value is, or -1. */
  int indexOf(Term term) {
    int index = terms.indexOf(term);
    return index < 0 ? -1 : offset + index;
  }

  int indexOf(Column column) {
    return indexOf(new Term.Reference(column));
  }

  int identityWidth() {
    return offset + query.answer().identity().size();
  }

  /** Returns whether a row of the answer may be found more than once. */
  boolean mayRepeat() {
    return mayRepeat;
  }

  /** Returns whether the repeats of a row all have one place in the order. */
  boolean hasDefiniteOrder() {
    return !mayRepeat() || columns().stream().allMatch(query.answer()::determines);
  }

  static boolean isFixed(BoundQuery query, Column key) {
    return query.conditions().stream()
        .anyMatch(
            condition ->
                condition instanceof Term.InSet in
                    && in.values().size() == 1
                    && in.member().equals(new Term.Reference(key)));
  }

  Comparator<@Nullable Object[]> order() {
    return TableQuery.SortKey.order(sortKeys());
  }

  /** Returns the keys of the query's order, as places in a row. */
  List<TableQuery.SortKey> sortKeys() {
    return query.order().stream()
        .map(key -> new TableQuery.SortKey(indexOf(key.term()), key.descending()))
        .toList();
  }

  /** Returns what keeps the values of a plan's row. */
  UnaryOperator<@Nullable Object[]> from(RowLayout layout) {
    Evaluator[] evaluators =
        terms.stream().map(term -> Evaluator.of(term, layout::of)).toArray(Evaluator[]::new);
    int[] slots =
        terms.stream()
            .mapToInt(
                term ->
                    term instanceof Term.Reference reference ? layout.of(reference.column()) : -1)
            .toArray();
    return row -> {
      @Nullable Object[] kept = new Object[offset + evaluators.length];
      if (offset > 0) {
        kept[0] = row[RowLayout.POSITION];
      }
      for (int i = 0; i < evaluators.length; i++) {
        kept[offset + i] = slots[i] >= 0 ? row[slots[i]] : evaluators[i].evaluate(row);
      }
      return kept;
    };
  }
}
