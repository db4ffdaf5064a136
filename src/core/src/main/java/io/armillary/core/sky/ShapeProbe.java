package io.armillary.core.sky;

import static java.util.Objects.requireNonNull;

import com.google.common.geometry.S2Point;
import org.jspecify.annotations.Nullable;

/**
 * One shape, to be tested against {@link PackedShapes}. It gives the same answers as {@link
 * Shape#overlaps}: plain arithmetic settles the cases that are clear of every rounding error, and
 * the rest go to that method. It can be aimed again, so a join makes no object for each row.
 */
public final class ShapeProbe {
  /** Bounds the rounding error of a point's product with an edge's normal. */
  private static final double ROUNDING = 4e-15;

  /** Covers vectors that are not quite of unit length. */
  private static final double SLACK = 1e-8;

  /** Two shapes this small whose caps meet lie in one hemisphere, where the plane's rules hold. */
  private static final double SMALL_CHORD = 0.4;

  private enum Verdict {
    OVERLAP,
    APART,
    UNCLEAR
  }

  private double x;
  private double y;
  private double z;
  private double chord;

  /** For a small disc: its exact chord, and the sine of its radius. The first is otherwise NaN. */
  private double discChord = Double.NaN;

  private double discSine;

  /** For a small polygon: how many numbers its corners have. It is otherwise 0. */
  private int length;

  private double[] corners = new double[12];
  private double[] normals = new double[12];

  private @Nullable Shape shape;
  private @Nullable PackedShapes source;
  private int sourceIndex;

  public static ShapeProbe of(Shape shape) {
    ShapeProbe probe = new ShapeProbe();
    probe.aimAt(shape);
    return probe;
  }

  public void aimAt(Shape target) {
    Cap cap = target.cap();
    setCap(cap.center().getX(), cap.center().getY(), cap.center().getZ(), cap.chord());
    shape = target;
    if (chord < SMALL_CHORD && target instanceof DiscShape disc) {
      discChord = Math.sqrt(disc.squaredChord());
      discSine = discChord * Math.sqrt(1 - disc.squaredChord() / 4);
    } else if (chord < SMALL_CHORD && target instanceof ConvexShape polygon) {
      double[] flat = polygon.flatVertices();
      setCorners(flat, 0, flat.length);
    }
  }

  public void aimAt(PackedShapes shapes, int index) {
    if (shapes.starts[index] == shapes.starts[index + 1]) {
      aimAt(Shape.of(shapes.region(index)));
      return;
    }
    float[] caps = shapes.caps;
    setCap(caps[4 * index], caps[4 * index + 1], caps[4 * index + 2], caps[4 * index + 3]);
    shape = null;
    source = shapes;
    sourceIndex = index;
    if (chord < SMALL_CHORD) {
      setCorners(shapes.vertices, shapes.starts[index], shapes.starts[index + 1]);
    }
  }

  /** Returns a cap that holds the shape. */
  public Cap cap() {
    return new Cap(new S2Point(x, y, z), chord);
  }

  /** Returns the first index from {@code from} whose cap meets this one's, or else {@code to}. */
  public int nextNear(PackedShapes shapes, int from, int to) {
    float[] caps = shapes.caps;
    for (int i = from; i < to; i++) {
      double dx = caps[4 * i] - x;
      double dy = caps[4 * i + 1] - y;
      double dz = caps[4 * i + 2] - z;
      double reach = caps[4 * i + 3] + chord;
      if (dx * dx + dy * dy + dz * dz <= reach * reach) {
        return i;
      }
    }
    return to;
  }

  /** Returns whether this overlaps a region that {@link #nextNear} has found. */
  public boolean overlapsNear(PackedShapes shapes, int index) {
    int from = shapes.starts[index];
    int to = shapes.starts[index + 1];
    Verdict verdict = Verdict.UNCLEAR;
    if (from < to && shapes.caps[4 * index + 3] < SMALL_CHORD) {
      if (length > 0) {
        verdict = polygonAgainst(shapes.vertices, from, to);
      } else if (discChord >= 0) {
        verdict = discAgainst(shapes.vertices, from, to);
      }
    }
    if (verdict == Verdict.UNCLEAR && shape != null && !shape.isNear(shapes.cap(index))) {
      return false;
    }
    return verdict == Verdict.UNCLEAR
        ? shape().overlaps(Shape.of(shapes.region(index)))
        : verdict == Verdict.OVERLAP;
  }

  public boolean overlaps(PackedShapes shapes, int index) {
    return nextNear(shapes, index, index + 1) == index && overlapsNear(shapes, index);
  }

