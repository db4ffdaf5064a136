package io.armillary.core.sky;

import com.google.common.collect.Range;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.api.dimension.SkyPixSystem;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.List;
import java.util.function.LongConsumer;

/** One level of a hierarchy of pixels, in which pixel n has the children 4n to 4n + 3. */
public abstract sealed class Pixelization permits Htm, Healpix {
  /** The most pixels that a query lists, or finds for one region. */
  public static final long MAX_PIXELS = 5_000_000;

  /** A pixel at some level, with its corners counter-clockwise. */
  record Pixel(long id, int level, List<SkyPoint> corners) {}

  private final int level;

  Pixelization(int level) {
    this.level = level;
  }

  public static Pixelization of(SkyPixDimension dimension) {
    return dimension.system().scheme() == SkyPixSystem.Scheme.HTM
        ? new Htm(dimension.level())
        : new Healpix(dimension.level());
  }

  /** Returns a level of nested HEALPix. */
  public static Pixelization healpix(int level) {
    return new Healpix(level);
  }

  public final int level() {
    return level;
  }

  /** Returns the ids of all pixels. */
  public abstract Range<Long> ids();

  /** Returns the pixel that holds a point. */
  public abstract long pixel(SkyPoint point);

  /** Returns the polygon through the corners of a pixel. */
  public final Region region(long id) {
    return Region.polygon(cell(id).corners());
  }

  /** Returns the polygon that the Butler computes for a pixel, which holds its {@link #region}. */
  public Region butlerRegion(long id) {
    return region(id);
  }

  /** Returns about how many pixels overlap a shape. */
  public final double estimate(Shape shape) {
    double pixelArea = 4 * Math.PI / (ids().upperEndpoint() - ids().lowerEndpoint());
    return shape.area() / pixelArea + 4 * shape.cap().chord() / Math.sqrt(pixelArea);
  }

  /** Calls {@code action}, in order, for each pixel whose {@link #region} overlaps a shape. */
  public final void cover(Shape shape, LongConsumer action) {
    for (PixelTree root : trees()) {
      root.cover(this, shape, action);
    }
  }

  /** Returns the pixels of level 0. */
  abstract List<PixelTree> trees();

  abstract Pixel child(Pixel parent, int index);

  abstract Pixel cell(long id);
}
