package io.armillary.store.engine;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.ExpandedDataId;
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
import io.armillary.store.entity.RecordEntities;
import io.armillary.store.plan.CrossMatch;
import io.armillary.store.plan.JoinGraph;
import io.armillary.store.plan.Planner;
import io.armillary.store.plan.QueryPlan;
import io.armillary.store.sql.Cancellation;
import io.armillary.store.sql.Database;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.storage.StorageLookup;
import io.armillary.store.table.Catalog;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers queries: in the caller's transaction if there is one, and otherwise from the replica. */
public final class QueryEngine {
  private final Database database;
  private final Catalog catalog;
  private final RecordEntities entities;
  private final StorageLookup storages;
  private final GovernorRules governors;

  public QueryEngine(
      Database database, Catalog catalog, RecordEntities entities, StorageLookup storages) {
    this.database = database;
    this.catalog = catalog;
    this.entities = entities;
    this.storages = storages;
    this.governors = new GovernorRules(storages);
  }

  /**
   * Resolves a request and adds what it implies, so that nothing a user got wrong is left to find.
   */
  public BoundQuery bind(Request request) {
    BoundQuery asked = BoundQuery.of(request, catalog.universe());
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
        session -> {
          run(session, query, action);
          return true;
        });
  }

  /** Runs a query on a connection that the caller holds. */
  public void run(SqlSession session, BoundQuery query, Consumer<Row> action) {
    Projection projection = new Projection(query);
    RecordAttacher rows = new RecordAttacher(session, entities, projection, action);
    execution(session, projection).run(rows);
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
    database.query(
        new Cancellation(),
        session -> {
          QueryPlan plan = Planner.plan(JoinGraph.of(relation), columns, session, catalog);
          int[] layout = columns.stream().mapToInt(plan.layout()::of).toArray();
          plan.run(
              row ->
                  action.accept(
                      Arrays.stream(layout)
                          .<@Nullable Object>mapToObj(slot -> row[slot])
                          .toList()));
          return true;
        });
  }

  public Page page(BoundQuery query, @Nullable String cursor, Cancellation cancellation) {
    BoundQuery first = PageCursors.forPaging(query);
    Projection projection =
        new Projection(
            cursor == null || cursor.isEmpty() ? first : PageCursors.after(first, cursor));
    return unlessRuledOut(
        query,
        cancellation,
        new Page(List.of(), Optional.empty()),
        session -> {
          List<@Nullable Object[]> found = list(session, projection);
          List<@Nullable Object[]> shown =
              found.subList(0, (int) Math.min(found.size(), query.limit()));
          List<Row> rows = new ArrayList<>();
          RecordAttacher attachments = new RecordAttacher(session, entities, projection, rows::add);
          shown.forEach(attachments);
          attachments.finish();
          return new Page(
              rows,
              found.size() > shown.size()
                  ? Optional.of(PageCursors.at(projection, shown.get(shown.size() - 1)))
                  : Optional.empty());
        });
  }

  public long count(BoundQuery query, Cancellation cancellation) {
    return unlessRuledOut(query, cancellation, 0L, session -> count(session, query, query.limit()));
  }

  public boolean any(BoundQuery query, Cancellation cancellation) {
    return unlessRuledOut(query, cancellation, false, session -> any(session, query));
  }

  public Explanation explain(BoundQuery query, Cancellation cancellation) {
    boolean ruledOut = governors.ruleOut(query);
    return database.query(
        cancellation,
        session ->
            new Explanation(
                !ruledOut && any(session, query)
                    ? List.of()
                    : new EmptyAnswerDiagnosis(query, probe -> list(session, new Projection(probe)))
                        .messages(),
                ruledOut
                    ? List.of("Answer from the cache, since no record of a governor matches.")
                    : execution(session, new Projection(query)).describe()));
  }

  /** Fills in a data ID's implied keys and records. */
  public ExpandedDataId expand(DataCoordinate dataId) {
    return DataIdExpansion.of(dataId, storages);
  }

  private boolean any(SqlSession session, BoundQuery query) {
    return count(session, query, Math.min(1, query.limit())) > 0;
  }

  private long count(SqlSession session, BoundQuery query, long limit) {
    Answer bare = Answer.of(query.answer().group(), query.answer().identity());
    return execution(session, new Projection(query.answering(bare).ordered(List.of(), limit)))
        .count();
  }

  private List<@Nullable Object[]> list(SqlSession session, Projection projection) {
    List<@Nullable Object[]> rows = new ArrayList<>();
    execution(session, projection).run(rows::add);
    return rows;
  }

  private QueryExecution execution(SqlSession session, Projection projection) {
    return new QueryExecution(session, projection, storages, catalog);
  }

  private <T> T unlessRuledOut(
      BoundQuery query, Cancellation cancellation, T empty, Function<SqlSession, T> work) {
    return governors.ruleOut(query) ? empty : database.query(cancellation, work);
  }
}