  private Shape shape() {
    if (shape == null) {
      shape = Shape.of(requireNonNull(source).region(sourceIndex));
    }
    return shape;
  }

  private void setCap(double centerX, double centerY, double centerZ, double capChord) {
    x = centerX;
    y = centerY;
    z = centerZ;
    chord = capChord;
    discChord = Double.NaN;
    length = 0;
  }

  private void setCorners(double[] v, int from, int to) {
    length = to - from;
    if (length > corners.length) {
      corners = new double[length];
      normals = new double[length];
    }
    System.arraycopy(v, from, corners, 0, length);
    for (int b = from, a = to - 3; b < to; a = b, b += 3) {
      normals[b - from] = v[a + 1] * v[b + 2] - v[a + 2] * v[b + 1];
      normals[b - from + 1] = v[a + 2] * v[b] - v[a] * v[b + 2];
      normals[b - from + 2] = v[a] * v[b + 1] - v[a + 1] * v[b];
    }
  }

  /** Two convex polygons are apart exactly when an edge of one has all of the other outside it. */
  private Verdict polygonAgainst(double[] v, int from, int to) {
    for (int edge = 0; edge < length; edge += 3) {
      double deepest = deepest(normals[edge], normals[edge + 1], normals[edge + 2], v, from, to);
      if (deepest <= ROUNDING) {
        return deepest < -ROUNDING ? Verdict.APART : Verdict.UNCLEAR;
      }
    }
    for (int b = from, a = to - 3; b < to; a = b, b += 3) {
      double deepest =
          deepest(
              v[a + 1] * v[b + 2] - v[a + 2] * v[b + 1],
              v[a + 2] * v[b] - v[a] * v[b + 2],
              v[a] * v[b + 1] - v[a + 1] * v[b],
              corners,
              0,
              length);
      if (deepest <= ROUNDING) {
        return deepest < -ROUNDING ? Verdict.APART : Verdict.UNCLEAR;
      }
    }
    return Verdict.OVERLAP;
  }

  /**
   * Returns the greatest product of a normal with some points, or the first that is clearly over 0.
   */
  private static double deepest(double nx, double ny, double nz, double[] v, int from, int to) {
    double deepest = Double.NEGATIVE_INFINITY;
    for (int i = from; i < to; i += 3) {
      double product = nx * v[i] + ny * v[i + 1] + nz * v[i + 2];
      if (product > ROUNDING) {
        return product;
      }
      deepest = product > deepest ? product : deepest;
    }
    return deepest;
  }

  /** A disc meets a polygon if it holds a corner, cuts an edge between its ends, or lies inside. */
  private Verdict discAgainst(double[] v, int from, int to) {
    boolean unclear = false;
    double within = Math.max(0, discChord - SLACK);
    double beyond = discChord + SLACK;
    for (int i = from; i < to; i += 3) {
      double dx = v[i] - x;
      double dy = v[i + 1] - y;
      double dz = v[i + 2] - z;
      double squared = dx * dx + dy * dy + dz * dz;
      if (squared < within * within) {
        return Verdict.OVERLAP;
      }
      unclear |= squared <= beyond * beyond;
    }
    boolean inside = true;
    for (int b = from, a = to - 3; b < to; a = b, b += 3) {
      double nx = v[a + 1] * v[b + 2] - v[a + 2] * v[b + 1];
      double ny = v[a + 2] * v[b] - v[a] * v[b + 2];
      double nz = v[a] * v[b + 1] - v[a + 1] * v[b];
      double depth = nx * x + ny * y + nz * z;
      if (depth > ROUNDING) {
        continue;
      }
      inside = false;
      double norm = Math.sqrt(nx * nx + ny * ny + nz * nz);
      double gap = -depth - discSine * norm;
      double error = ROUNDING + SLACK * norm;
      if (gap > error) {
        return Verdict.APART;
      }
      // The normal crossed with the centre points along the edge, from its start to its end.
      double tx = ny * z - nz * y;
      double ty = nz * x - nx * z;
      double tz = nx * y - ny * x;
      double start = tx * v[a] + ty * v[a + 1] + tz * v[a + 2];
      double end = tx * v[b] + ty * v[b + 1] + tz * v[b + 2];
      if (gap < -error && depth < -ROUNDING && start < -error && end > error) {
        return Verdict.OVERLAP;
      }
      unclear |= depth >= -ROUNDING || (start <= error && end >= -error);
    }
    return inside ? Verdict.OVERLAP : unclear ? Verdict.UNCLEAR : Verdict.APART;
  }
}
