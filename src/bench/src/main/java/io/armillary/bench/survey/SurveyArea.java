package io.armillary.bench.survey;

import io.armillary.api.value.SkyPoint;
import java.util.Comparator;
import java.util.Random;

/**
 * A stretch of the equator that a 189-detector camera covers to an even depth: 4,000 visits for
 * each 1,080 square degrees.
 *
 * @param ra the right ascension of its centre
 * @param visits the number that gives its area
 * @param depth how many times that number it has
 */
public record SurveyArea(double ra, int visits, int depth) {
  private static final int RINGS = 120;

  public SurveyArea(double ra, int visits) {
    this(ra, visits, 1);
  }

  /** Returns a sky map of Rubin's size: 18,938 tracts of 100 patches. */
  public static SkyMap wholeSky(String name) {
    return SkyMap.whole(name, RINGS, 10);
  }

  /** Returns a point drawn evenly from the field. */
  public SkyPoint point(Random random) {
    double sine = maxSinDec() * (2 * random.nextDouble() - 1);
    return SkyPoint.of(
        ra + halfWidth() * (2 * random.nextDouble() - 1), Math.toDegrees(StrictMath.asin(sine)));
  }

  public Observations observe(String instrument) {
    Mosaic mosaic = new Mosaic(instrument, 5, 3, 3.5, "ugrizy", 30);
    Random random = new Random(instrument.hashCode());
    Schedule schedule = new Schedule(mosaic, 1000, random);
    for (int i = 0; i < visits * depth; i++) {
      schedule.observe(point(random), mosaic.bands().charAt(i / 50 % 6), 0, 180, "field", "wide");
    }
    return schedule.done();
  }

  /** Returns the tracts in and around the field: 609 for each 4,000 visits. */
  public SkyMap skyMap(String name) {
    SkyMap sky = wholeSky(name);
    return sky.only(
        sky.tracts().stream()
            .sorted(Comparator.comparingDouble(this::relativeDistance))
            .limit(Math.max(1, Math.round(609 * scale())))
            .sorted(Comparator.comparingInt(SkyMap.Tract::id))
            .toList());
  }

  private double scale() {
    return visits / 4000.0;
  }

  /** Returns the sine of the greatest declination. */
  private double maxSinDec() {
    return Math.min(0.95, Math.sqrt(scale()) * StrictMath.sin(Math.toRadians(15)));
  }

  /** Returns the degrees of right ascension on each side of the centre. */
  private double halfWidth() {
    return Math.min(180, Math.toRadians(1080 * scale()) / (4 * maxSinDec()));
  }

  private double relativeDistance(SkyMap.Tract tract) {
    return Math.max(
        Math.abs(Math.IEEEremainder(tract.center().ra() - ra, 360)) / halfWidth(),
        Math.abs(tract.center().z()) / maxSinDec());
  }
}
