package io.armillary.store.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.query.Page;
import io.armillary.api.query.Query;
import io.armillary.api.query.Row;
import io.armillary.store.fixture.TestRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compares the engine with the {@link NaiveEvaluator} on random universes, records and queries.
 * Every third registry is a layer. Each query meets a sky cache that is off, cold, warm or tiny,
 * between writes and rollbacks. The properties {@code armillary.seed} and {@code
 * armillary.universes} choose others, or more.
 */
class PlannerPropertyTest {
  private static final int QUERIES = 80;

  static LongStream seeds() {
    long first = Long.getLong("armillary.seed", 1);
    return LongStream.range(first, first + Integer.getInteger("armillary.universes", 3));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void engineAgreesWithNestedLoops(long seed) {
    RandomSurvey survey = new RandomSurvey(seed);
    try (TestRegistry base = TestRegistry.create(survey.universeText);
        TestRegistry layer =
            seed % 3 == 0 ? TestRegistry.create(null, "db.base.schema", base.schema()) : null) {
      TestRegistry registry = layer == null ? base : layer;
      survey.populate(registry, base);
      compare(seed, survey, registry, base);
    }
  }

  private static void compare(
      long seed, RandomSurvey survey, TestRegistry writer, TestRegistry base) {
    try (TestRegistry off = new TestRegistry(writer.schema(), null, "sky.cache.mb", "0");
        TestRegistry tiny = new TestRegistry(writer.schema(), null, "sky.cache.mb", "0.008")) {
      int withRows = 0;
      for (int i = 0; i < QUERIES; i++) {
        if (i % 10 == 9) {
          survey.change(writer, base, List.of(writer, off, tiny));
        }
        RandomQuery query = new RandomQuery(survey, writer.universe(), i % 2 == 0);
        try {
          NaiveEvaluator naive = new NaiveEvaluator(survey, query);
          withRows += check(off, query, naive) ? 1 : 0;
          if (i % 50 == 0) {
            writer.store.sky().invalidateAll();
          }
          if (i % 2 == 0 && !naive.isAmbiguous()) {
            check(writer, query, naive);
            for (TestRegistry node : List.of(writer, tiny)) {
              node.warm(query.query());
              check(node, query, naive);
            }
          }
        } catch (AssertionError | RuntimeException e) {
          throw new AssertionError(
              "Seed "
                  + seed
                  + ", query "
                  + i
                  + ": "
                  + query
                  + "\n"
                  + survey.universeText
                  + "\n"
                  + e,
              e);
        }
      }
      assertThat(withRows).as("queries that found rows").isGreaterThan(QUERIES / 5);
      assertThat(writer.store.sky().hits() > 0)
          .as("the cache answered")
          .isEqualTo(writer.store.sky().misses() > 0);
      assertThat(off.store.sky().hits()).isZero();
    }
  }

  /** Checks the rows, their order, the count and the pages, and returns whether there were rows. */
  private static boolean check(TestRegistry registry, RandomQuery asked, NaiveEvaluator naive) {
    Query query = asked.query();
    if (naive.isAmbiguous()) {
      assertThatThrownBy(() -> registry.list(query))
          .hasMessageContaining("Cannot tell how to join");
      return false;
    }
    Map<List<Object>, List<Object>> expected = naive.answer();
    List<List<Object>> sorted = expected.values().stream().sorted(naive.order()).toList();
    assertRows(registry.list(query), asked, expected, sorted.stream().limit(asked.limit).toList());
    assertThat(registry.count(query)).isEqualTo(Math.min(asked.limit, expected.size()));
    List<Row> paged = new ArrayList<>();
    for (Optional<String> cursor = Optional.of("");
        cursor.isPresent() && paged.size() <= expected.size(); ) {
      Page page = registry.page(query.limit(1 + expected.size() / 2), cursor.get());
      paged.addAll(page.rows());
      cursor = page.next();
    }
    assertRows(paged, asked, expected, sorted);
    return !expected.isEmpty();
  }

  /** Rows that tie may come in any order, so it compares the values that they are ordered by. */
  private static void assertRows(
      List<Row> rows,
      RandomQuery asked,
      Map<List<Object>, List<Object>> expected,
      List<List<Object>> sortValues) {
    List<List<Object>> found =
        rows.stream()
            .map(row -> IntStream.range(0, asked.shown().size()).mapToObj(row::get).toList())
            .toList();
    assertThat(found.stream().filter(key -> !expected.containsKey(key)))
        .as("rows that are not in the answer")
        .isEmpty();
    assertThat(Set.copyOf(found)).hasSameSizeAs(found);
    assertThat(found.stream().map(expected::get).toList()).isEqualTo(sortValues);
  }
}
