package io.armillary.web.butler;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionCombination;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.LimitExceededException;
import io.armillary.api.query.Query;
import io.armillary.core.expression.Expr;
import io.armillary.core.expression.Operator;
import io.armillary.core.query.Request;
import io.armillary.core.query.Upload;
import io.armillary.core.record.FieldValues;
import io.armillary.core.text.ParsedValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Translates the client's query into ours. A malformed one is an {@link IllegalArgumentException}.
 */
final class ButlerQuery {
  private ButlerQuery() {}

  /**
   * Reads the body of {@code execute} or {@code count}; or of {@code any} or {@code explain}, which
   * have no result spec.
   */
  static Request request(ParsedValue body, DimensionUniverse universe) {
    ParsedValue tree = body.get("query").get("tree");
    if (tree.isAbsent()) {
      throw tree.mustBe("a mapping");
    }
    if (!tree.get("datasets").members().isEmpty() || !tree.get("any_dataset").isAbsent()) {
      throw ButlerErrors.unimplemented("search datasets or collections");
    }
    if (!tree.get("materializations").members().isEmpty()) {
      throw ButlerErrors.unimplemented("materialize a query");
    }
    DimensionGroup group = universe.group(tree.get("dimensions").strings());
    ParsedValue spec = body.get("result_spec");
    Query query = result(spec, group);
    DimensionGroup asked =
        query
            .element()
            .map(name -> element(universe, name).minimalGroup())
            .orElseGet(() -> universe.group(query.dimensions()));

    List<DimensionElement> joined =
        new ArrayList<>(
            group.required().stream().filter(dimension -> !asked.contains(dimension)).toList());
    if (query.attachesRecords()) {
      // The Butler gives only the rows that have a record of every element.
      asked.elements().stream().filter(DimensionCombination.class::isInstance).forEach(joined::add);
    }
    Expr predicate = ButlerExpressions.predicate(tree.get("predicate"));
    List<Upload> uploads = uploads(body.get("query"), universe);
    List<Expr> conditions = new ArrayList<>(List.of(predicate));
    conditions.addAll(
        defaults(
            predicate,
            FieldValues.keys(universe, body.get("query").get("default_data_id").get("dataId")),
            group.union(asked)));
    if (uploads.stream().anyMatch(upload -> upload.rows().isEmpty())) {
      conditions.add(ButlerExpressions.FALSE);
    }
    ParsedValue validate = tree.get("validateGovernorConstraints");
    return new Request(
        spec.get("limit").isAbsent() ? query : query.limit(spec.get("limit").integer()),
        new Expr.Call(Operator.AND, conditions, 0),
        spec.get("order_by").items().stream()
            .map(term -> ButlerExpressions.sort(term, universe))
            .toList(),
        uploads.stream()
            .filter(upload -> !upload.rows().isEmpty() && !upload.group().required().isEmpty())
            .toList(),
        joined,
        validate.isAbsent() || validate.flag());
  }

  private static Query result(ParsedValue spec, DimensionGroup group) {
    if (spec.isAbsent()) {
      return Query.forDataIds(group.names());
    }
    String type = spec.get("result_type").string();
    return switch (type) {
      case "dimension_record" -> Query.forRecords(spec.get("element").string());
      case "data_coordinate" -> {
        Query ids = Query.forDataIds(spec.get("dimensions").strings());
        yield spec.get("include_dimension_records").flag() ? ids.withRecords() : ids;
      }
      default -> throw ButlerErrors.unimplemented("give results of the type " + Words.show(type));
    };
  }

  /**
   * A default constrains each governor of the query, unless the predicate names one of its keys.
   */
  private static List<Expr> defaults(
      Expr predicate, Map<String, Object> defaults, DimensionGroup group) {
    Set<String> names =
        predicate
            .walk()
            .filter(Expr.Name.class::isInstance)
            .map(name -> ((Expr.Name) name).text())
            .collect(Collectors.toSet());
    return names.stream()
        .flatMap(name -> group.universe().find(name.replaceFirst("\\..*", "")).stream())
        .map(DimensionElement::minimalGroup)
        .reduce(group, DimensionGroup::union)
        .dimensions()
        .stream()
        .filter(
            dimension ->
                dimension instanceof GovernorDimension && defaults.containsKey(dimension.name()))
        .filter(
            governor ->
                !names.contains(governor.name())
                    && governor.definition().keys().stream()
                        .noneMatch(key -> names.contains(governor + "." + key.name())))
        .<Expr>map(
            governor ->
                Expr.Call.of(
                    Operator.EQ,
                    new Expr.Name(governor.name(), 0),
                    new Expr.Literal(defaults.get(governor.name()), 0)))
        .toList();
  }

  /** The client sends every upload of its session, and the tree says which this query uses. */
  private static List<Upload> uploads(ParsedValue query, DimensionUniverse universe) {
    List<ParsedValue> inputs = query.get("additional_query_inputs").items();
    return query.get("tree").get("data_coordinate_uploads").members().keySet().stream()
        .map(
            key ->
                inputs.stream()
                    .filter(input -> input.get("key").string().equals(key))
                    .findFirst()
                    .orElseThrow(
                        () ->
                            new IllegalArgumentException(
                                "the upload " + Words.show(key) + " is missing")))
        .map(input -> upload(input, universe.group(input.get("dimensions").strings())))
        .toList();
  }

  private static Upload upload(ParsedValue input, DimensionGroup group) {
    List<Dimension> required = group.required();
    Set<List<Object>> rows = new LinkedHashSet<>();
    for (ParsedValue row : input.get("rows").items()) {
      List<ParsedValue> keys = row.items();
      if (keys.size() != required.size()) {
        throw row.mustBe("the keys of " + required);
      }
      Map<String, @Nullable Object> named = new HashMap<>();
      for (int i = 0; i < keys.size(); i++) {
        named.put(required.get(i).name(), keys.get(i).value());
      }
      DataCoordinate id = DataCoordinate.of(group, named);
      rows.add(required.stream().map(dimension -> id.get(dimension.name())).toList());
    }
    if (rows.size() > Query.MAX_LIST_SIZE) {
      throw new LimitExceededException(
          "Cannot take " + rows.size() + " data IDs: the most is " + Query.MAX_LIST_SIZE + ".");
    }
    return new Upload(group, rows);
  }

  private static DimensionElement element(DimensionUniverse universe, String name) {
    return universe
        .find(name)
        .orElseThrow(() -> new IllegalArgumentException("there is no element " + Words.show(name)));
  }
}
