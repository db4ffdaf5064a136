package io.armillary.api.value;

import java.util.List;
import org.jspecify.annotations.Nullable;

public abstract sealed class Region permits Region.Polygon, Region.Circle, Region.Box {
  public static final int MAX_VERTICES = 4096;

  private Region(byte[] bytes) {}

  public static Region decode(byte[] encoded) {
    throw null;
  }

  public static Region fromPos(String pos) {
    throw null;
  }

  public static Polygon polygon(List<SkyPoint> points) {
    throw null;
  }

  public static Circle circle(SkyPoint center, double radius) {
    throw null;
  }

  public static Box box(double raFrom, double raTo, double decFrom, double decTo) {
    throw null;
  }

  public final byte[] encoded() {
    throw null;
  }

  public final String pos() {
    throw null;
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    throw null;
  }

  @Override
  public final int hashCode() {
    throw null;
  }

  @Override
  public final String toString() {
    throw null;
  }

  public static final class Polygon extends Region {

    private Polygon(byte[] bytes) {
      super(bytes);
    }

    public List<SkyPoint> vertices() {
      throw null;
    }
  }

  public static final class Circle extends Region {
    private Circle(byte[] bytes) {
      super(bytes);
    }

    public SkyPoint center() {
      throw null;
    }

    public double radius() {
      throw null;
    }

    public double squaredChord() {
      throw null;
    }
  }

  public static final class Box extends Region {
    private Box(byte[] bytes) {
      super(bytes);
    }

    public double west() {
      throw null;
    }

    public double east() {
      throw null;
    }

    public double south() {
      throw null;
    }

    public double north() {
      throw null;
    }
  }
}
