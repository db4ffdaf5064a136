package io.armillary.bench.survey;

import io.armillary.api.value.SkyPoint;
import io.armillary.core.sky.TangentPlane;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Fills a camera's nights with dithered visits. */
final class Schedule {
  private static final LocalDate FIRST_NIGHT = LocalDate.of(2025, 9, 1);
  private final Mosaic mosaic;
  private final int perNight;
  private final Random random;
  private final List<Visit> visits = new ArrayList<>();

  Schedule(Mosaic mosaic, int perNight, Random random) {
    this.mosaic = mosaic;
    this.perNight = perNight;
    this.random = random;
  }

  /**
   * Adds a visit near a field.
   *
   * @param dither the typical offset from the field's centre, in degrees
   * @param turn the greatest rotation of the camera, in degrees
   */
  void observe(
      SkyPoint field, char band, double dither, double turn, String target, String program) {
    SkyPoint center =
        new TangentPlane(field, 0)
            .point(dither * random.nextGaussian(), dither * random.nextGaussian());
    double angle = (360 + turn * (2 * random.nextDouble() - 1)) % 360;
    visits.add(
        new Visit(
            FIRST_NIGHT.plusDays(visits.size() / perNight),
            visits.size() % perNight + 1,
            band,
            center,
            angle,
            target,
            program));
  }

  Observations done() {
    return new Observations(mosaic, List.copyOf(visits));
  }
}
