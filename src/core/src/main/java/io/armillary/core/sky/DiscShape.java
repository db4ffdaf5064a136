package io.armillary.core.sky;

import com.google.common.geometry.S2Point;

/** A circle with its inside, or a single point. */
final class DiscShape extends Shape {
  private final double squaredChord;
  private final Cap cap;

  DiscShape(S2Point center, double squaredChord) {
    this.squaredChord = Math.min(4, squaredChord);
    this.cap = Cap.around(center, Math.sqrt(squaredChord));
  }

  @Override
  public Cap cap() {
    return cap;
  }

  S2Point center() {
    return cap.center();
  }

  double squaredChord() {
    return squaredChord;
  }

  double radius() {
    return 2 * Math.asin(Math.sqrt(squaredChord) / 2);
  }

  @Override
  boolean meets(ConvexShape polygon) {
    return polygon.meets(this);
  }

  @Override
  boolean meets(DiscShape other) {
    return center().angle(other.center()) <= radius() + other.radius();
  }

  @Override
  boolean meets(BoxShape box) {
    return box.meets(this);
  }

  @Override
  double area() {
    return Math.PI * squaredChord;
  }
}
