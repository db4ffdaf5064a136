package io.armillary.web.rest;

import com.google.common.primitives.Ints;
import io.armillary.api.query.Page;
import io.armillary.api.query.Query;
import io.armillary.api.query.Row;
import io.armillary.core.crossmatch.MatchedRows;
import io.armillary.core.crossmatch.TargetList;
import io.armillary.core.query.Answer;
import io.armillary.core.query.BoundQuery;
import io.armillary.store.engine.QueryEngine;
import io.armillary.store.sql.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A cross-match with columns of its list, whose last rows may be the targets that nothing covers.
 */
final class ListMatches implements RowAnswers.Rows {
  /** Starts the cursor of a page that is past the matches. The next target's place follows it. */
  private static final String PAST_MATCHES = "unmatched.";

  private final QueryEngine queries;
  private final BoundQuery query;
  private final MatchedRows rows;
  private final boolean withUnmatched;
  private final int targets;

  /** Takes a query whose positions are {@link MatchedRows#numbered}. */
  ListMatches(
      QueryEngine queries,
      BoundQuery query,
      TargetList list,
      boolean withUnmatched,
      Consumer<String> notices) {
    this.queries = queries;
    this.query = query;
    this.rows = new MatchedRows(list, query.answer().fields(), withUnmatched, notices);
    this.withUnmatched = withUnmatched;
    this.targets = list.targets().size();
  }

  @Override
  public Answer answer() {
    Answer matched = query.answer();
    return new Answer(
        matched.element(),
        matched.group(),
        matched.columns(),
        rows.fields(),
        matched.withRecords());
  }

  @Override
  public void run(Cancellation cancellation, Consumer<Row> sink) {
    BitSet covered = new BitSet();
    long[] sent = {0};
    queries.run(
        query,
        cancellation,
        row -> {
          covered.set(MatchedRows.target(row));
          sent[0]++;
          sink.accept(rows.of(row));
        });
    // If the limit has left room, no match was cut off.
    if (withUnmatched) {
      uncovered(covered, 0).limit(query.limit() - sent[0]).mapToObj(rows::unmatched).forEach(sink);
    }
  }

  @Override
  public Page page(@Nullable String cursor, Cancellation cancellation) {
    List<Row> page = new ArrayList<>();
    Integer from =
        withUnmatched
                && cursor != null
                && cursor.startsWith(PAST_MATCHES)
                && query.limit() > 0
                && query.limit() <= Query.MAX_LIST_SIZE
            ? Ints.tryParse(cursor.substring(PAST_MATCHES.length()))
            : null;
    if (from == null || from < 0 || from >= targets) {
      Page matches = queries.page(query, cursor, cancellation);
      matches.rows().forEach(row -> page.add(rows.of(row)));
      if (!withUnmatched || matches.next().isPresent()) {
        return new Page(page, matches.next());
      }
      from = 0;
    }
    BitSet covered = new BitSet();
    queries.run(
        query.ordered(List.of(), BoundQuery.NO_LIMIT),
        cancellation,
        row -> covered.set(MatchedRows.target(row)));
    int room = (int) query.limit() - page.size();
    int[] next = uncovered(covered, from).limit(room + 1L).toArray();
    Arrays.stream(next).limit(room).mapToObj(rows::unmatched).forEach(page::add);
    return new Page(
        page, next.length > room ? Optional.of(PAST_MATCHES + next[room]) : Optional.empty());
  }

  private IntStream uncovered(BitSet covered, int from) {
    return IntStream.range(from, targets).filter(target -> !covered.get(target));
  }
}
