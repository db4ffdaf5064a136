package io.armillary.core.adql;

import com.google.common.base.Ascii;
import io.armillary.core.algebra.Calls;
import io.armillary.core.algebra.ScalarType;
import io.armillary.core.algebra.TableQuery;
import io.armillary.core.algebra.TableQuery.Select;
import io.armillary.core.algebra.TableQuery.SetOperator;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.tap.PublishedTable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Binds a query's common tables and set operations. */
final class QueryBinder {
  /**
   * A table of {@code WITH}, with the binder that knows those before it. It is bound anew for each
   * use.
   */
  record CommonTable(AdqlParser.CommonTableContext rule, QueryBinder binder) {
    String name() {
      return Identifier.of(rule.name().start).text();
    }

    BoundAdql bind() {
      BoundAdql bound = binder.query(rule.query(), null);
      if (rule.names() == null) {
        return bound;
      }
      List<AdqlParser.NameContext> names = rule.names().name();
      if (names.size() != bound.columns().size()) {
        throw AdqlSyntax.error(
            rule.names().start,
            names.size() + " names are given for " + bound.columns().size() + " columns");
      }
      return new BoundAdql(
          bound.query(),
          IntStream.range(0, names.size())
              .mapToObj(
                  i -> bound.columns().get(i).withName(Identifier.of(names.get(i).start).text()))
              .toList());
    }
  }

  private final List<PublishedTable> tables;
  private final List<CommonTable> commonTables;
  private final QuerySize size;

  QueryBinder(List<PublishedTable> tables) {
    this(tables, List.of(), new QuerySize());
  }

  private QueryBinder(List<PublishedTable> tables, List<CommonTable> commonTables, QuerySize size) {
    this.tables = tables;
    this.commonTables = commonTables;
    this.size = size;
  }

  List<PublishedTable> tables() {
    return tables;
  }

  /** Returns the common tables, innermost first. */
  List<CommonTable> commonTables() {
    return commonTables;
  }

  QuerySize size() {
    return size;
  }

  BoundAdql view(String adql) {
    return new QueryBinder(tables, List.of(), size).query(AdqlSyntax.parse(adql), null);
  }

  BoundAdql query(AdqlParser.QueryContext rule, @Nullable NameScope outer) {
    QueryBinder binder = this;
    for (AdqlParser.CommonTableContext common : rule.commonTable()) {
      size.addTable(common.start);
      binder =
          new QueryBinder(
              tables,
              Stream.concat(
                      Stream.of(new CommonTable(common, binder)), binder.commonTables.stream())
                  .toList(),
              size);
    }
    return binder.body(rule, outer);
  }

  private BoundAdql body(AdqlParser.QueryContext rule, @Nullable NameScope outer) {
    AdqlParser.IntersectionContext first = rule.intersection(0);
    long offset = rule.offset == null ? 0 : AdqlSyntax.count(rule.offset);
    if (rule.unions.isEmpty() && first.intersects.isEmpty() && first.operand(0).select() != null) {
      return new SelectBinder(this, first.operand(0).select(), outer).bind(rule.sortKey(), offset);
    }
    List<AdqlParser.IntersectionContext> parts = rule.intersection();
    BoundAdql whole = intersection(first, outer);
    for (int i = 1; i < parts.size(); i++) {
      AdqlParser.UnionOperatorContext operator = rule.unions.get(i - 1);
      whole =
          combine(operator.start, operator.ALL() != null, whole, intersection(parts.get(i), outer));
    }
    return rule.sortKey().isEmpty() && offset == 0 ? whole : ordered(whole, rule.sortKey(), offset);
  }

  private BoundAdql intersection(AdqlParser.IntersectionContext rule, @Nullable NameScope outer) {
    List<AdqlParser.OperandContext> operands = rule.operand();
    BoundAdql whole = operand(operands.get(0), outer);
    for (int i = 1; i < operands.size(); i++) {
      AdqlParser.IntersectOperatorContext operator = rule.intersects.get(i - 1);
      whole =
          combine(operator.start, operator.ALL() != null, whole, operand(operands.get(i), outer));
    }
    return whole;
  }

  private BoundAdql operand(AdqlParser.OperandContext rule, @Nullable NameScope outer) {
    return rule.select() == null
        ? query(rule.query(), outer)
        : new SelectBinder(this, rule.select(), outer).bind(List.of(), 0);
  }

  private static BoundAdql combine(
      Token operator, boolean keepsRepeats, BoundAdql left, BoundAdql right) {
    SetOperator kind = SetOperator.valueOf(Ascii.toUpperCase(operator.getText()));
    List<ScalarType> ours = left.query().types();
    List<ScalarType> theirs = right.query().types();
    if (ours.size() != theirs.size()) {
      throw AdqlSyntax.error(
          operator,
          "the sides of " + kind + " have " + ours.size() + " and " + theirs.size() + " columns");
    }
    List<ScalarType> types = new ArrayList<>();
    List<AnswerColumn> columns = new ArrayList<>();
    for (int i = 0; i < ours.size(); i++) {
      AnswerColumn column = left.columns().get(i);
      String mismatch =
          column.name()
              + " is "
              + ours.get(i)
              + " on one side of "
              + kind
              + ", and "
              + theirs.get(i)
              + " on the other";
      types.add(
          Calls.common(ours.get(i), theirs.get(i))
              .orElseThrow(() -> AdqlSyntax.error(operator, mismatch)));
      columns.add(
          column.equals(right.columns().get(i).withName(column.name()))
              ? column
              : types.get(i).column(column.name()));
    }
    return new BoundAdql(
        new TableQuery.Combination(
            kind, keepsRepeats, converted(left.query(), types), converted(right.query(), types)),
        columns);
  }

  static TableQuery converted(TableQuery query, List<ScalarType> types) {
    if (query.types().equals(types)) {
      return query;
    }
    Select all = query instanceof Select plain && plain.isPlain() ? plain : Select.allOf(query);
    return Select.of(
        all.from(),
        IntStream.range(0, types.size())
            .mapToObj(i -> Calls.convert(all.items().get(i), types.get(i)))
            .toList());
  }

  private BoundAdql ordered(BoundAdql bound, List<AdqlParser.SortKeyContext> keys, long offset) {
    Select all = Select.allOf(bound.query());
    List<NamedScalar> columns =
        IntStream.range(0, all.width())
            .mapToObj(i -> new NamedScalar(bound.columns().get(i), all.items().get(i)))
            .toList();
    ScalarBinder scalars =
        new ScalarBinder(
            this, new NameScope(new FromClause(all.from(), List.of(), columns), null), null);
    return SelectBinder.ordered(
        Select.of(all.from(), all.items()), columns, keys, offset, scalars::bind);
  }
}
