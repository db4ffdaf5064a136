package io.armillary.store.engine;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.ExpandedDataId;
import io.armillary.api.query.Explanation;
import io.armillary.api.query.Page;
import io.armillary.api.query.Position;
import io.armillary.api.query.Row;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.core.format.DepthMap;
import io.armillary.core.notice.Notices;
import io.armillary.core.query.Answer;
import io.armillary.core.query.AutomaticJoins;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Request;
import io.armillary.store.entity.RecordEntities;
import io.armillary.store.plan.CrossMatch;
import io.armillary.store.plan.JoinGraph;
import io.armillary.store.plan.Planner;
import io.armillary.store.plan.QueryPlan;
import io.armillary.store.scan.ScanQuery;
import io.armillary.store.sql.Cancellation;
import io.armillary.store.sql.Database;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.storage.StorageLookup;
import io.armillary.store.table.Catalog;
import io.armillary.store.tile.SkyCache;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Answers queries: from the sky cache if it can, else in the caller's transaction if there is one,
 * and otherwise from the replica.
 */
public final class QueryEngine {
  private final Database database;
  private final Catalog catalog;
  private final RecordEntities entities;
  private final StorageLookup storages;
  private final GovernorRules governors;
  private final SkyCache cache;

  public QueryEngine(
      Database database,
      Catalog catalog,
      RecordEntities entities,
      StorageLookup storages,
      SkyCache cache) {
    this.cache = cache;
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
    return bind(request, new Notices());
  }

  /** Resolves a request, and notes where a person might have meant something else. */
  public BoundQuery bind(Request request, Notices notices) {
    BoundQuery asked = BoundQuery.of(request, catalog.universe(), notices);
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
    Projection projection = new Projection(query);
    answer(
        projection, cancellation, false, rows -> attach(rows, projection, rows::forEach, action));
  }

  /** Runs a query on a connection that the caller holds. */
  public void run(SqlSession session, BoundQuery query, Consumer<Row> action) {
    Projection projection = new Projection(query);
    FoundRows rows = fromDatabase(session, projection);
    attach(rows, projection, rows::forEach, action);
  }

  /**
   * Runs a query from the sky cache if it can, and else on a connection that the caller holds. The
   * cache's snapshot is not the connection's.
   */
  public void runCached(SqlSession session, BoundQuery query, Consumer<Row> action) {
    Projection projection = new Projection(query);
    JoinGraph graph = graph(projection);
    Function<FoundRows, Boolean> work = rows -> attach(rows, projection, rows::forEach, action);
    fromCache(
        projection,
        graph,
        session.cancellation(),
        work,
        () -> work.apply(new RowsFromDatabase(session, projection, graph, catalog, entities)));
  }

  /** Returns a query with no order and no limit as one statement, unless it needs Java. */
  public Optional<Sql> asSql(SqlSession session, BoundQuery query) {
    return fromDatabase(session, new Projection(query)).subquery();
  }

  /** Returns the value of a governor that has just one. */
  public Optional<String> soleValue(GovernorDimension governor) {
    return governors.soleValue(governor);
  }

  public Database database() {
    return database;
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
    if (query.positions() != null) {
      return new CrossMatchPages(query)
          .page(
              cursor,
              (part, pick) ->
                  answer(
                      part,
                      cancellation,
                      List.of(),
                      found -> rows(found, part, pick.apply(found))));
    }
    BoundQuery first = PageCursors.forPaging(query);
    Projection projection =
        new Projection(
            cursor == null || cursor.isEmpty() ? first : PageCursors.after(first, cursor));
    return answer(
        projection,
        cancellation,
        new Page(List.of(), Optional.empty()),
        source -> {
          List<@Nullable Object[]> found = list(source);
          List<@Nullable Object[]> shown =
              found.subList(0, (int) Math.min(found.size(), query.limit()));
          return new Page(
              rows(source, projection, shown),
              found.size() > shown.size()
                  ? Optional.of(PageCursors.at(projection, shown.get(shown.size() - 1)))
                  : Optional.empty());
        });
  }

