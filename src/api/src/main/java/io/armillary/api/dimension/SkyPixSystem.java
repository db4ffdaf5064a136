package io.armillary.api.dimension;

import java.io.Serializable;

/** A way to cut the sky into numbered pixels. Each level, from 0, is a dimension such as htm7. */
public record SkyPixSystem(String name, Scheme scheme, int maxLevel) implements Serializable {
  /** How pixels are shaped and numbered. */
  public enum Scheme {
    HTM(24),
    /** HEALPix in its nested order. */
    HEALPIX(29);

    private final int maxLevel;

    Scheme(int maxLevel) {
      this.maxLevel = maxLevel;
    }

    public int maxLevel() {
      return maxLevel;
    }
  }
}
