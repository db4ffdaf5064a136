package io.armillary.core.sky;

import com.google.common.collect.Range;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.List;
import java.util.stream.IntStream;

/** Nested HEALPix: twelve faces of equal area, each a square grid numbered along a Z curve. */
final class Healpix extends Pixelization {
  static final int FACES = 12;
  private static final List<PixelTree> TREES =
      IntStream.range(0, FACES).mapToObj(face -> new PixelTree(cellAt(face, 0))).toList();

  /** A point by its height above the equator, its distance from the axis, and its longitude. */
  record Place(double z, double radius, double longitude) {}

  Healpix(int level) {
    super(level);
  }

  @Override
  public Range<Long> ids() {
    return Range.closedOpen(0L, (long) FACES << (2 * level()));
  }

  @Override
  public long pixel(SkyPoint point) {
    long side = 1L << level();
    // Rounding to the precision of degrees keeps a point that is typed on a boundary on it.
    double quarters = (Math.rint(point.ra() * 1e12) / 90e12) % 4;
    double height = Math.abs(point.z());
    if (height <= 2.0 / 3) {
      double along = side * (0.5 + quarters);
      double across = side * (point.z() * 0.75);
      long rising = (long) (along - across);
      long falling = (long) (along + across);
      int a = (int) (rising >> level());
      int b = (int) (falling >> level());
      return id(
          a == b ? (a | 4) : a < b ? a : b + 8,
          falling & (side - 1),
          side - 1 - (rising & (side - 1)));
    }
    int column = (int) quarters;
    double fromPole = side * Math.hypot(point.x(), point.y()) / Math.sqrt((1 + height) / 3);
    long east = Math.min(side - 1, (long) ((quarters - column) * fromPole));
    long west = Math.min(side - 1, (long) ((1 - (quarters - column)) * fromPole));
    return point.z() > 0
        ? id(column, side - 1 - west, side - 1 - east)
        : id(column + 8, east, west);
  }

  @Override
  List<PixelTree> trees() {
    return TREES;
  }

  @Override
  Pixel child(Pixel parent, int index) {
    return cellAt(4 * parent.id() + index, parent.level() + 1);
  }

  @Override
  Pixel cell(long id) {
    return cellAt(id, level());
  }

  @Override
  public Region butlerRegion(long id) {
    return HealpixOutline.of(
        (int) (id >> (2 * level())),
        coordinate(id, level(), 0),
        coordinate(id, level(), 1),
        1.0 / (1L << level()));
  }

  private long id(int face, long x, long y) {
    long id = face;
    for (int bit = level() - 1; bit >= 0; bit--) {
      id = (id << 2) | (((y >> bit) & 1) << 1) | ((x >> bit) & 1);
    }
    return id;
  }

  private static Pixel cellAt(long id, int level) {
    double x = coordinate(id, level, 0);
    double y = coordinate(id, level, 1);
    int face = (int) (id >> (2 * level));
    double step = 1.0 / (1L << level);
    return new Pixel(
        id,
        level,
        List.of(
            point(face, x + step, y + step),
            point(face, x, y + step),
            point(face, x, y),
            point(face, x + step, y)));
  }

  /** Returns where a pixel's south corner is on its face: x for axis 0, and y for axis 1. */
  private static double coordinate(long id, int level, int axis) {
    double value = 0;
    for (int bit = 0; bit < level; bit++) {
      value = (value + ((id >> (2 * bit + axis)) & 1)) / 2;
    }
    return value;
  }

  /** Returns the point at (x, y) of a face, each from 0 at its south corner to 1. */
  static SkyPoint point(int face, double x, double y) {
    Place place = place(face, x, y);
    return SkyPoint.along(
        place.radius() * StrictMath.cos(place.longitude()),
        place.radius() * StrictMath.sin(place.longitude()),
        place.z());
  }

  static Place place(int face, double x, double y) {
    int row = face / 4;
    double ring = 2 + row - x - y;
    double ringScale = Math.min(1, Math.min(ring, 4 - ring));
    double depthBelowPole = ringScale * ringScale / 3;
    double z = ringScale < 1 ? Math.copySign(1 - depthBelowPole, 2 - ring) : (2 - ring) * 2 / 3;
    double radius =
        Math.sqrt(ringScale < 1 ? depthBelowPole * (2 - depthBelowPole) : (1 - z) * (1 + z));
    double eighths = (2 * (face % 4) + (row == 1 ? 0 : 1)) * ringScale + x - y;
    double longitude =
        ringScale == 0
            ? 0
            : Math.PI / 4 * (eighths < 0 ? eighths + 8 : eighths) / ringScale % (2 * Math.PI);
    return new Place(z, radius, longitude);
  }
}
