package io.armillary.bench.survey;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.value.SkyPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * A small survey by two cameras. One tiles a wide area across RA 0 and drills three deep fields;
 * the other sweeps the equator and the south pole.
 */
public final class DemoSurvey {
  /** The arguments of a first query to try. */
  public static final String FIRST_QUERY =
      "--dimensions visit,detector --where \"instrument = 'DeepCam' AND visit_detector_region.region OVERLAPS POINT(53.1, -28.1)\"";

  private static final Mosaic DEEP = new Mosaic("DeepCam", 3, 3, 3.9, "ugrizy", 30);
  private static final Mosaic WIDE = new Mosaic("WideCam", 2, 2, 7.2, "gri", 45);
  private static final ImmutableMap<String, SkyPoint> DEEP_FIELDS =
      ImmutableMap.of(
          "ECDFS",
          SkyPoint.of(53.1, -28.1),
          "COSMOS",
          SkyPoint.of(150.1, 2.2),
          "ELAIS-S1",
          SkyPoint.of(9.45, -44.0));

  private DemoSurvey() {}

  /** Returns every record, parents first. */
  public static Iterable<DimensionRecord> records() {
    Observations deep = deep();
    Observations wide = wide();
    SkyMap sky = SkyMap.whole("rings", 24, 4);
    SkyMap map =
        sky.only(
            sky.tracts().stream()
                .filter(
                    tract ->
                        Stream.of(deep, wide).anyMatch(observed -> isNear(observed, sky, tract)))
                .toList());
    return Iterables.concat(deep.all(), wide.all(), map.parents(), map.patches());
  }

  private static Observations deep() {
    Schedule schedule = new Schedule(DEEP, 30, new Random(1));
    List<SkyPoint> fields = fields(-36, -18, 2.9, -15, 18);
    for (int pass = 0; pass < 3; pass++) {
      for (int i = 0; i < fields.size(); i++) {
        schedule.observe(fields.get(i), "gri".charAt(pass), 0.35, 45, "wide-" + i, "wide");
      }
      DEEP_FIELDS.forEach(
          (name, field) ->
              DEEP.bands()
                  .chars()
                  .forEach(band -> schedule.observe(field, (char) band, 0.2, 180, name, "deep")));
    }
    return schedule.done();
  }

  private static Observations wide() {
    Schedule schedule = new Schedule(WIDE, 30, new Random(2));
    List<SkyPoint> stripe = fields(-6.4, 6.4, 6.4, -45, 170);
    List<SkyPoint> cap = new ArrayList<>(fields(-84, -78, 6, 0, 360));
    cap.add(SkyPoint.of(0, -90));
    for (char band : WIDE.bands().toCharArray()) {
      for (int i = 0; i < stripe.size(); i++) {
        // The last band is only half way through its pass.
        if (band != 'i' || stripe.get(i).y() > 0.7) {
          schedule.observe(stripe.get(i), band, 0.5, 4, "stripe-" + i, "equator");
        }
      }
      for (int i = 0; i < cap.size(); i++) {
        schedule.observe(cap.get(i), band, 0.5, 4, "cap-" + i, "pole");
      }
    }
    return schedule.done();
  }

  /** Returns field centres about {@code pitch} degrees apart, in staggered rows. */
  private static List<SkyPoint> fields(
      double south, double north, double pitch, double west, double east) {
    List<SkyPoint> fields = new ArrayList<>();
    for (int row = 0; row <= Math.round((north - south) / pitch); row++) {
      double dec = south + row * pitch;
      long count = Math.round((east - west) * StrictMath.cos(Math.toRadians(dec)) / pitch);
      for (int i = 0; i < count; i++) {
        fields.add(SkyPoint.of(west + (east - west) * (i + row % 2 / 2.0) / (double) count, dec));
      }
    }
    return fields;
  }

  private static boolean isNear(Observations observed, SkyMap sky, SkyMap.Tract tract) {
    double reach = (observed.mosaic().width() + sky.side()) / 2;
    return observed.visits().stream()
        .anyMatch(visit -> distance(visit.center(), tract.center()) < reach);
  }

  /** Returns the angle between two points, in degrees. */
  private static double distance(SkyPoint a, SkyPoint b) {
    return Math.toDegrees(
        StrictMath.acos(Math.max(-1, Math.min(1, a.x() * b.x() + a.y() * b.y() + a.z() * b.z()))));
  }
}
