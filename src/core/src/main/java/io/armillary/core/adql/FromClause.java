package io.armillary.core.adql;

import io.armillary.api.dimension.Words;
import io.armillary.api.relation.Column;
import io.armillary.core.algebra.JoinGroup;
import io.armillary.core.algebra.TableUse;
import io.armillary.core.tap.AdqlNames;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some joined tables, and the names that they give.
 *
 * @param columns what {@code *} shows, and what a name with no table may mean
 */
record FromClause(JoinGroup joins, List<NamedTable> tables, List<NamedScalar> columns) {
  /**
   * A table as its columns are qualified.
   *
   * @param schema null if the table has an alias
   */
  record NamedTable(@Nullable String schema, String name, List<NamedScalar> columns) {
    boolean isCalled(List<Identifier> path) {
      return path.get(path.size() - 1).matches(name)
          && (path.size() == 1
              || (path.size() == 2 && schema != null && path.get(0).matches(schema)));
    }
  }

  static FromClause of(JoinGroup joins, NamedTable table) {
    return new FromClause(joins, List.of(table), table.columns());
  }

  FromClause times(FromClause other) {
    return new FromClause(
        joins.times(other.joins),
        Stream.concat(tables.stream(), other.tables.stream()).toList(),
        Stream.concat(columns.stream(), other.columns.stream()).toList());
  }

  /** Returns the table that a path names, if one of these has that name. */
  Optional<NamedTable> table(List<Identifier> path) {
    List<NamedTable> found = tables.stream().filter(table -> table.isCalled(path)).toList();
    if (found.size() > 1) {
      throw AdqlSyntax.error(
          path.get(0).token(),
          "two tables are called " + Identifier.show(path) + "; give each its own alias");
    }
    return found.stream().findFirst();
  }

  /** Returns the column that a path names, unless it can only be of a query around this one. */
  Optional<NamedScalar> column(List<Identifier> path) {
    Identifier name = path.get(path.size() - 1);
    Optional<NamedTable> table =
        path.size() == 1 ? Optional.empty() : table(path.subList(0, path.size() - 1));
    if (path.size() > 1 && table.isEmpty()) {
      return Optional.empty();
    }
    List<NamedScalar> known = table.map(NamedTable::columns).orElse(columns);
    List<NamedScalar> found = name.among(known, NamedScalar::name);
    if (found.isEmpty() && table.isPresent()) {
      throw AdqlSyntax.error(
          name.token(),
          table.get().name()
              + " has no column "
              + Words.show(name.text())
              + "."
              + suggestion(name, known));
    }
    if (found.size() > 1) {
      List<String> choices =
          tables.stream()
              .filter(one -> !name.among(one.columns(), NamedScalar::name).isEmpty())
              .map(
                  one ->
                      AdqlNames.written(one.name()) + "." + AdqlNames.written(found.get(0).name()))
              .toList();
      throw AdqlSyntax.error(
          name.token(),
          "several columns are called "
              + Words.show(name.text())
              + (table.isEmpty() && choices.size() > 1
                  ? "; write " + String.join(" or ", choices)
                  : "; give each its own alias"));
    }
    return found.stream().findFirst();
  }

  static String suggestion(Identifier wrong, List<NamedScalar> known) {
    for (NamedScalar column : known) {
      // Other tables call a dimension's key by the dimension's name, but its own table does not.
      if (TableUse.storedColumn(column.value()).orElse(null) instanceof Column.Key key
          && wrong.matches(key.element().name())) {
        return " Did you mean " + AdqlNames.written(column.name()) + "?";
      }
    }
    return wrong.quoted()
            && known.stream().noneMatch(column -> column.name().equalsIgnoreCase(wrong.text()))
        ? " Text goes in single quotes."
        : Words.suggest(
            wrong.text(),
            known.stream()
                .map(column -> AdqlNames.written(column.name()))
                .filter(name -> name.length() > 2 || wrong.text().length() > 1)
                .toList());
  }
}
