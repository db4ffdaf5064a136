package io.armillary.core.skymap;

import io.armillary.api.value.SkyPoint;
import io.armillary.core.sky.Outline;
import io.armillary.core.sky.TangentPlane;

/**
 * Rubin's tract: an image with north up and east to the left, cut into patches with borders.
 *
 * @param pixelScale the degrees across a pixel
 * @param patchPixels the pixels across a patch, without its border
 * @param clipped whether a border stops at the tract's edge, which that of cells does not
 */
record PixelGrid(
    double pixelScale, int patchesPerSide, int patchPixels, int borderPixels, boolean clipped)
    implements TractLayout {

  @Override
  public TangentPlane plane(SkyPoint center) {
    // FITS's default LONPOLE turns an image that is centred on the north pole by half a circle.
    return new TangentPlane(center, center.dec() == 90 ? 180 : 0);
  }

  @Override
  public Outline tract() {
    return pixels(0, 0, side(), side());
  }

  @Override
  public Outline patch(int column, int row) {
    return pixels(start(column), start(row), end(column), end(row));
  }

  private long side() {
    return (long) patchesPerSide * patchPixels;
  }

  private long start(int index) {
    long start = (long) index * patchPixels - borderPixels;
    return clipped ? Math.max(0, start) : start;
  }

  private long end(int index) {
    long end = (index + 1L) * patchPixels + borderPixels;
    return clipped ? Math.min(side(), end) : end;
  }

  /** Returns the outer edges of half-open ranges of pixels. Columns count westwards. */
  private Outline pixels(long xFrom, long yFrom, long xTo, long yTo) {
    return Outline.rectangle(-offset(xTo), offset(yFrom), -offset(xFrom), offset(yTo));
  }

  /** The tract's centre is the centre of its middle pixel, or of the lower of the middle two. */
  private double offset(long edge) {
    long middle = (side() - 1) / 2;
    return ((double) (edge - middle) - 0.5) * pixelScale;
  }
}
