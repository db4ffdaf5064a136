package io.armillary.api.value;

import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.annotation.JsonbTypeDeserializer;
import jakarta.json.bind.annotation.JsonbTypeSerializer;
import jakarta.json.bind.annotation.JsonbVisibility;
import java.io.InvalidObjectException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A closed area of the sky. Two regions are equal when their encoded bytes are.
 *
 * <p>The encoding is the Butler's: a letter for the shape, then little-endian doubles.
 */
@JsonbTypeSerializer(ValueSerializers.OfRegion.class)
@JsonbTypeDeserializer(ValueDeserializers.ToRegion.class)
@JsonbVisibility(ValueJson.AnnotatedOnly.class)
public abstract sealed class Region implements Serializable
    permits Region.Polygon, Region.Circle, Region.Box, Region.Ellipse, Region.Compound {
  public static final int MAX_VERTICES = 4096;

  private static final long serialVersionUID = 1L;

  private final byte[] bytes;

  private Region(byte[] bytes) {
    this.bytes = bytes;
  }

  /**
   * Reads an encoded region of any shape, which {@link #encoded} returns byte for byte.
   *
   * @throws IllegalArgumentException if the bytes are not a valid region, or pass a limit
   */
  public static Region decode(byte[] encoded) {
    if (encoded.length == 0) {
      throw new IllegalArgumentException("an encoded region cannot be empty");
    }
    return switch (encoded[0]) {
      case 'p' -> new Polygon(encoded.clone());
      case 'c' -> new Circle(encoded.clone());
      case 'b' -> new Box(encoded.clone());
      case 'e' -> new Ellipse(encoded.clone());
      case 'u' -> new Union(encoded.clone());
      case 'i' -> new Intersection(encoded.clone());
      default ->
          throw new IllegalArgumentException(
              "an encoded region starts with the byte for p, c, b, e, u or i, not "
                  + HexFormat.of().toHexDigits(encoded[0]));
    };
  }

  /**
   * Reads IVOA POS text: {@code CIRCLE}, {@code RANGE} or {@code POLYGON}, in degrees. It also
   * reads what {@link #pos} gives for the other shapes.
   *
   * @throws IllegalArgumentException if the text is malformed, or is not a valid region
   */
  public static Region fromPos(String pos) {
    return Pos.parse(pos);
  }

  /**
   * Returns the convex hull of points that lie in one hemisphere.
   *
   * @param points from 3 to {@link #MAX_VERTICES} points, in any order
   * @throws IllegalArgumentException if there are too few or too many, they are all on one great
   *     circle, or no hemisphere holds them
   */
  public static Polygon polygon(List<SkyPoint> points) {
    List<SkyPoint> hull = Convexity.hull(points);
    double[] values = new double[3 * hull.size()];
    for (int i = 0; i < hull.size(); i++) {
      values[3 * i] = hull.get(i).x();
      values[3 * i + 1] = hull.get(i).y();
      values[3 * i + 2] = hull.get(i).z();
    }
    return new Polygon(encode('p', values));
  }

  /**
   * Returns the points within {@code radius} degrees of a centre; 0 gives the centre alone.
   *
   * @throws IllegalArgumentException if the radius is not from 0 to 180
   */
  public static Circle circle(SkyPoint center, double radius) {
    if (!(radius >= 0 && radius <= 180)) {
      throw new IllegalArgumentException("a radius is from 0 to 180 degrees, not " + radius);
    }
    double angle = Math.toRadians(radius);
    double chord = 2 * StrictMath.sin(angle / 2);
    return new Circle(encode('c', center.x(), center.y(), center.z(), chord * chord, angle));
  }

  /**
   * Returns a range of coordinates in degrees, eastwards from {@code raFrom} to {@code raTo}.
   *
   * @throws IllegalArgumentException if a right ascension is NaN, a declination is not from -90 to
   *     90, or {@code decFrom} is above {@code decTo}
   */
  public static Box box(double raFrom, double raTo, double decFrom, double decTo) {
    boolean ring = raTo - raFrom >= 360;
    return new Box(
        encode(
            'b',
            ring ? 0 : Math.toRadians(SkyPoint.wrap(raFrom)),
            ring ? 2 * Math.PI : Math.toRadians(SkyPoint.wrap(raTo)),
            Math.toRadians(decFrom),
            Math.toRadians(decTo)));
  }

  /**
   * Returns an ellipse with two semi-axes in degrees, the first at {@code angle} east of north.
   *
   * @throws IllegalArgumentException unless both are from 0 to 90, or both from 90 to 180
   */
  public static Ellipse ellipse(SkyPoint center, double first, double second, double angle) {
    return new Ellipse(encode('e', Ellipses.numbers(center, first, second, angle)));
  }

  /** Returns the points that any of some regions holds, within the limits of a {@link Compound}. */
  public static Union union(List<? extends Region> operands) {
    return new Union(Compounds.encode('u', operands));
  }

  /** Returns the points that all of some regions hold, within the limits of a {@link Compound}. */
  public static Intersection intersection(List<? extends Region> operands) {
    return new Intersection(Compounds.encode('i', operands));
  }

  /** Returns a copy of the encoded bytes, which {@link #decode} reads. */
  public final byte[] encoded() {
    return bytes.clone();
  }

  /**
   * Returns IVOA POS text, rounded to 12 decimals of a degree. The shapes that POS lacks are {@code
   * ELLIPSE ra dec radius radius angle}, {@code UNION (...)} and {@code INTERSECTION (...)}.
   */
  public final String pos() {
    return Pos.format(this);
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Region region && Arrays.equals(bytes, region.bytes);
  }

  @Override
  public final int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public final String toString() {
    return pos();
  }

  /** Checks the bytes of a deserialized region, as those from any other source are checked. */
  final Object readResolve() throws InvalidObjectException {
    try {
      return decode(bytes);
    } catch (RuntimeException e) {
      throw new InvalidObjectException("Cannot read a region: " + e.getMessage() + ".");
    }
  }

  /** Reads single bytes. Java 17's compiler can lose a wide, unaligned write to a new array. */
  final double number(int index) {
    long bits = 0;
    for (int i = Double.BYTES; i > 0; i--) {
      bits = bits << 8 | (bytes[Double.BYTES * index + i] & 0xFF);
    }
    return Double.longBitsToDouble(bits);
  }

  final SkyPoint point(int index) {
    return new SkyPoint(number(3 * index), number(3 * index + 1), number(3 * index + 2));
  }

  @JsonbProperty("encoded")
  @JsonbTypeSerializer(ValueJson.Inline.class)
  final Map<String, ?> getJson() {
    return ValueJson.members(this);
  }

  private static byte[] encode(char shape, double... values) {
    byte[] encoded = new byte[1 + Double.BYTES * values.length];
    encoded[0] = (byte) shape;
    for (int i = 0; i < values.length; i++) {
      long bits = Double.doubleToRawLongBits(values[i]);
      for (int at = 0; at < Double.BYTES; at++) {
        encoded[1 + Double.BYTES * i + at] = (byte) (bits >> (8 * at));
      }
    }
    return encoded;
  }

  static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }

  /** A convex polygon whose edges are great circles. */
  @JsonbTypeSerializer(ValueSerializers.OfRegion.class)
  @JsonbTypeDeserializer(ValueDeserializers.ToRegion.class)
  public static final class Polygon extends Region {
    private static final long serialVersionUID = 1L;

    private static final int VERTEX_BYTES = 3 * Double.BYTES;
    private final transient int count;

    private Polygon(byte[] bytes) {
      super(bytes);
      count = bytes.length / VERTEX_BYTES;
      require(bytes.length % VERTEX_BYTES == 1, "an encoded polygon has 24 bytes for each vertex");
      Convexity.check(vertices());
    }

    /** Returns the vertices, counter-clockwise as seen from outside the sphere. */
    public List<SkyPoint> vertices() {
      List<SkyPoint> vertices = new ArrayList<>(count);
      for (int i = 0; i < count; i++) {
        vertices.add(point(i));
      }
      return vertices;
    }
  }

  /** The points within an angle of a centre. */
  @JsonbTypeSerializer(ValueSerializers.OfRegion.class)
  @JsonbTypeDeserializer(ValueDeserializers.ToRegion.class)
  public static final class Circle extends Region {
    private static final long serialVersionUID = 1L;

    private Circle(byte[] bytes) {
      super(bytes);
      require(bytes.length == 1 + 5 * Double.BYTES, "an encoded circle has 41 bytes");
      require(number(3) >= 0 && number(4) >= 0, "the circle is empty; leave the region null");
      point(0);
      double chord = 2 * Math.sin(Math.toRadians(radius()) / 2);
      require(
          Math.abs(chord * chord - squaredChord()) < 1e-9,
          "the circle's chord and radius disagree");
    }

    public SkyPoint center() {
      return point(0);
    }

    /** Returns the radius in degrees. */
    public double radius() {
      return Math.min(180, Math.toDegrees(number(4)));
    }

    /** Returns the squared straight distance from centre to edge, which decides what is inside. */
    public double squaredChord() {
      return Math.min(4, number(3));
    }
  }

  /**
   * A range of longitude and latitude, in radians.
   *
   * <p>It crosses RA 0 if {@link #west} is greater than {@link #east}.
   */
  @JsonbTypeSerializer(ValueSerializers.OfRegion.class)
  @JsonbTypeDeserializer(ValueDeserializers.ToRegion.class)
  public static final class Box extends Region {
    private static final long serialVersionUID = 1L;

    private Box(byte[] bytes) {
      super(bytes);
      require(bytes.length == 1 + 4 * Double.BYTES, "an encoded box has 33 bytes");
      require(
          Math.min(west(), east()) >= 0 && Math.max(west(), east()) <= 2 * Math.PI,
          "a box's right ascensions are finite, and within one turn when encoded");
      require(
          -Math.PI / 2 <= south() && south() <= north() && north() <= Math.PI / 2,
          "a box's declinations are from -90 to 90 degrees, the lower first");
    }

    public double west() {
      return number(0);
    }

    public double east() {
      return number(1);
    }

    public double south() {
      return number(2);
    }

    public double north() {
      return number(3);
    }
  }

  /** A spherical ellipse. One with semi-axes over 90 degrees is all but an ellipse opposite it. */
  @JsonbTypeSerializer(ValueSerializers.OfRegion.class)
  @JsonbTypeDeserializer(ValueDeserializers.ToRegion.class)
  public static final class Ellipse extends Region {
    private static final long serialVersionUID = 1L;

    private Ellipse(byte[] bytes) {
      super(bytes);
      require(bytes.length == 1 + 14 * Double.BYTES, "an encoded ellipse has 113 bytes");
      Ellipses.check(this);
    }

    public SkyPoint center() {
      return point(2);
    }

    /** Returns the point 90 degrees from the centre, along the axis that has the foci. */
    public SkyPoint axis() {
      return point(0);
    }

    /** Returns the semi-axis towards {@link #axis}, in degrees. */
    public double radiusAlong() {
      return Ellipses.radius(this, 0);
    }

    /** Returns the other semi-axis, in degrees. */
    public double radiusAcross() {
      return Ellipses.radius(this, 1);
    }
  }

  /**
   * A region made of others. It nests at most 8 deep and has at most 131,072 bytes, and an
   * intersection has at most 1,024 edges. Past those it is an {@link IllegalArgumentException}.
   */
  public abstract static sealed class Compound extends Region permits Union, Intersection {
    private static final long serialVersionUID = 1L;
    private final transient List<Region> operands;

    private Compound(byte[] bytes) {
      super(bytes);
      operands = Compounds.decode(bytes);
    }

    public final List<Region> operands() {
      return operands;
    }
  }

  /** The points that any operand holds. With no operand it is empty. */
  @JsonbTypeSerializer(ValueSerializers.OfRegion.class)
  @JsonbTypeDeserializer(ValueDeserializers.ToRegion.class)
  public static final class Union extends Compound {
    private static final long serialVersionUID = 1L;

    private Union(byte[] bytes) {
      super(bytes);
    }
  }

  /** The points that every operand holds. With no operand it is the whole sky. */
  @JsonbTypeSerializer(ValueSerializers.OfRegion.class)
  @JsonbTypeDeserializer(ValueDeserializers.ToRegion.class)
  public static final class Intersection extends Compound {
    private static final long serialVersionUID = 1L;

    private Intersection(byte[] bytes) {
      super(bytes);
    }
  }
}
