package io.armillary.store.adql;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Comparators;
import io.armillary.api.query.Query;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.query.Values;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compares random ADQL with nested loops, at RA 0 and at each pole, with one instrument or two, and
 * with the sky cache cold and warm. The properties {@code armillary.seed} and {@code
 * armillary.universes} choose other surveys, or more.
 */
@Tag("nodes")
class AdqlPropertyTest {
  private static final int QUERIES = 250;
  private static final List<SkyPoint> PLACES =
      List.of(SkyPoint.of(0, 0), SkyPoint.of(40, 89.5), SkyPoint.of(300, -89));

  static LongStream seeds() {
    return LongStream.iterate(Long.getLong("armillary.seed", 1), seed -> seed + 1)
        .limit(Integer.getInteger("armillary.universes", 3));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void engineAgreesWithNestedLoops(long seed) {
    try (TapSurvey survey =
        new TapSurvey(
            seed,
            PLACES.get((int) (seed % PLACES.size())),
            seed % 2 == 0 ? List.of("A", "b") : List.of("A"))) {
      int withRows = 0;
      for (int i = 0; i < QUERIES; i++) {
        if (i == QUERIES / 2) {
          Stream.of("visit", "visit_detector_region", "patch", "tract")
              .forEach(
                  element ->
                      survey.registry.warm(
                          Query.forRecords(element)
                              .where(element + ".region OVERLAPS CIRCLE(0, 0, 180)")));
        }
        RandomAdql.Asked asked = new RandomAdql(survey).query();
        try {
          assertSame(survey.ask(asked.text()), asked);
        } catch (AssertionError | RuntimeException e) {
          throw new AssertionError(
              "Seed " + seed + ", query " + i + ": " + asked.text() + "\n" + e, e);
        }
        withRows += asked.rows().isEmpty() ? 0 : 1;
      }
      assertThat(withRows).as("queries that found rows").isGreaterThan(QUERIES / 3);
      assertThat(survey.registry.store.sky().hits()).isPositive();
    }
  }

  private static void assertSame(List<List<Object>> found, RandomAdql.Asked asked) {
    List<List<Object>> actual = asked.ordered() ? found : sorted(found);
    List<List<Object>> expected = asked.ordered() ? asked.rows() : sorted(asked.rows());
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < actual.size(); i++) {
      assertThat(actual.get(i))
          .usingComparatorForType((a, b) -> Math.abs(a - b) < 1e-6 ? 0 : 1, Double.class)
          .containsExactlyElementsOf(expected.get(i));
    }
  }

  private static List<List<Object>> sorted(List<List<Object>> rows) {
    return rows.stream()
        .sorted(Comparators.lexicographical((a, b) -> Values.order(a, b, false)))
        .toList();
  }
}
