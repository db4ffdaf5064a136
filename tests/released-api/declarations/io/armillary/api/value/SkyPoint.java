package io.armillary.api.value;

public record SkyPoint(double x, double y, double z) {

  public SkyPoint {}

  public static SkyPoint of(double ra, double dec) {
    throw null;
  }

  public static SkyPoint along(double x, double y, double z) {
    throw null;
  }

  public double ra() {
    throw null;
  }

  public double dec() {
    throw null;
  }
}
