package io.armillary.store.engine;

import com.google.common.geometry.S2;
import com.google.common.geometry.S2Point;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded regions of every shape and size, crowded where geometry goes wrong. */
final class RandomSky {
  private static final double[][] HARD = {
    {0, 0},
    {0, 90},
    {0, -90},
    {180, 0},
    {90, 0},
    {270, 0},
    {359.99, 45},
    {45, 35.2644},
    {225, -35.2644},
    {180, 89}
  };

  private final Random random;

  RandomSky(long seed) {
    random = new Random(seed);
  }

  Random random() {
    return random;
  }

  SkyPoint point(double scatter) {
    if (random.nextInt(4) == 0) {
      return SkyPoint.along(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
    }
    double[] place = HARD[random.nextInt(HARD.length)];
    return moved(
        SkyPoint.of(place[0], place[1]),
        random.nextDouble(360),
        random.nextInt(5) == 0 ? 0 : random.nextDouble(scatter));
  }

  Region region() {
    double size =
        random.nextInt(12) == 0
            ? random.nextDouble(60, 89.5)
            : Math.pow(10, random.nextDouble(-5.5, 1.6));
    SkyPoint center = point(2 * size);
    return switch (random.nextInt(6)) {
      case 0 -> Region.circle(center, random.nextInt(8) == 0 ? 180 - size : size);
      case 1 ->
          Region.box(
              center.ra() - 2 * size,
              center.ra() + 2 * size,
              Math.max(-90, center.dec() - size),
              Math.min(90, center.dec() + size));
      // Squares of one grid, which share edges and corners exactly.
      case 2 -> square(random.nextInt(-2, 2), random.nextInt(-2, 2));
      default -> polygon(center, size);
    };
  }

  Region polygon(SkyPoint center, double size) {
    int corners = random.nextInt(3, 7);
    double start = random.nextDouble(360);
    return Region.polygon(
        IntStream.range(0, corners)
            .mapToObj(
                i -> moved(center, start + 360.0 * (i + random.nextDouble(0.4)) / corners, size))
            .toList());
  }

  static Region square(double ra, double dec) {
    return Region.polygon(
        List.of(
            SkyPoint.of(ra, dec),
            SkyPoint.of(ra + 1, dec),
            SkyPoint.of(ra + 1, dec + 1),
            SkyPoint.of(ra, dec + 1)));
  }

  private static SkyPoint moved(SkyPoint from, double bearing, double degrees) {
    S2Point center = new S2Point(from.x(), from.y(), from.z());
    S2Point side = S2.ortho(center);
    S2Point way =
        side.mul(Math.cos(Math.toRadians(bearing)))
            .add(center.crossProd(side).mul(Math.sin(Math.toRadians(bearing))));
    S2Point there =
        center
            .mul(Math.cos(Math.toRadians(degrees)))
            .add(way.mul(Math.sin(Math.toRadians(degrees))));
    return SkyPoint.along(there.getX(), there.getY(), there.getZ());
  }
}
