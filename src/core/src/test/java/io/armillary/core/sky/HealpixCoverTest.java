package io.armillary.core.sky;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HealpixCoverTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 4, 7, 10, 14, 20})
  void coverHoldsTheCellOfEveryPointOnAnOutline(int order) {
    Random random = new Random(order);
    Pixelization pixels = Pixelization.healpix(order);
    for (int i = 0; i < 150; i++) {
      double size = Math.min(40, random.nextDouble(5, 150) / (1 << order));
      Figure figure = Figure.near(Figure.place(random), size, random);
      assertThat(new HealpixCover().cells(figure.shape(), order))
          .as(figure.region().pos())
          .isSorted()
          .contains(figure.outline().stream().mapToLong(pixels::pixel).distinct().toArray());
    }
  }

  @Test
  void pointIsInItsOwnCellAtEveryOrderAndSeldomInAnother() {
    Random random = new Random(1);
    int cells = 0;
    for (int i = 0; i < 3000; i++) {
      SkyPoint point =
          SkyPoint.along(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
      long[] cover = new HealpixCover().cells(Shape.of(Region.circle(point, 0)), i % 30);
      assertThat(cover).contains(Pixelization.healpix(i % 30).pixel(point));
      cells += cover.length;
    }
    assertThat(cells).isLessThan(3010);
  }

  /** A cell's corner is its farthest point, and these are the most stretched cells of all. */
  @Test
  void pointWhereThreeFacesMeetIsInACellOfEach() {
    Shape corner = Shape.of(Region.circle(SkyPoint.along(Math.sqrt(5), 0, 2), 0));
    IntStream.rangeClosed(0, 29)
        .forEach(
            order ->
                assertThat(
                        Arrays.stream(new HealpixCover().cells(corner, order))
                            .map(cell -> cell >> (2 * order)))
                    .containsExactly(0L, 3L, 4L));
  }

  @ParameterizedTest
  @CsvSource({"90, 0", "-90, 8"})
  void poleIsInOneCellOfEachOfItsFourFaces(double dec, long firstFace) {
    Shape pole = Shape.of(Region.circle(SkyPoint.of(0, dec), 0));
    IntStream.rangeClosed(0, 29)
        .forEach(
            order ->
                assertThat(
                        Arrays.stream(new HealpixCover().cells(pole, order))
                            .map(cell -> cell >> (2 * order)))
                    .containsExactly(firstFace, firstFace + 1, firstFace + 2, firstFace + 3));
  }
}
