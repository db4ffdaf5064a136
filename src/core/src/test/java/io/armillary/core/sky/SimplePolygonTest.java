package io.armillary.core.sky;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.geometry.S2;
import com.google.common.geometry.S2Point;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimplePolygonTest {
  /**
   * In the gnomonic plane great circles are straight, so the plane's own test of a point is exact.
   */
  @Test
  void regionHoldsThePointsThatTheOutlineWindsRound() {
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      S2Point center =
          new S2Point(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
              .normalize();
      double size = Math.pow(10, random.nextDouble(-5, 0.3));
      List<double[]> corners = trial % 2 == 0 ? star(random) : staircase(random);
      if (random.nextBoolean()) {
        Collections.reverse(corners);
      }
      Collections.rotate(corners, random.nextInt(corners.size()));
      Path2D outline = new Path2D.Double();
      outline.moveTo(corners.get(0)[0], corners.get(0)[1]);
      corners.forEach(corner -> outline.lineTo(corner[0], corner[1]));
      Shape shape =
          Shape.of(
              SimplePolygon.region(
                  corners.stream().map(corner -> onSky(center, size, corner)).toList()));
      for (int i = 0; i < 200; i++) {
        double[] point = {random.nextDouble(-1, 1), random.nextDouble(-1, 1)};
        assertThat(shape.overlaps(Shape.of(Region.circle(onSky(center, size, point), 0))))
            .as("trial %d", trial)
            .isEqualTo(outline.contains(point[0], point[1]));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "10 0 12 0 12 2 10 2",
        "10 2 12 2 12 0 10 0 10 2",
        "10 20 10 21 10 22 10 22 10 23 13 21",
        "0 90 30 90 30 80 0 80"
      })
  void convexOutlineIsOnePolygon(String degrees) {
    assertThat(SimplePolygon.region(points(degrees))).isInstanceOf(Region.Polygon.class);
    assertThat(SimplePolygon.isOwnHull(points(degrees))).isTrue();
  }

  @Test
  void bandThatNoHemisphereHoldsIsItsOwnInside() {
    Shape band =
        Shape.of(SimplePolygon.region(points("0 -5 100 -5 200 -5 300 -5 300 5 200 5 100 5 0 5")));
    assertThat(
            points("50 0 180 0 290 0 330 0 180 40 0 -90").stream()
                .map(point -> band.overlaps(Shape.of(Region.circle(point, 0)))))
        .containsExactly(true, true, true, false, false, false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 0 2 2 2 0 0 2|crosses or touches itself on its edge from (0.0, 0.0) to (2.0, 2.0)",
        "10 10 16 -8 0 3 20 3 4 -8|crosses or touches itself",
        "0 0 4 0 4 4 2 0 0 4|crosses or touches itself",
        "0 0 4 0 6 0 4 0 4 4|crosses or touches itself",
        "0 0 1 0 2 0|one great circle",
        "0 0 180 0 90 40|opposite",
        "0 0 1 1 1 1 0 0|not 2"
      })
  void outlineWithNoClearInsideIsRefused(String degrees, String cause) {
    assertThatThrownBy(() -> SimplePolygon.region(points(degrees)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void longestConcaveOutlineFitsInARegion() {
    List<SkyPoint> saw =
        IntStream.range(0, SimplePolygon.MAX_CONCAVE_VERTICES)
            .mapToObj(i -> SkyPoint.of(i * 0.36, 80 + i % 2))
            .toList();
    assertThat(
            Shape.of(SimplePolygon.region(saw))
                .overlaps(Shape.of(Region.circle(SkyPoint.of(0, 90), 0))))
        .isTrue();
  }

  private static List<double[]> star(Random random) {
    List<double[]> corners = new ArrayList<>();
    for (int count = random.nextInt(5, 40), i = 0; i < count; i++) {
      double angle = 2 * Math.PI * (i + random.nextDouble(0.9)) / count;
      double radius = random.nextDouble(0.1, 1);
      corners.add(new double[] {radius * Math.cos(angle), radius * Math.sin(angle)});
    }
    return corners;
  }

  /** Returns a histogram, which has many vertices in line. */
  private static List<double[]> staircase(Random random) {
    List<double[]> corners =
        new ArrayList<>(List.of(new double[] {1, -1}, new double[] {0, -1}, new double[] {-1, -1}));
    for (int i = -4; i < 4; i++) {
      double height = random.nextInt(-3, 5) / 4.0;
      corners.add(new double[] {i / 4.0, height});
      corners.add(new double[] {(i + 1) / 4.0, height});
    }
    return corners;
  }

  private static SkyPoint onSky(S2Point center, double size, double[] place) {
    S2Point first = S2.ortho(center);
    S2Point point =
        center.add(first.mul(size * place[0])).add(center.crossProd(first).mul(size * place[1]));
    return SkyPoint.along(point.getX(), point.getY(), point.getZ());
  }

  private static List<SkyPoint> points(String degrees) {
    double[] v = Arrays.stream(degrees.split(" ")).mapToDouble(Double::parseDouble).toArray();
    return IntStream.range(0, v.length / 2)
        .mapToObj(i -> SkyPoint.of(v[2 * i], v[2 * i + 1]))
        .toList();
  }
}
