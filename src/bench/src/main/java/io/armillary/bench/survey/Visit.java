package io.armillary.bench.survey;

import io.armillary.api.value.SkyPoint;
import java.time.LocalDate;

/**
 * One pointing of a camera.
 *
 * @param number its place in its night, from 1
 * @param angle the camera's rotation, in degrees
 */
public record Visit(
    LocalDate night,
    int number,
    char band,
    SkyPoint center,
    double angle,
    String target,
    String program) {
  /** Returns the id: the night's digits, then five for the number. */
  public long id() {
    return day(night) * 100_000 + number;
  }

  static long day(LocalDate night) {
    return night.getYear() * 10_000L + night.getMonthValue() * 100L + night.getDayOfMonth();
  }
}
