package io.armillary.web.butler;

import static java.util.Objects.requireNonNull;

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
import io.armillary.api.query.Row;
import io.armillary.api.relation.Column;
import io.armillary.core.expression.Expr;
import io.armillary.core.expression.Operator;
import io.armillary.core.query.Answer;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Evaluator;
import io.armillary.core.query.Request;
import io.armillary.core.query.Term;
import io.armillary.core.query.Upload;
import io.armillary.core.record.FieldValues;
import io.armillary.core.text.ParsedValue;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Translates one request of the client into our query, and runs the queries that it is built on. A
 * malformed one is an {@link IllegalArgumentException}.
 */
final class ButlerQuery {
  /**
   * The most uploads, materializations and subqueries in one request. It also ends a circle of
   * them.
   */
  private static final int MAX_INNER_QUERIES = 100;

  /** The most rows that they hold in all. */
  private static final int MAX_HELD_ROWS = 500_000;

  private final ParsedValue inputs;
  private final DimensionUniverse universe;
  private final Function<Request, BoundQuery> binder;
  private final BiConsumer<BoundQuery, Consumer<Row>> runner;
  private final Map<String, Upload> uploadsByKey = new HashMap<>();
  private int innerQueries;
  private long heldRows;

  private ButlerQuery(
      ParsedValue inputs,
      DimensionUniverse universe,
      Function<Request, BoundQuery> binder,
      BiConsumer<BoundQuery, Consumer<Row>> runner) {
    this.inputs = inputs;
    this.universe = universe;
    this.binder = binder;
    this.runner = runner;
  }

  /** Binds the body of a request for a result, and has {@code runner} run its inner queries. */
  static BoundQuery bind(
      ParsedValue body,
      ButlerResult result,
      DimensionUniverse universe,
      Function<Request, BoundQuery> binder,
      BiConsumer<BoundQuery, Consumer<Row>> runner) {
    List<Request.Sort> order =
        body.get("result_spec").get("order_by").items().stream()
            .map(term -> ButlerExpressions.sort(term, universe))
            .toList();
    return new ButlerQuery(body.get("query"), universe, binder, runner)
        .bind(body.get("query").get("tree"), result.query(), order);
  }

  private BoundQuery bind(ParsedValue tree, Query query, List<Request.Sort> order) {
    if (tree.isAbsent()) {
      throw tree.mustBe("a mapping");
    }
    if (!tree.get("datasets").members().isEmpty() || !tree.get("any_dataset").isAbsent()) {
      throw ButlerErrors.unimplemented("search datasets or collections");
    }
    List<Upload> uploads = new ArrayList<>();
    inputs(tree.get("data_coordinate_uploads"))
        .forEach(
            input ->
                uploads.add(
                    hold(
                        uploadsByKey.computeIfAbsent(
                            input.get("key").string(), key -> upload(input, group(input))))));
    // A materialization that keeps all its dimensions is joined as it is, however many rows it has.
    // An empty list holds its place, so that the rules for governors and joins see its dimensions.
    List<BoundQuery> merged = new ArrayList<>();
    for (ParsedValue input : inputs(tree.get("materializations"))) {
      BoundQuery inner = bindInner(input.get("tree"), group(input));
      if (inner.group().equals(group(input))) {
        merged.add(inner);
      } else {
        uploads.add(materialize(inner));
      }
    }
    BoundQuery bound = binder.apply(request(tree, query, order, uploads, merged));
    for (BoundQuery inner : merged) {
      bound = bound.replacing(placeOf(inner), inner);
    }
    return bound;
  }

  private static Upload placeOf(BoundQuery inner) {
    return new Upload(inner.group(), Set.of());
  }

