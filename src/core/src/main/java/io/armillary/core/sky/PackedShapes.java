package io.armillary.core.sky;

import static java.util.Objects.requireNonNull;

import com.google.common.geometry.S2Point;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Many regions in flat arrays, for a {@link ShapeProbe} to search. A polygon is its vertices, and
 * any other region stays an object.
 */
public final class PackedShapes {
  /** Covers the rounding of a cap's centre to floats. */
  private static final double FLOAT_ROUNDING = 2e-7;

  /** The x, y, z and chord of each region's cap. */
  final float[] caps;

  /** Where each region's x, y, z triples start in {@link #vertices}, and where the last end. */
  final int[] starts;

  final double[] vertices;
  private final @Nullable Region[] others;

  private PackedShapes(float[] caps, int[] starts, double[] vertices, @Nullable Region[] others) {
    this.caps = caps;
    this.starts = starts;
    this.vertices = vertices;
    this.others = others;
  }

  /** Returns a region as it was added, byte for byte. */
  public Region region(int index) {
    if (starts[index] == starts[index + 1]) {
      return requireNonNull(others[index]);
    }
    int count = starts[index + 1] - starts[index];
    ByteBuffer encoded =
        ByteBuffer.allocate(1 + Double.BYTES * count).order(ByteOrder.LITTLE_ENDIAN);
    encoded.put((byte) 'p').asDoubleBuffer().put(vertices, starts[index], count);
    return Region.decode(encoded.array());
  }

  /**
   * The centre must be of unit length again, since a cap's chord cannot pass 2 to cover its
   * rounding.
   */
  Cap cap(int index) {
    return new Cap(
        new S2Point(caps[4 * index], caps[4 * index + 1], caps[4 * index + 2]).normalize(),
        caps[4 * index + 3]);
  }

  /** Returns about how much memory this takes. */
  public long bytes() {
    long bytes = 4L * (caps.length + starts.length) + 8L * vertices.length;
    for (Region other : others) {
      bytes += other == null ? 4 : 52 + other.encoded().length;
    }
    return bytes;
  }

  /** Collects a known number of regions. */
  public static final class Packer {
    private final float[] caps;
    private final int[] starts;
    private double[] vertices;
    private @Nullable Region[] others = new Region[0];
    private int size;

    public Packer(int count) {
      caps = new float[4 * count];
      starts = new int[count + 1];
      // Most regions have four corners.
      vertices = new double[12 * count];
    }

    /** Adds a region, with the cap of its {@link Shape}. */
    public void add(Region region, Cap cap) {
      caps[4 * size] = (float) cap.center().getX();
      caps[4 * size + 1] = (float) cap.center().getY();
      caps[4 * size + 2] = (float) cap.center().getZ();
      caps[4 * size + 3] = Math.nextUp((float) (cap.chord() + FLOAT_ROUNDING));
      int end = starts[size];
      if (region instanceof Region.Polygon polygon) {
        for (SkyPoint vertex : polygon.vertices()) {
          makeRoom(end + 3);
          vertices[end++] = vertex.x();
          vertices[end++] = vertex.y();
          vertices[end++] = vertex.z();
        }
      } else {
        keepAsObject(size, region);
      }
      starts[++size] = end;
    }

    /** Adds the regions of another pack from one index up to, but not including, another. */
    public void add(PackedShapes source, int from, int to) {
      int shift = starts[size] - source.starts[from];
      makeRoom(source.starts[to] + shift);
      System.arraycopy(source.caps, 4 * from, caps, 4 * size, 4 * (to - from));
      System.arraycopy(
          source.vertices,
          source.starts[from],
          vertices,
          starts[size],
          source.starts[to] - source.starts[from]);
      for (int i = from; i < to; i++) {
        if (source.starts[i] == source.starts[i + 1]) {
          keepAsObject(size, source.region(i));
        }
        starts[++size] = source.starts[i + 1] + shift;
      }
    }

    public PackedShapes pack() {
      int used = starts[size];
      return new PackedShapes(
          caps, starts, used == vertices.length ? vertices : Arrays.copyOf(vertices, used), others);
    }

    private void keepAsObject(int index, Region region) {
      if (others.length == 0) {
        others = new Region[starts.length - 1];
      }
      others[index] = region;
    }

    private void makeRoom(int doubles) {
      if (doubles > vertices.length) {
        vertices = Arrays.copyOf(vertices, Math.max(doubles, 2 * vertices.length));
      }
    }
  }
}
