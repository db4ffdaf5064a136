package io.armillary.core.adql;

import io.armillary.api.dimension.Words;
import io.armillary.api.relation.Column;
import io.armillary.core.adql.FromClause.NamedTable;
import io.armillary.core.algebra.Calls;
import io.armillary.core.algebra.JoinGroup;
import io.armillary.core.algebra.Routine;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.ScalarType;
import io.armillary.core.algebra.TableQuery;
import io.armillary.core.algebra.TableQuery.Select;
import io.armillary.core.algebra.TableUse;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.tap.AdqlNames;
import io.armillary.core.tap.PublishedColumn;
import io.armillary.core.tap.PublishedTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Binds the tables and joins after {@code FROM}. */
final class FromBinder {
  private final QueryBinder queries;
  private final @Nullable NameScope outer;

  FromBinder(QueryBinder queries, @Nullable NameScope outer) {
    this.queries = queries;
    this.outer = outer;
  }

  FromClause bind(List<AdqlParser.JoinedTableContext> rules) {
    return rules.stream().map(rule -> joined(rule, false)).reduce(FromClause::times).orElseThrow();
  }

  /** Binds a chain of joins. It is {@code optional} if an outer join may put nulls in its place. */
  private FromClause joined(AdqlParser.JoinedTableContext rule, boolean optional) {
    List<AdqlParser.JoinContext> joins = rule.join();
    int lastKeepingRight = -1;
    for (int i = 0; i < joins.size(); i++) {
      if (kind(joins.get(i)) == AdqlLexer.RIGHT || kind(joins.get(i)) == AdqlLexer.FULL) {
        lastKeepingRight = i;
      }
    }
    FromClause whole = table(rule.table(), optional || lastKeepingRight >= 0);
    for (int i = 0; i < joins.size(); i++) {
      AdqlParser.JoinContext join = joins.get(i);
      boolean keepsLeft = kind(join) == AdqlLexer.LEFT || kind(join) == AdqlLexer.FULL;
      whole = join(join, whole, table(join.table(), optional || keepsLeft || i < lastKeepingRight));
    }
    return whole;
  }

  private static int kind(AdqlParser.JoinContext join) {
    return join.joinKind() == null ? AdqlLexer.INNER : join.joinKind().start.getType();
  }

  private FromClause join(AdqlParser.JoinContext rule, FromClause left, FromClause right) {
    FromClause both = left.times(right);
    List<Scalar> on = new ArrayList<>();
    if (rule.expression() != null) {
      on.addAll(
          new ScalarBinder(queries, new NameScope(both, outer), null)
              .condition(rule.expression())
              .conjuncts());
    }
    List<NamedScalar> columns = new ArrayList<>();
    List<Identifier> shared = sharedNames(rule, left, right);
    List<NamedScalar> rest = shared.isEmpty() ? List.of() : new ArrayList<>(both.columns());
    for (Identifier name : shared) {
      NamedScalar ours = new NameScope(left, null).column(List.of(name));
      NamedScalar theirs = new NameScope(right, null).column(List.of(name));
      if (!ours.value().type().isOrdered()) {
        throw AdqlSyntax.error(
            name.token(),
            "both tables have " + ours.name() + ", which cannot be compared; join them with ON");
      }
      on.add(
          AdqlSyntax.at(
              name.token(), () -> Operators.compare(Routine.EQ, ours.value(), theirs.value())));
      columns.add(
          switch (kind(rule)) {
            case AdqlLexer.RIGHT -> theirs;
            case AdqlLexer.FULL ->
                NamedScalar.of(
                    ours.name(), Operators.coalesce(List.of(ours.value(), theirs.value())));
            default -> ours;
          });
      rest.remove(ours);
      rest.remove(theirs);
    }
    columns.addAll(rest);
    JoinGroup joins =
        switch (kind(rule)) {
          case AdqlLexer.INNER -> both.joins().where(on);
          case AdqlLexer.RIGHT ->
              JoinGroup.of(new JoinGroup.Outer(right.joins(), left.joins(), on, false));
          default ->
              JoinGroup.of(
                  new JoinGroup.Outer(
                      left.joins(), right.joins(), on, kind(rule) == AdqlLexer.FULL));
        };
    return new FromClause(joins, both.tables(), shared.isEmpty() ? both.columns() : columns);
  }

  private static List<Identifier> sharedNames(
      AdqlParser.JoinContext rule, FromClause left, FromClause right) {
    if (rule.NATURAL() == null) {
      return rule.names() == null
          ? List.of()
          : rule.names().name().stream().map(name -> Identifier.of(name.start)).toList();
    }
    return left.columns().stream()
        .map(column -> new Identifier(column.name(), false, rule.start))
        .filter(name -> !name.among(right.columns(), NamedScalar::name).isEmpty())
        .toList();
  }