  private Request request(
      ParsedValue tree,
      Query query,
      List<Request.Sort> order,
      List<Upload> uploads,
      List<BoundQuery> merged) {
    DimensionGroup group = group(tree);
    DimensionGroup asked =
        query
            .element()
            .map(name -> element(name).minimalGroup())
            .orElseGet(() -> universe.group(query.dimensions()));
    List<DimensionElement> joined =
        new ArrayList<>(
            group.required().stream().filter(dimension -> !asked.contains(dimension)).toList());
    if (query.attachesRecords()) {
      // The Butler gives only the rows that have a record of every element.
      asked.elements().stream().filter(DimensionCombination.class::isInstance).forEach(joined::add);
    }
    Expr predicate = new ButlerExpressions(this::subquery).predicate(tree.get("predicate"));
    List<Expr> conditions = new ArrayList<>(List.of(predicate));
    conditions.addAll(
        defaults(
            predicate,
            FieldValues.keys(universe, inputs.get("default_data_id").get("dataId")),
            group.union(asked)));
    if (uploads.stream().anyMatch(upload -> upload.rows().isEmpty())) {
      conditions.add(ButlerExpressions.FALSE);
    }
    ParsedValue validate = tree.get("validateGovernorConstraints");
    return new Request(
        query,
        new Expr.Call(Operator.AND, conditions, 0),
        order,
        Stream.concat(
                uploads.stream().filter(upload -> !upload.group().required().isEmpty()),
                merged.stream().map(ButlerQuery::placeOf))
            .toList(),
        joined,
        validate.isAbsent() || validate.flag());
  }

  private void countInner() {
    if (++innerQueries > MAX_INNER_QUERIES) {
      throw new LimitExceededException(
          "Cannot take more than "
              + MAX_INNER_QUERIES
              + " uploads, materializations and subqueries in one query.");
    }
  }

  private BoundQuery bindInner(ParsedValue tree, DimensionGroup asked) {
    return bind(tree, ButlerResult.dataIds(asked).query(), List.of());
  }

  private Upload materialize(BoundQuery query) {
    DimensionGroup group = query.answer().group();
    Set<List<Object>> rows = new LinkedHashSet<>();
    runner.accept(
        query,
        row -> {
          rows.add(
              IntStream.range(0, group.required().size())
                  .<Object>mapToObj(i -> requireNonNull(row.get(i)))
                  .toList());
          checkSize(
              rows, "data IDs of a materialization that leaves out some of its query's dimensions");
        });
    return hold(new Upload(group, rows));
  }

  /** Returns the distinct values that the column of a subquery takes. */
  private Collection<@Nullable Object> subquery(ParsedValue predicate) {
    countInner();
    ParsedValue tree = predicate.get("query_tree");
    BoundQuery query = bindInner(tree, group(tree));
    Term term = query.resolve(ButlerExpressions.expression(predicate.get("column")));
    List<Column> columns = List.copyOf(term.columns());
    DimensionGroup owners =
        columns.stream()
            .map(column -> column.element().minimalGroup())
            .reduce(universe.group(), DimensionGroup::union);
    Evaluator value = Evaluator.of(term, columns::indexOf);
    Set<@Nullable Object> values = new LinkedHashSet<>();
    runner.accept(
        query.answering(Answer.of(owners, columns)),
        row -> {
          values.add(
              value.evaluate(
                  IntStream.range(0, columns.size())
                      .<@Nullable Object>mapToObj(row::get)
                      .toArray()));
          checkSize(values, "values of a subquery");
        });
    hold(values.size());
    return values;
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

  /** The client sends every input of its session, and a tree has the keys of those that it uses. */
  private List<ParsedValue> inputs(ParsedValue used) {
    used.members().keySet().forEach(key -> countInner());
    List<ParsedValue> all = inputs.get("additional_query_inputs").items();
    return used.members().keySet().stream()
        .map(
            key ->
                all.stream()
                    .filter(input -> input.get("key").string().equals(key))
                    .findFirst()
                    .orElseThrow(
                        () ->
                            new IllegalArgumentException(
                                "the input " + Words.show(key) + " is missing")))
        .toList();
  }

  private DimensionGroup group(ParsedValue holder) {
    return universe.group(holder.get("dimensions").strings());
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
    checkSize(rows, "data IDs");
    return new Upload(group, rows);
  }

  private Upload hold(Upload upload) {
    hold(upload.rows().size());
    return upload;
  }

  private void hold(int rows) {
    heldRows += rows;
    if (heldRows > MAX_HELD_ROWS) {
      throw new LimitExceededException(
          "Cannot take more than "
              + MAX_HELD_ROWS
              + " rows in the uploads, materializations and subqueries of one query.");
    }
  }

  private static void checkSize(Set<?> items, String what) {
    if (items.size() > Query.MAX_LIST_SIZE) {
      throw new LimitExceededException(
          "Cannot take more than " + Query.MAX_LIST_SIZE + " " + what + ".");
    }
  }

  private DimensionElement element(String name) {
    return universe
        .find(name)
        .orElseThrow(() -> new IllegalArgumentException("there is no element " + Words.show(name)));
  }
}
