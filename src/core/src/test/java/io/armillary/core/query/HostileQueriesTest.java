package io.armillary.core.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.Query;
import io.armillary.core.adql.BoundAdql;
import io.armillary.core.record.Samples;
import io.armillary.core.tap.PublishedTable;
import io.armillary.core.tap.RegistryTables;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Short queries that stand for very many terms, or for very much work. */
class HostileQueriesTest {
  private static final Query VISITS = Query.forDataIds("visit");

  @Test
  void nestedMembersOfInCannotDoubleWithoutEnd() {
    String where = "(".repeat(40) + "(visit > 1)" + " IN ((visit > 2), (visit > 3)))".repeat(40);
    assertRefused(VISITS.where(where), "repeats more than " + Repeats.MOST + " terms");
  }

  @Test
  void boundValueCountsAtEachUseAfterItsFirst() {
    Query ids = VISITS.bind("ids", LongStream.range(0, 100_001).boxed().toList());
    assertThat(bind(ids.where("visit IN (:ids, :ids)")).conditions()).hasSize(1);
    int tooMany = (int) (Repeats.MOST / 100_000) + 1;
    assertRefused(
        ids.where("visit IN (" + ":ids, ".repeat(tooMany) + ":ids)"), "repeats more than");
    assertRefused(
        VISITS
            .bind("s", "x".repeat(65_000))
            .where("band = :s OR ".repeat(50 * tooMany + 2) + "false"),
        "repeats more than");
  }

  @Test
  void patternThatNearlyFitsEverywhereIsRefusedOnlyIfItIsLong() {
    String text = "'" + "a".repeat(60_000) + "' LIKE '%";
    assertThat(bind(VISITS.where(text + "a".repeat(250) + "b'")).conditions())
        .containsExactly(Term.Constant.of(false));
    assertRefused(
        VISITS.where(text + "a".repeat(30_000) + "b'"), "more than 256 characters in a row");
  }

  @Test
  void errorQuotesOnlyTheEndsOfALongExpression() {
    assertThatThrownBy(() -> bind(VISITS.where("(" + "visit > 1 OR ".repeat(5000) + "false) + 1")))
        .message()
        .endsWith("is a bool, and + takes numbers.")
        .hasSizeLessThan(1000);
  }

  @Test
  void groupsHaveNoMoreKeysAndAggregatesThanATableHasColumns() {
    List<PublishedTable> tables = RegistryTables.of(Samples.UNIVERSE);
    String keys =
        IntStream.range(0, 1001).mapToObj(i -> "id + " + i).collect(Collectors.joining(", "));
    for (String clause :
        List.of(
            "GROUP BY " + keys,
            "HAVING 1 IN (" + keys.replaceAll("id \\+ \\d+", "MAX($0)") + ")")) {
      assertThatThrownBy(() -> BoundAdql.of("SELECT 1 FROM visit " + clause, tables))
          .hasMessageContaining("1000 keys and aggregates");
    }
  }

  private static void assertRefused(Query query, String cause) {
    assertThatThrownBy(() -> bind(query))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContaining(cause);
  }

  private static BoundQuery bind(Query query) {
    return BoundQuery.of(Request.of(query), Samples.UNIVERSE);
  }
}
