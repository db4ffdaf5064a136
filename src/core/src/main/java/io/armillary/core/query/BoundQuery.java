package io.armillary.core.query;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Streams;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionCombination;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.Position;
import io.armillary.api.query.Query;
import io.armillary.api.relation.Column;
import io.armillary.core.expression.Expr;
import io.armillary.core.notice.Notices;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A query in terms of one universe.
 *
 * @param group every dimension that takes part
 * @param conditions what must all hold
 * @param joined elements that take part even if none of their fields does
 * @param positions the places to cross-match, if it is a cross-match
 * @param limit the most rows, or {@link #NO_LIMIT}
 */
public record BoundQuery(
    Answer answer,
    DimensionGroup group,
    List<Term> conditions,
    List<Upload> uploads,
    List<DimensionElement> joined,
    @Nullable List<Position> positions,
    List<Order> order,
    long limit) {
  public static final long NO_LIMIT = Long.MAX_VALUE;

  /** Each key is a column of a statement, of which PostgreSQL allows a little more. */
  private static final int MAX_ORDER = 1000;

  /** One key of an order. */
  public record Order(Term term, boolean descending) {}

  /** Returns the query for all rows of a group that meet some conditions. */
  public static BoundQuery of(Answer answer, DimensionGroup group, List<Term> conditions) {
    return new BoundQuery(
        answer, group, conditions, List.of(), List.of(), null, List.of(), NO_LIMIT);
  }

  public static BoundQuery of(Request request, DimensionUniverse universe) {
    return of(request, universe, new Notices());
  }

  /** Resolves a request, and notes where a person might have meant something else. */
  public static BoundQuery of(Request request, DimensionUniverse universe, Notices notices) {
    Query query = request.query();
    Answer asked =
        query
            .element()
            .map(name -> Answer.of(element(universe, name)))
            .orElseGet(() -> Answer.of(universe.group(query.dimensions())));
    DimensionGroup group = namedGroup(request, asked.group());
    Scope scope = new Scope(asked.group(), group);
    Binder binder = new Binder(scope, query.binds(), notices);
    List<Term> conditions = new ArrayList<>(binder.condition(request.condition()).conjuncts());
    query.keys().forEach((name, value) -> conditions.add(key(universe.dimension(name), value)));
    List<Order> order =
        request.order().stream()
            .map(
                sort ->
                    Binder.at(
                        sort.key(),
                        () ->
                            order(
                                sort.key() instanceof Expr.Name name
                                    ? scope.resolve(name, asked.element())
                                    : binder.bind(sort.key()),
                                sort.descending())))
            .distinct()
            .toList();
    if (order.size() > MAX_ORDER) {
      throw new InvalidQueryException("Cannot order by more than " + MAX_ORDER + " keys.");
    }
    Answer answer = choose(asked, query, scope);
    // A combination whose field is shown or ordered by removes rows, from a count of them too.
    Stream<DimensionElement> read =
        Stream.concat(
                answer.columns().stream(),
                order.stream().flatMap(key -> key.term().columns().stream()))
            .map(Column::element)
            .filter(DimensionCombination.class::isInstance);
    List<DimensionElement> joined =
        Streams.concat(request.joined().stream(), Stream.ofNullable(asked.element()), read)
            .distinct()
            .toList();
    return new BoundQuery(
        answer,
        group,
        conditions,
        request.uploads(),
        joined,
        query.positions().orElse(null),
        order,
        query.maxRows().orElse(NO_LIMIT));
  }

  /** Returns this query with more conditions. */
  public BoundQuery and(List<Term> more) {
    return new BoundQuery(
        answer,
        group,
        Stream.concat(conditions.stream(), more.stream()).toList(),
        uploads,
        joined,
        positions,
        order,
        limit);
  }

  /** Resolves an expression that names only what this query holds. */
  public Term resolve(Expr expr) {
    return new Binder(new Scope(answer.group(), group), Map.of(), new Notices()).bind(expr);
  }

  /**
   * Returns this query with the rows of another in place of one of its uploads.
   *
   * @param rows a query with no limit, whose whole group is the upload's
   */
  public BoundQuery replacing(Upload upload, BoundQuery rows) {
    List<Upload> lists = new ArrayList<>(uploads);
    lists.remove(upload);
    lists.addAll(rows.uploads());
    return new BoundQuery(
        answer,
        group,
        Stream.concat(conditions.stream(), rows.conditions().stream()).distinct().toList(),
        lists,
        Stream.concat(joined.stream(), rows.joined().stream()).distinct().toList(),
        positions,
        order,
        limit);
  }

  public BoundQuery ordered(List<Order> newOrder, long newLimit) {
    return new BoundQuery(
        answer, group, conditions, uploads, joined, positions, newOrder, newLimit);
  }

  public BoundQuery answering(Answer other) {
    return new BoundQuery(other, group, conditions, uploads, joined, positions, order, limit);
  }

  private static DimensionElement element(DimensionUniverse universe, String name) {
    return universe
        .find(name)
        .orElseThrow(
            () ->
                new InvalidQueryException(
                    "Cannot query the records of "
                        + Words.show(name)
                        + ": there is no such element."
                        + Words.suggest(name, universe.names())));
  }

  private static DimensionGroup namedGroup(Request request, DimensionGroup asked) {
    DimensionUniverse universe = asked.universe();
    Set<DimensionElement> named = new HashSet<>(request.joined());
    request.query().keys().keySet().forEach(name -> named.add(universe.dimension(name)));
    request.uploads().forEach(upload -> named.addAll(upload.group().required()));
    Stream.concat(
            request.condition().walk(), request.order().stream().flatMap(sort -> sort.key().walk()))
        .forEach(
            expr -> {
              if (expr instanceof Expr.Name name) {
                Scope.find(universe, name.parts().get(0)).ifPresent(named::add);
              }
            });
    return named.stream().map(DimensionElement::minimalGroup).reduce(asked, DimensionGroup::union);
  }

  private static Term key(Dimension dimension, Object value) {
    Term.Reference key = new Term.Reference(new Column.Key(dimension));
    return Binder.at(
        new Expr.Name("the data ID", 0),
        () ->
            Term.oneOf(
                key.column(),
                List.of(
                    requireNonNull(
                        FieldSpec.of(dimension.name(), dimension.primaryKey().type())
                            .check(value)))));
  }

  private static Order order(Term term, boolean descending) {
    if (!term.type().isOrdered() || term instanceof Term.Constant) {
      throw new IllegalArgumentException(
          "rows cannot be ordered by "
              + term.type()
              + (term.type() == TermType.TIMESPAN ? "; use its begin or end" : ""));
    }
    return new Order(term, descending);
  }

  private static Answer choose(Answer asked, Query query, Scope scope) {
    List<Column> columns = new ArrayList<>();
    List<FieldSpec> fields = new ArrayList<>();
    for (String text : new LinkedHashSet<>(query.fieldNames())) {
      Expr.Name name = new Expr.Name(text, 0);
      if (!(Binder.at(name, () -> scope.resolve(name, asked.element()))
              instanceof Term.Reference reference)
          || !asked.determines(reference.column())) {
        throw new InvalidQueryException(
            "Cannot show "
                + text
                + ": it is not a whole field of an element in "
                + asked.group()
                + ".");
      }
      FieldSpec spec = reference.column().spec();
      columns.add(reference.column());
      fields.add(new FieldSpec(text, spec.type(), spec.length(), spec.nullable(), spec.doc()));
    }
    return new Answer(
        asked.element(),
        asked.group(),
        columns.isEmpty() ? asked.columns() : columns,
        fields.isEmpty() ? asked.fields() : fields,
        query.attachesRecords());
  }
}
