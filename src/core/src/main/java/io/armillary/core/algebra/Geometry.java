package io.armillary.core.algebra;

import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.algebra.Computations.Strict;
import io.armillary.core.region.StcS;
import io.armillary.core.sky.Containment;
import io.armillary.core.sky.RegionMeasures;
import io.armillary.core.sky.Shape;
import io.armillary.core.sky.SimplePolygon;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The routines on shapes. They throw {@link IllegalArgumentException} for numbers that make none.
 */
final class Geometry {
  /** More degrees than any rounding of a distance. */
  private static final double SLACK = 1e-5;

  private Geometry() {}

  static Strict of(Scalar.Invocation call) {
    List<Scalar> operands = call.operands();
    return switch (call.routine()) {
      case FIGURE -> v -> Arrays.stream(v).mapToDouble(Double.class::cast).toArray();
      case BOX ->
          v ->
              SimplePolygon.outline(
                  StcS.box((Double) v[0], (Double) v[1], (Double) v[2], (Double) v[3]));
      case COORDINATE -> v -> coordinate((double[]) v[0], ((Long) v[1]).intValue());
      case TO_REGION ->
          v ->
              v[0] instanceof String text
                  ? region(text)
                  : region((double[]) v[0], operands.get(0).type());
      // The database takes NaN for the greatest number.
      case SURROUNDINGS ->
          v ->
              Region.circle(
                  point(v), (Double) v[2] < 179 ? Math.max(0, (Double) v[2]) + SLACK : 180);
      case CENTER_RA -> v -> RegionMeasures.center((Region) v[0]).map(SkyPoint::ra).orElse(null);
      case CENTER_DEC -> v -> RegionMeasures.center((Region) v[0]).map(SkyPoint::dec).orElse(null);
      case CENTROID ->
          v ->
              RegionMeasures.centroid((Region) v[0])
                  .map(at -> new double[] {at.ra(), at.dec()})
                  .orElse(null);
      case AREA -> v -> RegionMeasures.area((Region) v[0]).orElse(null);
      case DIAMETER -> v -> RegionMeasures.diameter((Region) v[0]);
      case OVERLAPS -> againstSecond(operands.get(1), Geometry::overlapping);
      case WITHIN -> againstSecond(operands.get(1), Containment::within);
      default -> v -> distance((Double) v[0], (Double) v[1], (Double) v[2], (Double) v[3]);
    };
  }

  private static Predicate<Region> overlapping(Region region) {
    Shape shape = Shape.of(region);
    return other -> shape.overlaps(Shape.of(other));
  }

  /** Prepares a fixed region once. */
  private static Strict againstSecond(Scalar second, Function<Region, Predicate<Region>> prepare) {
    if (second instanceof Scalar.Fixed literal && literal.value() instanceof Region fixed) {
      Predicate<Region> test = prepare.apply(fixed);
      return v -> test.test((Region) v[0]);
    }
    return v -> prepare.apply((Region) v[1]).test((Region) v[0]);
  }

  private static @Nullable Double coordinate(double[] figure, int index) {
    return index < figure.length ? figure[index] : null;
  }

  private static SkyPoint point(Object[] coordinates) {
    return SkyPoint.of((Double) coordinates[0], (Double) coordinates[1]);
  }

  private static Region region(String text) {
    return StcS.isStcS(text) ? StcS.parse(text) : Region.fromPos(text);
  }

  private static Region region(double[] numbers, ScalarType type) {
    if (type == ScalarType.POLYGON
        ? numbers.length % 2 != 0
        : numbers.length != (type == ScalarType.POINT ? 2 : 3)) {
      throw new IllegalArgumentException(numbers.length + " numbers are not " + type);
    }
    return type == ScalarType.POLYGON
        ? SimplePolygon.region(
            IntStream.range(0, numbers.length / 2)
                .mapToObj(i -> SkyPoint.of(numbers[2 * i], numbers[2 * i + 1]))
                .toList())
        : Region.circle(
            SkyPoint.of(numbers[0], numbers[1]), type == ScalarType.POINT ? 0 : numbers[2]);
  }

  /** Vincenty's formula, which is accurate at every distance. */
  private static @Nullable Double distance(double ra1, double dec1, double ra2, double dec2) {
    if (!(Math.abs(dec1) <= 90 && Math.abs(dec2) <= 90 && Double.isFinite(ra2 - ra1))) {
      return null;
    }
    double sin1 = Math.sin(Math.toRadians(dec1));
    double cos1 = Math.cos(Math.toRadians(dec1));
    double sin2 = Math.sin(Math.toRadians(dec2));
    double cos2 = Math.cos(Math.toRadians(dec2));
    double cosApart = Math.cos(Math.toRadians(ra2 - ra1));
    double east = cos2 * Math.sin(Math.toRadians(ra2 - ra1));
    double north = cos1 * sin2 - sin1 * cos2 * cosApart;
    return Math.toDegrees(
        Math.atan2(Math.sqrt(east * east + north * north), sin1 * sin2 + cos1 * cos2 * cosApart));
  }
}
