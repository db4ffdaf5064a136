package io.armillary.core.sky;

import com.google.common.geometry.S2LatLng;
import com.google.common.geometry.S2Point;
import com.google.common.geometry.S2Predicates;
import io.armillary.api.value.SkyPoint;

/** Unit vectors and their coordinates, in radians. */
final class Vectors {
  private Vectors() {}

  static S2Point of(SkyPoint point) {
    return new S2Point(point.x(), point.y(), point.z());
  }

  static S2Point at(double longitude, double latitude) {
    return S2LatLng.fromRadians(latitude, longitude).toPoint();
  }

  static double latitude(S2Point p) {
    return Math.atan2(p.getZ(), Math.hypot(p.getX(), p.getY()));
  }

  static double longitude(S2Point p) {
    return Math.atan2(p.getY(), p.getX());
  }

  /** Returns 1 if the points turn left, -1 if right, and 0 only if they are exactly in line. */
  static int turn(S2Point a, S2Point b, S2Point c) {
    return S2Predicates.Sign.sign(a, b, c, false);
  }
}
