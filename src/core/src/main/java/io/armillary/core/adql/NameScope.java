package io.armillary.core.adql;

import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.core.algebra.Scalar;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The columns that an expression can name: those of its own query, then those of the queries
 * around.
 *
 * @param seen turns a column of this query into what the expression reads, which differs once rows
 *     are grouped
 */
record NameScope(
    FromClause from, BiFunction<Scalar, Identifier, Scalar> seen, @Nullable NameScope outer) {
  NameScope(FromClause from, @Nullable NameScope outer) {
    this(from, (value, name) -> value, outer);
  }

  NamedScalar column(List<Identifier> path) {
    Identifier name = path.get(path.size() - 1);
    List<FromClause> tried = new ArrayList<>();
    for (NameScope scope = this; scope != null; scope = scope.outer) {
      Optional<NamedScalar> found = scope.from.column(path);
      if (found.isPresent()) {
        return new NamedScalar(found.get().info(), scope.seen.apply(found.get().value(), name));
      }
      tried.add(scope.from);
    }
    if (path.size() > 1) {
      throw noTable(path.subList(0, path.size() - 1), tried);
    }
    throw AdqlSyntax.error(
        name.token(),
        "there is no column "
            + Words.show(name.text())
            + "."
            + FromClause.suggestion(
                name, tried.stream().flatMap(one -> one.columns().stream()).toList()));
  }

  static InvalidQueryException noTable(List<Identifier> path, List<FromClause> tried) {
    return AdqlSyntax.error(
        path.get(0).token(),
        "no table here is called "
            + Identifier.show(path)
            + "."
            + Words.suggest(
                path.get(path.size() - 1).text(),
                tried.stream()
                    .flatMap(one -> one.tables().stream())
                    .map(FromClause.NamedTable::name)
                    .toList()));
  }
}