  public long count(BoundQuery query, Cancellation cancellation) {
    return answer(keysOnly(query, query.limit()), cancellation, 0L, FoundRows::count);
  }

  public boolean any(BoundQuery query, Cancellation cancellation) {
    return answer(keysOnly(query, Math.min(1, query.limit())), cancellation, 0L, FoundRows::count)
        > 0;
  }

  public Explanation explain(BoundQuery query, Cancellation cancellation) {
    boolean ruledOut = governors.ruleOut(query);
    return database.query(
        cancellation,
        session ->
            new Explanation(
                !ruledOut
                        && fromDatabase(session, keysOnly(query, Math.min(1, query.limit())))
                                .count()
                            > 0
                    ? List.of()
                    : new EmptyAnswerDiagnosis(
                            query, probe -> list(fromDatabase(session, new Projection(probe))))
                        .messages(),
                ruledOut
                    ? List.of("Answer from the cache, since no record of a governor matches.")
                    : fromDatabase(session, new Projection(query)).describe()));
  }

  /** Fills in a data ID's implied keys and records. */
  public ExpandedDataId expand(DataCoordinate dataId) {
    return DataIdExpansion.of(dataId, storages);
  }

  /** Returns the pixels of regions that maps of depth have needed, for the next map to use. */
  public Map<DepthMap.CoverKey, long[]> covers() {
    return cache.covers();
  }

  private <T> T answer(
      Projection projection, Cancellation cancellation, T empty, Function<FoundRows, T> work) {

    database.checkTransaction();
    JoinGraph graph = graph(projection);
    return fromCache(
        projection,
        graph,
        cancellation,
        held -> database.withinQueryTime(cancellation, () -> work.apply(held)),
        () ->
            governors.ruleOut(projection.query())
                ? empty
                : database.query(
                    cancellation,
                    session ->
                        work.apply(
                            new RowsFromDatabase(session, projection, graph, catalog, entities))));
  }

  /** Works on the sky cache's rows if it has all that a query needs, and else counts a miss. */
  private <T> T fromCache(
      Projection projection,
      JoinGraph graph,
      Cancellation cancellation,
      Function<FoundRows, T> hit,
      Supplier<T> miss) {
    Optional<ScanQuery> scan =
        projection.query().answer().withRecords() ? Optional.empty() : ScanQuery.of(graph);
    if (scan.isEmpty()) {
      return miss.get();
    }
    try (SkyCache.CacheUse use = cache.use()) {
      Optional<FoundRows> held = RowsFromCache.of(projection, scan.get(), use, cancellation);
      if (held.isEmpty()) {
        return miss.get();
      }
      use.hit();
      return hit.apply(held.get());
    }
  }

  private static Projection keysOnly(BoundQuery query, long limit) {
    Answer bare = Answer.of(query.answer().group(), query.answer().identity());
    return new Projection(query.answering(bare).ordered(List.of(), limit));
  }

  /** Makes the answer's rows from some of those that a source found. */
  private static boolean attach(
      FoundRows source,
      Projection projection,
      Consumer<Consumer<@Nullable Object[]>> found,
      Consumer<Row> action) {
    RecordAttacher rows = new RecordAttacher(source, projection, action);
    found.accept(rows);
    rows.finish();
    return true;
  }

  private static List<Row> rows(
      FoundRows source, Projection projection, List<@Nullable Object[]> shown) {
    List<Row> rows = new ArrayList<>();
    attach(source, projection, shown::forEach, rows::add);
    return rows;
  }

  private static List<@Nullable Object[]> list(FoundRows source) {
    List<@Nullable Object[]> rows = new ArrayList<>();
    source.forEach(rows::add);
    return rows;
  }

  private RowsFromDatabase fromDatabase(SqlSession session, Projection projection) {
    return new RowsFromDatabase(session, projection, graph(projection), catalog, entities);
  }

  private JoinGraph graph(Projection projection) {
    return JoinGraph.of(projection.query(), projection.columns(), storages, catalog);
  }
}
