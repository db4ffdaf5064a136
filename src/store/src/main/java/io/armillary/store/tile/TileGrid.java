package io.armillary.store.tile;

import com.google.common.geometry.S2Point;
import io.armillary.core.sky.Cap;
import java.util.function.LongConsumer;

/**
 * Cuts the sky into tiles by cubes in space, so that a search needs no trigonometry and the poles
 * are no special case. Each level halves the side of the one before. A region belongs to the cube
 * that holds its centre, on a level whose side is at least four times the region's radius.
 */
final class TileGrid {
  static final int FINEST = 10;

  /** Covers the rounding of centres to floats. */
  private static final double SLACK = 1e-6;

  private static final int BITS = 11;

  /**
   * Spreads the ids, whose hash codes would otherwise collide. The two are each other's inverse.
   */
  private static final long SCRAMBLE = 0x9E3779B97F4A7C15L;

  private static final long UNSCRAMBLE = 0xF1DE83E19937733DL;

  private TileGrid() {}

  static double side(int level) {
    return 4.0 / (1 << level);
  }

  /** Returns the greatest chord of a region on some level above 0. */
  static double reach(int level) {
    return side(level) / 4;
  }

  /** Returns the finest level, up to some limit, for a region of a chord. */
  static int levelFor(double chord, int finest) {
    int level = finest;
    while (level > 0 && chord > reach(level)) {
      level--;
    }
    return level;
  }

  static long tileOf(S2Point point, int level) {
    return id(
        level, index(point.getX(), level), index(point.getY(), level), index(point.getZ(), level));
  }

  static int level(long tile) {
    return part(tile, 3);
  }

  /** Returns how many cubes {@link #forEachNear} looks at. */
  static double cubesNear(double distance, int level) {
    return Math.pow(Math.min(2, 2 * distance) / side(level) + 1, 3);
  }

  /** Passes on each tile of a level that has sky within a distance of a point, and maybe more. */
  static void forEachNear(S2Point point, double distance, int level, LongConsumer action) {
    double far = distance + SLACK;
    int lastX = index(point.getX() + far, level);
    int lastY = index(point.getY() + far, level);
    int lastZ = index(point.getZ() + far, level);
    for (int x = index(point.getX() - far, level); x <= lastX; x++) {
      for (int y = index(point.getY() - far, level); y <= lastY; y++) {
        for (int z = index(point.getZ() - far, level); z <= lastZ; z++) {
          if (isNear(point, far, level, x, y, z) && holdsSky(level, x, y, z)) {
            action.accept(id(level, x, y, z));
          }
        }
      }
    }
  }

  static boolean isNear(long tile, S2Point point, double distance) {
    return isNear(
        point, distance + SLACK, level(tile), part(tile, 2), part(tile, 1), part(tile, 0));
  }

  /** Returns a cap that holds every region of a tile. */
  static Cap capOf(long tile) {
    int level = level(tile);
    double side = side(level);
    S2Point middle =
        new S2Point(
            low(part(tile, 2), level) + side / 2,
            low(part(tile, 1), level) + side / 2,
            low(part(tile, 0), level) + side / 2);
    double norm = middle.norm();
    if (level < 3) {
      return Cap.WHOLE_SKY;
    }
    // The ball around the cube cuts this cap from the sphere.
    double squaredChord = (0.75 * side * side - (1 - norm) * (1 - norm)) / norm;
    return new Cap(
        S2Point.normalize(middle),
        Math.sqrt(Math.max(0, squaredChord)) + reach(level) + 10 * Math.sqrt(SLACK) * side);
  }

  private static boolean isNear(S2Point point, double distance, int level, int x, int y, int z) {
    return squaredGap(point.getX(), x, level)
            + squaredGap(point.getY(), y, level)
            + squaredGap(point.getZ(), z, level)
        <= distance * distance;
  }

  private static boolean holdsSky(int level, int x, int y, int z) {
    return squaredGap(0, x, level) + squaredGap(0, y, level) + squaredGap(0, z, level) <= 1 + SLACK
        && squaredSpan(x, level) + squaredSpan(y, level) + squaredSpan(z, level) >= 1 - SLACK;
  }

  /** Returns the squared distance from a coordinate to the nearest point of a slab. */
  private static double squaredGap(double coordinate, int index, int level) {
    double past = coordinate - low(index, level);
    double gap = past < 0 ? past : past > side(level) ? past - side(level) : 0;
    return gap * gap;
  }

  /** Returns the squared distance from 0 to the farthest point of a slab. */
  private static double squaredSpan(int index, int level) {
    double low = low(index, level);
    double span = low < 0 ? -low : low + side(level);
    return level == 0 ? 4 : span * span;
  }

  private static double low(int index, int level) {
    return index * side(level) - 2;
  }

  private static int index(double coordinate, int level) {
    double held = coordinate < -1 ? -1 : coordinate > 1 ? 1 : coordinate;
    return (int) ((held + 2) * (1 << level) / 4);
  }

  private static long id(int level, int x, int y, int z) {
    return (((((long) level << BITS | x) << BITS) | y) << BITS | z) * SCRAMBLE;
  }

  private static int part(long tile, int place) {
    return (int) ((tile * UNSCRAMBLE) >>> (BITS * place)) & ((1 << BITS) - 1);
  }
}
