package io.armillary.core.sky;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Longs;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MocShapeTest {
  /**
   * The outline's points tell where there must be an overlap, and a cover of finer cells where
   * there can be one.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 8, 14})
  void mapOverlapsAFigureIfOneOfItsCellsDoes(int order) {
    Random random = new Random(order);
    Pixelization pixels = Pixelization.healpix(order);
    double size = 60.0 / (1 << order);
    int[] outcomes = new int[2];
    for (int i = 0; i < 150; i++) {
      SkyPoint place = Figure.place(random);
      Set<Long> cells = new HashSet<>();
      CellRanges.Builder ranges = new CellRanges.Builder();
      for (long cell :
          new HealpixCover().cells(Shape.of(Region.circle(place, 2 * size)), order - 1)) {
        long first = 4 * cell + random.nextInt(4);
        long last = random.nextBoolean() ? first : 4 * cell + 3;
        if (random.nextInt(3) == 0) {
          ranges.add(order, first, last);
          LongStream.rangeClosed(first, last).forEach(cells::add);
        }
      }
      MocShape map = new MocShape(ranges.build());
      Figure figure = Figure.ofAnyKind(place, size, random);
      boolean found = map.overlaps(figure.shape());
      outcomes[found ? 1 : 0]++;
      if (found) {
        assertThat(new HealpixCover().cells(figure.shape(), order))
            .containsAnyOf(Longs.toArray(cells));
        assertThat(map.isNear(figure.shape().cap())).isTrue();
        assertThat(map.caps()).anyMatch(figure.shape().cap()::mayOverlap);
      }
      assertThat(figure.shape().overlaps(map)).isEqualTo(found);
      for (SkyPoint point : figure.outline()) {
        boolean inside = cells.contains(pixels.pixel(point));
        assertThat(!inside || found).as(figure.region().pos()).isTrue();
        assertThat(
                !inside
                    || map.caps().stream().anyMatch(Cap.around(Vectors.of(point), 0)::mayOverlap))
            .isTrue();
      }
    }
    assertThat(Arrays.stream(outcomes)).allMatch(count -> count > 15);
  }

  /** At RA 10, faces 4 and 8 meet where the sine of the declination is -14/27: at -31.232930. */
  @ParameterizedTest
  @CsvSource({
    "4, CIRCLE 10 -33.5 0.5, false",
    "8, CIRCLE 10 -33.5 0.5, true",
    "4, RANGE 10 11 -35 -31.232932, false",
    "4, RANGE 10 11 -35 -31.232928, true",
    "3, POLYGON 0 60 2 60 1 61, true",
    "3, POLYGON 0.000003 60 2 60 1 61, false",
    "2, CIRCLE 45 90 0, true"
  })
  void edgeOfALargeCellIsCurvedAndSharp(int face, String pos, boolean overlaps) {
    MocShape map = new MocShape(new CellRanges.Builder().add(0, face, face).build());
    assertThat(map.overlaps(Shape.of(Region.fromPos(pos)))).isEqualTo(overlaps);
  }

  @Test
  void emptyMapOverlapsNothing() {
    assertThat(
            new MocShape(new CellRanges.Builder().build())
                .overlaps(Shape.of(Region.fromPos("CIRCLE 0 0 180"))))
        .isFalse();
  }

  @Test
  void rangesThatOverlapOrTouchAreJoined() {
    CellRanges ranges =
        new CellRanges.Builder().add(29, 8, 9).add(28, 1, 1).add(29, 5, 5).add(29, 12, 12).build();
    assertThat(
            List.of(
                ranges.holds(4, 10),
                ranges.holds(4, 11),
                ranges.meets(10, 12),
                ranges.meets(10, 13),
                ranges.meets(0, 4)))
        .containsExactly(true, false, false, true, false);
  }
}
