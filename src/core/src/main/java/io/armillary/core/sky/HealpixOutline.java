package io.armillary.core.sky;

import static io.armillary.core.sky.RoundedTrigonometry.cos;
import static io.armillary.core.sky.RoundedTrigonometry.sin;

import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.ArrayList;
import java.util.List;

/**
 * The polygon that the Butler's client takes for a HEALPix pixel: the hull of four points along
 * each curved edge.
 *
 * <p>The client compares polygons bit by bit. So each point takes the route that it does there,
 * through its colatitude and through degrees, and is rounded at the same steps.
 */
final class HealpixOutline {
  private static final int STEPS = 4;

  /** Nearer to a pole than this, the height alone gives too few digits of the colatitude. */
  private static final double POLAR_HEIGHT = 0.99;

  private static final double DEGREES = 180 / Math.PI;
  private static final double RADIANS = Math.PI / 180;

  private HealpixOutline() {}

  /** Returns the polygon of the square of a face that has (x, y) as its south corner. */
  static Region of(int face, double x, double y, double side) {
    List<SkyPoint> points = new ArrayList<>();
    for (int i = 0; i < 4 * STEPS; i++) {
      double along = side * (i % STEPS) / STEPS;
      points.add(
          point(
              switch (i / STEPS) {
                case 0 -> Healpix.place(face, x + side - along, y + side);
                case 1 -> Healpix.place(face, x, y + side - along);
                case 2 -> Healpix.place(face, x + along, y);
                default -> Healpix.place(face, x + side, y + along);
              }));
    }
    return Region.polygon(points);
  }

  private static SkyPoint point(Healpix.Place place) {
    double colatitude =
        Math.abs(place.z()) > POLAR_HEIGHT
            ? RoundedTrigonometry.atan2(place.radius(), place.z())
            : RoundedTrigonometry.acos(place.z());
    double dec = (Math.PI / 2 - colatitude) * DEGREES;
    double ra = place.longitude() * DEGREES % 360;
    double theta = Math.PI / 2 - dec * RADIANS;
    double phi = ra * RADIANS;
    double radius = sin(theta);
    return SkyPoint.along(radius * cos(phi), radius * sin(phi), cos(theta));
  }
}
