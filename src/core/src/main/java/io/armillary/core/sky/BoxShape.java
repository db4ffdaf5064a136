package io.armillary.core.sky;

import com.google.common.geometry.S2Point;
import io.armillary.api.value.Region;
import java.util.ArrayList;
import java.util.List;

/** A range of longitude and latitude. Its north and south edges are not great circles. */
final class BoxShape extends Shape {
  private static final double TURN = 2 * Math.PI;
  private static final double POLE = Math.PI / 2;

  /** Keeps a point that was placed on an edge inside, through the rounding of its angles. */
  private static final double ROUNDING = 2e-15;

  private final double west;
  private final double width;
  private final double south;
  private final double north;
  private final Cap cap;

  BoxShape(Region.Box box) {
    west = box.west();
    width = box.east() >= west ? box.east() - west : box.east() - west + TURN;
    south = box.south();
    north = box.north();
    Cap polar =
        north + south > 0
            ? Cap.around(S2Point.Z_POS, 2 * Math.sin((POLE - south) / 2))
            : Cap.around(S2Point.Z_NEG, 2 * Math.sin((POLE + north) / 2));
    S2Point middle = Vectors.at(west + width / 2, (north + south) / 2);
    Cap cornered =
        Cap.around(
            middle,
            Math.max(
                middle.getDistance(Vectors.at(west, south)),
                middle.getDistance(Vectors.at(west, north))));
    cap = width <= Math.PI && cornered.chord() < polar.chord() ? cornered : polar;
  }

  @Override
  public Cap cap() {
    return cap;
  }

  @Override
  boolean meets(DiscShape disc) {
    S2Point center = disc.center();
    double latitude = Vectors.latitude(center);
    double distance =
        spans(Vectors.longitude(center))
            ? Math.max(south - latitude, latitude - north)
            : Math.min(distanceToEdge(center, west), distanceToEdge(center, west + width));
    return distance <= disc.radius() + ROUNDING;
  }

  @Override
  boolean meets(BoxShape other) {
    boolean sharePole =
        Math.min(north, other.north) == POLE || Math.max(south, other.south) == -POLE;
    return reaches(other.south, other.north)
        && (sharePole || spans(other.west) || other.spans(west));
  }

  /**
   * Cuts the polygon to each narrow wedge of longitude. What is left is connected, so it meets the
   * box if its range of latitude does.
   */
  @Override
  boolean meets(ConvexShape polygon) {
    boolean holdsNorth = polygon.contains(S2Point.Z_POS);
    boolean holdsSouth = polygon.contains(S2Point.Z_NEG);
    if ((holdsNorth && north == POLE) || (holdsSouth && south == -POLE)) {
      return true;
    }
    int wedges = 1 + (int) (width / POLE);
    for (int i = 0; i < wedges; i++) {
      double from = west + width * i / wedges;
      double to = west + width * (i + 1) / wedges;
      List<S2Point> part = polygon.vertices();
      for (double inwards : new double[] {from + POLE, to - POLE, (from + to) / 2}) {
        part = clip(part, Vectors.at(inwards, 0));
      }
      if (!part.isEmpty()
          && reaches(
              holdsSouth ? -POLE : -highest(part, -1), holdsNorth ? POLE : highest(part, 1))) {
        return true;
      }
    }
    return false;
  }

  @Override
  double area() {
    return width * (Math.sin(north) - Math.sin(south));
  }

  Contour contour() {
    List<Contour.Border> borders = new ArrayList<>();
    for (double latitude : new double[] {south, north}) {
      double radius = POLE - Math.abs(latitude);
      S2Point pole = latitude < 0 ? S2Point.Z_NEG : S2Point.Z_POS;
      borders.add(Contour.Border.around(new Conic(pole, S2Point.X_POS, radius, radius), cap));
      // Each meridian is in two halves, since it may reach from pole to pole.
      for (double longitude : new double[] {west, west + width}) {
        Arc half =
            Arc.between(
                Vectors.at(longitude, latitude), Vectors.at(longitude, (south + north) / 2));
        borders.add(
            new Contour.Border(
                Conic.greatCircle(Vectors.at(longitude + POLE, 0)), List.of(half), cap));
      }
    }
    return new Contour(
        point -> meets(new DiscShape(point, Contour.TOLERANCE * Contour.TOLERANCE)), borders);
  }

  private boolean reaches(double low, double high) {
    return low <= north + ROUNDING && high >= south - ROUNDING;
  }

  private boolean spans(double longitude) {
    double past = longitude - west - TURN * Math.floor((longitude - west) / TURN);
    return past <= width + ROUNDING || past >= TURN - ROUNDING;
  }

  private double distanceToEdge(S2Point point, double longitude) {
    double nearest = Math.atan2(point.getZ(), point.dotProd(Vectors.at(longitude, 0)));
    if (south <= nearest && nearest <= north) {
      return point.angle(Vectors.at(longitude, nearest));
    }
    return Math.min(
        point.angle(Vectors.at(longitude, south)), point.angle(Vectors.at(longitude, north)));
  }

  private static List<S2Point> clip(List<S2Point> polygon, S2Point inwards) {
    List<S2Point> kept = new ArrayList<>();
    for (int i = 0; i < polygon.size(); i++) {
      S2Point a = polygon.get(i);
      S2Point b = polygon.get((i + 1) % polygon.size());
      double depthA = a.dotProd(inwards) + ROUNDING;
      double depthB = b.dotProd(inwards) + ROUNDING;
      if (depthA >= 0) {
        kept.add(a);
      }
      if ((depthA >= 0) != (depthB >= 0)) {
        kept.add(
            S2Point.normalize(
                S2Point.add(S2Point.mul(a, Math.abs(depthB)), S2Point.mul(b, Math.abs(depthA)))));
      }
    }
    return kept;
  }

  /** Returns how far the outline gets towards a pole: north for {@code up} 1, south for -1. */
  private static double highest(List<S2Point> outline, int up) {
    double highest = -POLE;
    for (int i = 0; i < outline.size(); i++) {
      S2Point a = outline.get(i);
      S2Point b = outline.get((i + 1) % outline.size());
      highest = Math.max(highest, up * Vectors.latitude(a));
      S2Point normal = S2Point.crossProd(S2Point.add(a, b), S2Point.sub(b, a));
      if (up * S2Point.crossProd(normal, a).getZ() > 0
          && up * S2Point.crossProd(normal, b).getZ() < 0) {
        highest = Math.max(highest, POLE - Math.abs(Vectors.latitude(normal)));
      }
    }
    return highest;
  }
}
