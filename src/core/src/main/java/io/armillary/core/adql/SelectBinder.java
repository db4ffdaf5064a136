package io.armillary.core.adql;

import io.armillary.core.algebra.JoinGroup;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.TableQuery;
import io.armillary.core.algebra.TableQuery.Select;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.antlr.v4.runtime.tree.ParseTree;
import org.jspecify.annotations.Nullable;

/** Binds one {@code SELECT}. */
final class SelectBinder {
  /** PostgreSQL's limit is a little higher. */
  static final int MOST_COLUMNS = 1000;

  private final QueryBinder queries;
  private final AdqlParser.SelectContext rule;
  private final FromClause from;
  private final NameScope scope;
  private final ScalarBinder ofRows;

  SelectBinder(QueryBinder queries, AdqlParser.SelectContext rule, @Nullable NameScope outer) {
    this.queries = queries;
    this.rule = rule;
    this.from = new FromBinder(queries, outer).bind(rule.joinedTable());
    this.scope = new NameScope(from, outer);
    this.ofRows = new ScalarBinder(queries, scope, null);
  }

  BoundAdql bind(List<AdqlParser.SortKeyContext> order, long offset) {
    JoinGroup joins =
        rule.where == null
            ? from.joins()
            : from.joins().where(ofRows.condition(rule.where).conjuncts());
    boolean grouped =
        !rule.keys.isEmpty()
            || rule.having != null
            || Stream.concat(rule.item().stream(), order.stream())
                .anyMatch(SelectBinder::hasAggregate);
    AdqlSyntax.at(rule.start, () -> Grouping.checkWidth(rule.keys.size()));
    Grouping grouping =
        grouped
            ? new Grouping(from, joins, rule.keys.stream().map(this::key).distinct().toList())
            : null;
    ScalarBinder scalars = new ScalarBinder(queries, scope, grouping);
    List<NamedScalar> shown = new ArrayList<>();
    for (AdqlParser.ItemContext item : rule.item()) {
      for (NamedScalar column : item(item, scalars)) {
        shown.add(new NamedScalar(column.info(), scalars.ofGroups(column.value(), item.start)));
      }
      if (shown.size() + order.size() > MOST_COLUMNS) {
        throw AdqlSyntax.error(
            item.start, "it shows or orders by more than " + MOST_COLUMNS + " columns");
      }
    }
    if (grouping != null) {
      joins =
          JoinGroup.of(grouping.table())
              .where(
                  rule.having == null
                      ? List.of()
                      : scalars
                          .ofGroups(scalars.condition(rule.having), rule.having.start)
                          .conjuncts());
    }
    Select select =
        new Select(
            joins,
            shown.stream().map(NamedScalar::value).toList(),
            shown.size(),
            rule.DISTINCT() != null,
            List.of(),
            0,
            rule.top == null ? TableQuery.NO_LIMIT : AdqlSyntax.count(rule.top));
    return ordered(
        select, shown, order, offset, key -> scalars.ofGroups(scalars.bind(key), key.start));
  }

  /** Adds an order, whose keys may be the names or numbers of what is shown. */
  static BoundAdql ordered(
      Select select,
      List<NamedScalar> shown,
      List<AdqlParser.SortKeyContext> keys,
      long offset,
      Function<AdqlParser.ExpressionContext, Scalar> binder) {
    List<Scalar> items = new ArrayList<>(select.items());
    List<TableQuery.SortKey> order = new ArrayList<>();
    for (AdqlParser.SortKeyContext key : keys) {
      Scalar value =
          referredTo(key.expression(), shown, NamedScalar::name)
              .map(NamedScalar::value)
              .orElseGet(() -> binder.apply(key.expression()));
      if (!value.type().isOrdered()) {
        throw AdqlSyntax.error(key.start, "rows cannot be ordered by " + value.type());
      }
      if (!items.contains(value)) {
        if (select.distinct()) {
          throw AdqlSyntax.error(
              key.start, "with DISTINCT, rows can be ordered only by what is selected");
        }
        items.add(value);
      }
      order.add(new TableQuery.SortKey(items.indexOf(value), key.DESC() != null));
    }
    return new BoundAdql(
        new Select(
            select.from(), items, select.width(), select.distinct(), order, offset, select.limit()),
        shown.stream().map(NamedScalar::info).toList());
  }

  /** Returns the item that an expression is the number or the name of, if it is that of one. */
  private static <T> Optional<T> referredTo(
      AdqlParser.ExpressionContext key, List<T> items, Function<T, String> name) {
    if (!key.start.equals(key.stop)) {
      return Optional.empty();
    }
    if (key.start.getType() == AdqlLexer.INTEGER) {
      long number = AdqlSyntax.count(key.start);
      if (number < 1 || number > items.size()) {
        throw AdqlSyntax.error(
            key.start, "there is no column " + number + " among the " + items.size() + " selected");
      }
      return Optional.of(items.get((int) number - 1));
    }
    List<T> named = Identifier.of(key.start).among(items, name).stream().distinct().toList();
    return named.size() == 1 ? Optional.of(named.get(0)) : Optional.empty();
  }

  private Scalar key(AdqlParser.ExpressionContext key) {
    if (!key.start.equals(key.stop)) {
      return ofRows.bind(key);
    }
    boolean isColumn = from.column(List.of(Identifier.of(key.start))).isPresent();
    List<AdqlParser.ItemContext> items = rule.item();
    Optional<AdqlParser.ItemContext> item =
        isColumn || items.stream().anyMatch(one -> one.star != null)
            ? Optional.empty()
            : referredTo(
                key,
                items,
                one -> one.name() == null ? "" : Identifier.of(one.name().start).text());
    return ofRows.bind(item.map(AdqlParser.ItemContext::expression).orElse(key));
  }

  private List<NamedScalar> item(AdqlParser.ItemContext item, ScalarBinder scalars) {
    if (item.star == null) {
      NamedScalar column = scalars.column(item.expression());
      return List.of(
          item.name() == null ? column : column.named(Identifier.of(item.name().start).text()));
    }
    List<NamedScalar> all = from.columns();
    if (item.path() != null) {
      List<Identifier> path = Identifier.of(item.path());
      all = from.table(path).orElseThrow(() -> NameScope.noTable(path, List.of(from))).columns();
    }
    all.forEach(column -> queries.size().addUse(column.value(), item.start));
    return all;
  }

  private static boolean hasAggregate(ParseTree tree) {
    if (tree instanceof AdqlParser.CallContext call
        && Aggregates.named(call.start.getText()).isPresent()) {
      return true;
    }
    for (int i = 0; !(tree instanceof AdqlParser.QueryContext) && i < tree.getChildCount(); i++) {
      if (hasAggregate(tree.getChild(i))) {
        return true;
      }
    }
    return false;
  }
}
