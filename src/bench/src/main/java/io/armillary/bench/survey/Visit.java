package io.armillary.bench.survey;

import io.armillary.api.value.SkyPoint;
import io.armillary.core.camera.Camera;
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
    return Camera.nightId(night) * 100_000 + number;
  }
}
