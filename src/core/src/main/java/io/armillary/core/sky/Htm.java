package io.armillary.core.sky;

import com.google.common.collect.Range;
import com.google.common.geometry.S2Point;
import io.armillary.api.value.SkyPoint;
import java.util.ArrayList;
import java.util.List;

/** The Hierarchical Triangular Mesh: an octahedron whose faces split in four at each level. */
final class Htm extends Pixelization {
  private static final int FIRST_ROOT = 8;
  private static final List<Pixel> ROOTS = octahedron();
  private static final List<PixelTree> TREES = ROOTS.stream().map(PixelTree::new).toList();

  Htm(int level) {
    super(level);
  }

  @Override
  public Range<Long> ids() {
    return Range.closedOpen(8L << (2 * level()), 16L << (2 * level()));
  }

  @Override
  public long pixel(SkyPoint point) {
    int quadrant =
        point.y() > 0 ? (point.x() > 0 ? 0 : 1) : point.x() < 0 ? 2 : point.y() == 0 ? 0 : 3;
    Pixel cell = ROOTS.get(point.z() < 0 ? quadrant : 7 - quadrant);
    while (cell.level() < level()) {
      cell = childHolding(cell, Vectors.of(point));
    }
    return cell.id();
  }

  @Override
  List<PixelTree> trees() {
    return TREES;
  }

  @Override
  Pixel child(Pixel parent, int index) {
    List<SkyPoint> v = parent.corners();
    List<SkyPoint> corners =
        index == 3
            ? List.of(middle(v, 1), middle(v, 2), middle(v, 0))
            : List.of(v.get(index), middle(v, index), middle(v, (index + 2) % 3));
    return new Pixel(4 * parent.id() + index, parent.level() + 1, corners);
  }

  @Override
  Pixel cell(long id) {
    Pixel cell = ROOTS.get((int) (id >> (2 * level())) - FIRST_ROOT);
    for (int below = level() - 1; below >= 0; below--) {
      cell = child(cell, (int) (id >> (2 * below)) & 3);
    }
    return cell;
  }

  private Pixel childHolding(Pixel parent, S2Point point) {
    for (int index = 0; index < 3; index++) {
      Pixel corner = child(parent, index);
      if (Vectors.turn(
              point, Vectors.of(corner.corners().get(1)), Vectors.of(corner.corners().get(2)))
          >= 0) {
        return corner;
      }
    }
    return child(parent, 3);
  }

  private static SkyPoint middle(List<SkyPoint> triangle, int edge) {
    SkyPoint a = triangle.get(edge);
    SkyPoint b = triangle.get((edge + 1) % 3);
    return SkyPoint.along(a.x() + b.x(), a.y() + b.y(), a.z() + b.z());
  }

  private static List<Pixel> octahedron() {
    SkyPoint x = new SkyPoint(1, 0, 0);
    SkyPoint y = new SkyPoint(0, 1, 0);
    SkyPoint north = new SkyPoint(0, 0, 1);
    List<SkyPoint> equator = List.of(x, y, opposite(x), opposite(y), x);
    List<Pixel> faces = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      faces.add(
          new Pixel(
              FIRST_ROOT + i, 0, List.of(equator.get(i), opposite(north), equator.get(i + 1))));
    }
    for (int i = 0; i < 4; i++) {
      faces.add(
          new Pixel(FIRST_ROOT + 4 + i, 0, List.of(equator.get(4 - i), north, equator.get(3 - i))));
    }
    return List.copyOf(faces);
  }

  private static SkyPoint opposite(SkyPoint p) {
    return new SkyPoint(-p.x(), -p.y(), -p.z());
  }
}
