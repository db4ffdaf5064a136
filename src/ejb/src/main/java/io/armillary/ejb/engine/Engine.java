package io.armillary.ejb.engine;

import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.Explanation;
import io.armillary.api.query.Page;
import io.armillary.api.query.Position;
import io.armillary.api.query.Row;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.core.query.Answer;
import io.armillary.core.query.AutomaticJoins;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Request;
import io.armillary.ejb.plan.CrossMatch;
import io.armillary.ejb.plan.Plan;
import io.armillary.ejb.plan.Planner;
import io.armillary.ejb.plan.Problem;
import io.armillary.ejb.registry.Registry;
import io.armillary.ejb.sql.Cancellation;
import io.armillary.ejb.sql.Link;
import io.armillary.ejb.storage.Storages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers queries: in the caller's transaction if there is one, and otherwise from the replica. */
public final class Engine {
  private final Registry registry;
  private final Storages storages;
  private final Governors governors;

  public Engine(Registry registry, Storages storages) {
    this.registry = registry;
    this.storages = storages;
    this.governors = new Governors(storages);
  }

  /**
   * Resolves a request and adds what it implies, so that nothing a user got wrong is left to find.
   */
  public BoundQuery bind(Request request) {
    BoundQuery asked = BoundQuery.of(request, registry.universe());
    BoundQuery query =
        (request.governorRule() ? governors.complete(asked) : asked).and(AutomaticJoins.of(asked));
    if (query.positions() == null) {
      return query;
    }
    Answer answer = query.answer();
    CrossMatch.of(query.positions(), answer.group());
    FieldSpec name =
        new FieldSpec(
            Position.COLUMN,
            FieldType.STRING,
            0,
            false,
            "The name of the position that the row matches.");
    return query.answering(
        new Answer(
            answer.element(),
            answer.group(),
            answer.columns(),
            Stream.concat(Stream.of(name), answer.fields().stream()).toList(),
            answer.withRecords()));
  }

  public void run(BoundQuery query, Cancellation cancellation, Consumer<Row> action) {
    unlessRuledOut(
        query,
        cancellation,
        false,
        link -> {
          run(link, query, action);
          return true;
        });
  }

  /** Runs a query on a connection that the caller holds. */
  public void run(Link link, BoundQuery query, Consumer<Row> action) {
    Projection projection = new Projection(query);
    Attachments rows = new Attachments(link, registry.entities(), projection, action);
    execution(link, projection).run(rows);
    rows.finish();
  }

  /** Streams some columns of a relation's rows. */
  public void run(
      Relation relation, List<Column> columns, Consumer<List<@Nullable Object>> action) {
    List<Column> missing =
        columns.stream().filter(column -> !relation.columns().contains(column)).toList();
    if (!missing.isEmpty()) {
      throw new InvalidQueryException(
          "Cannot show " + missing + ": the relation has no such column.");
    }
    registry
        .database()
        .query(
            new Cancellation(),
            link -> {
              Plan plan = Planner.plan(Problem.of(relation), columns, link, registry.catalog());
              int[] slots = columns.stream().mapToInt(plan.slots()::of).toArray();
              plan.run(
                  row ->
                      action.accept(
                          Arrays.stream(slots)
                              .<@Nullable Object>mapToObj(slot -> row[slot])
                              .toList()));
              return true;
            });
  }

  public Page page(BoundQuery query, @Nullable String cursor, Cancellation cancellation) {
    BoundQuery first = Cursors.forPaging(query);
    Projection projection =
        new Projection(cursor == null || cursor.isEmpty() ? first : Cursors.after(first, cursor));
    return unlessRuledOut(
        query,
        cancellation,
        new Page(List.of(), Optional.empty()),
        link -> {
          List<@Nullable Object[]> found = list(link, projection);
          List<@Nullable Object[]> shown =
              found.subList(0, (int) Math.min(found.size(), query.limit()));
          List<Row> rows = new ArrayList<>();
          Attachments attachments =
              new Attachments(link, registry.entities(), projection, rows::add);
          shown.forEach(attachments);
          attachments.finish();
          return new Page(
              rows,
              found.size() > shown.size()
                  ? Optional.of(Cursors.at(projection, shown.get(shown.size() - 1)))
                  : Optional.empty());
        });
  }

  public long count(BoundQuery query, Cancellation cancellation) {
    return unlessRuledOut(query, cancellation, 0L, link -> count(link, query, query.limit()));
  }

  public boolean any(BoundQuery query, Cancellation cancellation) {
    return unlessRuledOut(query, cancellation, false, link -> any(link, query));
  }

  public Explanation explain(BoundQuery query, Cancellation cancellation) {
    boolean ruledOut = governors.ruleOut(query);
    return registry
        .database()
        .query(
            cancellation,
            link ->
                new Explanation(
                    !ruledOut && any(link, query)
                        ? List.of()
                        : new Diagnosis(query, probe -> list(link, new Projection(probe)))
                            .messages(),
                    ruledOut
                        ? List.of("Answer from the cache, since no record of a governor matches.")
                        : execution(link, new Projection(query)).describe()));
  }

  private boolean any(Link link, BoundQuery query) {
    return count(link, query, Math.min(1, query.limit())) > 0;
  }

  private long count(Link link, BoundQuery query, long limit) {
    Answer bare = Answer.of(query.answer().group(), query.answer().identity());
    return execution(link, new Projection(query.answering(bare).ordered(List.of(), limit))).count();
  }

  private List<@Nullable Object[]> list(Link link, Projection projection) {
    List<@Nullable Object[]> rows = new ArrayList<>();
    execution(link, projection).run(rows::add);
    return rows;
  }

  private Execution execution(Link link, Projection projection) {
    return new Execution(link, projection, storages, registry.catalog());
  }

  private <T> T unlessRuledOut(
      BoundQuery query, Cancellation cancellation, T empty, Function<Link, T> work) {
    return governors.ruleOut(query) ? empty : registry.database().query(cancellation, work);
  }
}
