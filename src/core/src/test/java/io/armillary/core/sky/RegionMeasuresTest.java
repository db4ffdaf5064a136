package io.armillary.core.sky;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.geometry.S2Point;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Compares areas, centres and containment with those of points spread evenly over the sky. */
class RegionMeasuresTest {
  private static final int POINTS = 40_000;
  private static final List<SkyPoint> SKY =
      IntStream.range(0, POINTS)
          .mapToObj(
              i ->
                  SkyPoint.of(
                      i * 137.50776405, Math.toDegrees(Math.asin((2.0 * i + 1) / POINTS - 1))))
          .toList();
  private static final List<Shape> PROBES =
      SKY.stream().map(point -> Shape.of(Region.circle(point, 0))).toList();

  private static final List<Region> REGIONS =
      Stream.of(
              "CIRCLE 5 10 12",
              "CIRCLE 0 5 50",
              "CIRCLE 170 0 150",
              "CIRCLE 0 0 120",
              "RANGE 350 25 -10 25",
              "RANGE 300 70 -60 65",
              "RANGE 0 360 -40 90",
              "POLYGON 355 0 15 0 15 15 355 15",
              "POLYGON 320 -40 45 -40 45 45 320 45")
          .map(Region::fromPos)
          .collect(Collectors.toCollection(ArrayList::new));

  static {
    REGIONS.add(Region.ellipse(SkyPoint.of(5, 5), 62, 22, 35));
    REGIONS.add(Region.ellipse(SkyPoint.of(5, 5), 50, 10, 35));
    REGIONS.add(Region.ellipse(SkyPoint.of(5, 5), 50, 10, -35));
    REGIONS.add(
        Region.union(
            Stream.of("POLYGON 330 -30 10 -30 10 35 330 35", "POLYGON 5 -30 35 -30 35 35 5 35")
                .map(Region::fromPos)
                .toList()));
    REGIONS.add(
        Region.intersection(
            Stream.of("POLYGON 300 -9 30 -9 30 20 300 20", "POLYGON 345 -60 22 -60 22 30 345 30")
                .map(Region::fromPos)
                .toList()));
  }

  private static final List<BitSet> INSIDE =
      REGIONS.stream().map(RegionMeasuresTest::inside).toList();

  private static BitSet inside(Region region) {
    Shape shape = Shape.of(region);
    BitSet inside = new BitSet();
    IntStream.range(0, POINTS).filter(i -> shape.overlaps(PROBES.get(i))).forEach(inside::set);
    return inside;
  }

  @Test
  void areaIsTheShareOfPointsInside() {
    for (int i = 0; i < REGIONS.size(); i++) {
      assertThat(RegionMeasures.area(REGIONS.get(i)).orElseThrow())
          .as("%s", REGIONS.get(i))
          .isCloseTo(41_253.0 * INSIDE.get(i).cardinality() / POINTS, within(15.0));
    }
  }

  @Test
  void centroidIsTheMeanOfPointsInsideAndCentreIsInside() {
    for (int i = 0; i < REGIONS.size(); i++) {
      Region region = REGIONS.get(i);
      S2Point mean =
          INSIDE.get(i).stream()
              .mapToObj(SKY::get)
              .map(Vectors::of)
              .reduce((a, b) -> a.add(b))
              .orElseThrow();
      assertThat(
              Math.toDegrees(mean.angle(Vectors.of(RegionMeasures.centroid(region).orElseThrow()))))
          .as("%s", region)
          .isLessThan(0.5);
      assertThat(
              Shape.of(region)
                  .overlaps(
                      Shape.of(Region.circle(RegionMeasures.center(region).orElseThrow(), 0))))
          .isTrue();
    }
  }

  @Test
  void regionIsWithinAnotherIfAllItsPointsAre() {
    for (int outer = 0; outer < REGIONS.size(); outer++) {
      for (int inner = 0; inner < REGIONS.size(); inner++) {
        assertThat(Containment.within(REGIONS.get(outer)).test(REGIONS.get(inner)))
            .as("%s in %s", REGIONS.get(inner), REGIONS.get(outer))
            .isEqualTo(INSIDE.get(inner).stream().allMatch(INSIDE.get(outer)::get));
      }
    }
  }

  @Test
  void polygonThatSharesEdgesIsWithin() {
    assertThat(
            Containment.within(Region.fromPos("POLYGON 0 0 1 0 1 1 0 1"))
                .test(Region.fromPos("POLYGON 0 0 1 0 0 1")))
        .isTrue();
  }
}