  private FromClause table(AdqlParser.TableContext rule, boolean optional) {
    if (rule.joinedTable() != null) {
      return joined(rule.joinedTable(), optional);
    }
    queries.size().addTable(rule.start);
    String alias = rule.name() == null ? null : Identifier.of(rule.name().start).text();
    if (rule.query() != null) {
      return derived(
          queries.query(rule.query(), outer), null, alias == null ? "" : alias, optional);
    }
    List<Identifier> path = Identifier.of(rule.path());
    for (QueryBinder.CommonTable common : queries.commonTables()) {
      if (path.size() == 1 && path.get(0).matches(common.name())) {
        return derived(common.bind(), null, alias == null ? common.name() : alias, optional);
      }
    }
    PublishedTable table = published(path);
    String schema = alias == null ? table.schema() : null;
    String name = alias == null ? table.name() : alias;
    List<AnswerColumn> infos = table.columns().stream().map(PublishedColumn::info).toList();
    if (table.content() instanceof PublishedTable.View view) {
      TableQuery query = queries.view(view.adql()).query();
      List<ScalarType> types = infos.stream().map(ScalarType::of).toList();
      return derived(
          new BoundAdql(QueryBinder.converted(query, types), infos), schema, name, optional);
    }
    if (table.content() instanceof PublishedTable.ElementRecords records) {
      List<Column> stored =
          records.origins().stream().map(PublishedTable.Origin::column).distinct().toList();
      TableUse.Stored use = new TableUse.Stored(records.element(), stored);
      return named(
          JoinGroup.of(use), schema, name, infos, i -> part(use, records.origins().get(i)));
    }
    TableUse use = new TableUse.Listed(((PublishedTable.FixedRows) table.content()).rows());
    return named(
        JoinGroup.of(use), schema, name, infos, i -> given(use, i, ScalarType.of(infos.get(i))));
  }

  /**
   * Merges a plain subquery into the query around it, so that conditions reach its tables' indexes.
   */
  private static FromClause derived(
      BoundAdql bound, @Nullable String schema, String name, boolean optional) {
    Select select =
        bound.query() instanceof Select plain
                && plain.isPlain()
                && (!optional
                    || plain.items().stream()
                        .allMatch(item -> item.isNullWithout(plain.from().allTables())))
            ? plain
            : Select.allOf(bound.query());
    return named(select.from(), schema, name, bound.columns(), select.items()::get);
  }

  private static FromClause named(
      JoinGroup joins,
      @Nullable String schema,
      String name,
      List<AnswerColumn> infos,
      IntFunction<Scalar> value) {
    return FromClause.of(
        joins,
        new NamedTable(
            schema,
            name,
            IntStream.range(0, infos.size())
                .mapToObj(i -> new NamedScalar(infos.get(i), value.apply(i)))
                .toList()));
  }

  private static Scalar given(TableUse table, int index, ScalarType type) {
    return Calls.convert(
        new Scalar.Cell(table, index, type == ScalarType.REGION ? ScalarType.STRING : type), type);
  }

  private static Scalar part(TableUse.Stored table, PublishedTable.Origin origin) {
    Scalar cell = table.cell(origin.column());
    return switch (origin.part()) {
      case WHOLE -> cell.type() == ScalarType.HASH ? Calls.convert(cell, ScalarType.STRING) : cell;
      case RA -> Calls.number(Routine.CENTER_RA, cell);
      case DEC -> Calls.number(Routine.CENTER_DEC, cell);
      case BEGIN -> Calls.number(Routine.MJD_BEGIN, cell);
      case END -> Calls.number(Routine.MJD_END, cell);
      case MIDDLE -> Calls.number(Routine.MJD_MIDDLE, cell);
    };
  }

  private PublishedTable published(List<Identifier> path) {
    Identifier name = path.get(path.size() - 1);
    List<PublishedTable> found =
        new ArrayList<>(name.among(queries.tables(), PublishedTable::name));
    if (found.isEmpty() && name.quoted() && name.text().contains(".")) {
      throw AdqlSyntax.error(
          name.token(), "a schema and its table each take their own quotes, or none");
    }
    found.removeIf(
        table -> path.size() > 2 || (path.size() == 2 && !path.get(0).matches(table.schema())));
    if (found.size() > 1) {
      throw AdqlSyntax.error(
          name.token(),
          "several tables are called "
              + Identifier.show(path)
              + "; write "
              + found.stream().map(PublishedTable::written).collect(Collectors.joining(" or ")));
    }
    if (found.isEmpty()) {
      Map<String, String> written = new LinkedHashMap<>();
      queries
          .commonTables()
          .forEach(common -> written.put(common.name(), AdqlNames.written(common.name())));
      queries.tables().forEach(table -> written.putIfAbsent(table.name(), table.written()));
      throw AdqlSyntax.error(
          path.get(0).token(),
          "there is no table " + Identifier.show(path) + "." + nearest(name.text(), written));
    }
    return found.get(0);
  }

  /** Compares names without their schemas, which would make all of one schema seem near. */
  private static String nearest(String wrong, Map<String, String> written) {
    String suggestion = Words.suggest(wrong, written.keySet());
    return written.entrySet().stream()
        .filter(entry -> suggestion.endsWith(" " + entry.getKey() + "?"))
        .findFirst()
        .map(entry -> " Did you mean " + entry.getValue() + "?")
        .orElse(" TAP_SCHEMA.tables lists all but those of UPLOAD.");
  }
}
