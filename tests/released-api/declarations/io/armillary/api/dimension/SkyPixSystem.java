package io.armillary.api.dimension;

public record SkyPixSystem(String name, Scheme scheme, int maxLevel) {
  public enum Scheme {
    HTM(24),
    HEALPIX(29);

    Scheme(int maxLevel) {}

    public int maxLevel() {
      throw null;
    }
  }
}
