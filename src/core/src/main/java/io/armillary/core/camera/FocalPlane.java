package io.armillary.core.camera;

import io.armillary.core.sky.Outline;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A camera's detectors on the plane that touches the sky at its boresight.
 *
 * @param outline holds every detector, and gives a visit its region
 */
public record FocalPlane(List<Sensor> sensors, Outline outline) {
  /** One detector. */
  public record Sensor(
      int id,
      String name,
      @Nullable String raft,
      @Nullable String nameInRaft,
      String purpose,
      Outline outline) {}

  public FocalPlane {
    sensors = List.copyOf(sensors);
  }
}
