package io.armillary.core.skymap;

import io.armillary.api.value.SkyPoint;
import java.util.Arrays;
import java.util.Objects;

/**
 * The centres of tracts, in Rubin's numbering: the south pole, then each ring of declination
 * eastwards from RA 0, then the north pole.
 */
public final class Rings {
  private final double spacing;
  private final double leastOverlap;

  /** The first tract of each ring, with the poles as rings of one. */
  private final int[] firstTracts;

  /** Takes the number of rings between the poles. */
  public Rings(int count) {
    spacing = 180.0 / (count + 1);
    firstTracts = new int[count + 2];
    firstTracts[1] = 1;
    double widestGap = 0;
    for (int ring = 1; ring <= count; ring++) {
      // A ring has enough tracts for its longer edge, which is the one nearer the equator.
      double edge = Math.min(Math.abs(dec(ring) - spacing / 2), Math.abs(dec(ring) + spacing / 2));
      int tracts = (int) (360 * StrictMath.cos(Math.toRadians(edge)) / spacing) + 1;
      firstTracts[ring + 1] = firstTracts[ring] + tracts;
      widestGap = Math.max(widestGap, gap(90 - Math.abs(dec(ring)) - spacing / 2, tracts));
    }
    leastOverlap = widestGap;
  }

  /** Returns the degrees between rings, which no two neighbours in a ring exceed. */
  public double spacing() {
    return spacing;
  }

  /** Returns the degrees by which square tracts must exceed the spacing to leave no sky bare. */
  double leastOverlap() {
    return leastOverlap;
  }

  public int tractCount() {
    return firstTracts[firstTracts.length - 1] + 1;
  }

  public SkyPoint center(int tract) {
    if (Objects.checkIndex(tract, tractCount()) == tractCount() - 1) {
      return SkyPoint.of(0, 90);
    }
    int found = Arrays.binarySearch(firstTracts, tract);
    int ring = found >= 0 ? found : -found - 2;
    int inRing = firstTracts[ring + 1] - firstTracts[ring];
    return SkyPoint.of(360.0 * (tract - firstTracts[ring]) / inRing, dec(ring));
  }

  /**
   * The poleward edges of a ring's tracts form a polygon. Returns the degrees by which its corners
   * are further from the pole than its sides.
   */
  private static double gap(double fromPole, int sides) {
    double corner = StrictMath.tan(Math.toRadians(fromPole)) / StrictMath.cos(Math.PI / sides);
    return Math.toDegrees(StrictMath.atan(corner)) - fromPole;
  }

  private double dec(int ring) {
    return ring * spacing - 90;
  }
}
