package io.armillary.core.spill;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.core.expression.Moment;
import io.armillary.core.query.Values;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sorts and de-duplicates with budgets so small that nearly everything goes through files. */
class SpillTest {
  private static final Comparator<Object[]> BY_SECOND = (a, b) -> Values.order(a[1], b[1], false);

  private static List<Object[]> rows(int count) {
    Random random = new Random(5);
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new Object[] {
                  (long) random.nextInt(count / 4), i == 7 ? null : random.nextDouble()
                })
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "500, 9223372036854775807",
    "5000, 9223372036854775807",
    "5000, 3",
    "500, 700",
    "100000000, 50"
  })
  void sortsAsAListDoes(long budget, long limit) {
    List<Object[]> rows = rows(3000);
    try (Sorter sorter = new Sorter(BY_SECOND, limit, budget)) {
      rows.forEach(sorter::add);
      assertThat(Lists.newArrayList(sorter.sorted()))
          .containsExactlyElementsOf(rows.stream().sorted(BY_SECOND).limit(limit).toList());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void keepsOneRowForEachKey(boolean preferLeast) {
    List<Object[]> rows = rows(3000);
    List<Object[]> kept = new ArrayList<>();
    try (Distinct distinct = new Distinct(1, preferLeast ? BY_SECOND : null, 4000, kept::add)) {
      rows.forEach(distinct::add);
      distinct.finish();
    }
    Map<Object, Object[]> least =
        rows.stream()
            .collect(Collectors.toMap(row -> row[0], row -> row, BinaryOperator.minBy(BY_SECOND)));
    assertThat(kept.stream().map(row -> row[0]))
        .containsExactlyInAnyOrderElementsOf(least.keySet());
    assertThat(kept).allMatch(row -> !preferLeast || Arrays.equals(row, least.get(row[0])));
  }

  @Test
  void everyTypeOfValueComesBack() throws IOException {
    Object[] row = {
      null,
      Long.MIN_VALUE,
      Double.NaN,
      -0.0,
      true,
      false,
      "é🔭",
      Hash.fromHex("00ff"),
      new Moment(-1),
      Region.box(359, 1, -2, 2),
      Timespan.EMPTY,
      Timespan.UNBOUNDED
    };
    ByteArrayDataOutput out = ByteStreams.newDataOutput();
    RowCodec.write(out, row);
    assertThat(RowCodec.read(ByteStreams.newDataInput(out.toByteArray()), row.length))
        .isEqualTo(row);
  }
}
