package io.armillary.core.query;

import static java.util.stream.Collectors.joining;

import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.Words;
import io.armillary.api.relation.Column;
import io.armillary.core.expression.Expr;
import io.armillary.core.expression.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What identifiers mean in one query.
 *
 * @param asked the group of the answer, where a bare field name is looked for first
 * @param named that group with all else that the query names
 */
record Scope(DimensionGroup asked, DimensionGroup named) {
  boolean isElement(String name) {
    return asked.universe().find(name).isPresent();
  }

  Term resolve(Expr.Name name) {
    List<String> parts = name.parts();
    Optional<DimensionElement> element = find(asked.universe(), parts.get(0));
    if (element.isEmpty()) {
      if (name.text().equalsIgnoreCase("true") || name.text().equalsIgnoreCase("false")) {
        return Term.Constant.of(Boolean.parseBoolean(name.text()));
      }
      return field(owner(parts.get(0)), parts);
    }
    if (parts.size() > 1) {
      return field(element.get(), parts.subList(1, parts.size()));
    }
    if (element.get() instanceof Dimension dimension) {
      return new Term.Reference(new Column.Key(dimension));
    }
    throw new IllegalArgumentException(
        "it is a combination, with no key of its own; name one of its fields "
            + element.get().recordType().names());
  }

  /**
   * Resolves a name of an order or a choice of fields, where the answer's own fields come first.
   */
  Term resolve(Expr.Name name, @Nullable DimensionElement own) {
    return own != null
            && own.recordType().names().contains(name.parts().get(0))
            && (name.parts().size() == 1 || !isElement(name.parts().get(0)))
        ? field(own, name.parts())
        : resolve(name);
  }

  /** Finds an element by its exact name, or else in lower case as the Butler does. */
  static Optional<DimensionElement> find(DimensionUniverse universe, String name) {
    return universe.find(name).or(() -> universe.find(name.toLowerCase(Locale.ROOT)));
  }

  private static Term field(DimensionElement element, List<String> path) {
    Set<String> fields = element.recordType().names();
    String name = fields.contains(path.get(0)) ? path.get(0) : path.get(0).toLowerCase(Locale.ROOT);
    if (!fields.contains(name)) {
      throw new IllegalArgumentException(
          element + " has no such field." + Words.suggest(name, fields));
    }
    Term field = new Term.Reference(Column.of(element, name));
    if (path.size() == 1) {
      return field;
    }
    Operator bound =
        Operator.written(path.get(1))
            .filter(
                operator ->
                    path.size() == 2 && (operator == Operator.BEGIN || operator == Operator.END))
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "only begin or end may follow a field, and only a timespan"));
    return Typing.apply(bound, List.of(field));
  }

  private DimensionElement owner(String field) {
    List<DimensionElement> owners = owners(asked, field);
    if (owners.isEmpty()) {
      owners = owners(named, field);
    }
    if (owners.size() == 1) {
      return owners.get(0);
    }
    if (!owners.isEmpty()) {
      throw new IllegalArgumentException(
          "it could be "
              + owners.stream().map(owner -> owner + "." + field).collect(joining(" or ")));
    }
    List<String> known = new ArrayList<>(asked.universe().names());
    named.elements().forEach(element -> known.addAll(element.recordType().names()));
    String hint =
        asked.universe().elements().stream()
            .filter(element -> has(element, field))
            .findFirst()
            .map(element -> " Did you mean " + element + "." + field + "?")
            .orElse(Words.suggest(field, known));
    throw new IllegalArgumentException(
        Words.show(field)
            + " is neither a dimension nor a field of an element in the query."
            + hint);
  }

  private static List<DimensionElement> owners(DimensionGroup group, String field) {
    return group.elements().stream().filter(element -> has(element, field)).toList();
  }

  private static boolean has(DimensionElement element, String field) {
    return element.recordType().names().contains(field)
        || element.recordType().names().contains(field.toLowerCase(Locale.ROOT));
  }
}
