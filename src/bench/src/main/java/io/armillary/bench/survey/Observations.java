package io.armillary.bench.survey;

import com.google.common.collect.FluentIterable;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.ObjectArrays;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.value.Timespan;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;

/** The visits of one camera, and their records, which are made as they are read. */
public record Observations(Camera camera, List<Visit> visits) {
  private static final long SECOND = 1_000_000_000L;
  private static final double LATITUDE = -30.2;

  /** Returns the instrument, with its filters, detectors and nights. */
  public Iterable<DimensionRecord> parents() {
    String name = camera.name();
    return Iterables.concat(
        List.of(
            StandardRecords.of(
                "instrument",
                "name",
                name,
                "visit_max",
                1L << 45,
                "exposure_max",
                1L << 45,
                "visit_system",
                0,
                "detector_max",
                camera.layout().size()),
            StandardRecords.of("visit_system", "instrument", name, "id", 0, "name", "one-to-one")),
        Lists.transform(
            Lists.charactersOf(camera.bands()),
            band ->
                StandardRecords.of(
                    "physical_filter",
                    "instrument",
                    name,
                    "name",
                    camera.filter(band),
                    "band",
                    band.toString())),
        Lists.transform(
            camera.layout(),
            detector ->
                StandardRecords.of(
                    "detector",
                    "instrument",
                    name,
                    "id",
                    detector.id(),
                    "full_name",
                    detector.raft() + "_" + detector.nameInRaft(),
                    "raft",
                    detector.raft(),
                    "name_in_raft",
                    detector.nameInRaft(),
                    "purpose",
                    "SCIENCE")),
        visits.stream()
            .map(Visit::night)
            .distinct()
            .map(
                night ->
                    StandardRecords.of(
                        "day_obs",
                        "instrument",
                        name,
                        "id",
                        Visit.day(night),
                        "timespan",
                        new Timespan(noon(night), noon(night.plusDays(1)))))
            .toList());
  }

  public List<DimensionRecord> visitRecords() {
    return Lists.transform(
        visits,
        visit ->
            observation(
                "visit", visit, "name", label(visit), "region", camera.outline(plane(visit))));
  }

  public Iterable<DimensionRecord> regions() {
    List<Camera.Detector> layout = camera.layout();
    return FluentIterable.from(visits)
        .transformAndConcat(
            visit -> {
              TangentPlane plane = plane(visit);
              return Lists.transform(
                  layout,
                  detector ->
                      StandardRecords.of(
                          "visit_detector_region",
                          "instrument",
                          camera.name(),
                          "visit",
                          visit.id(),
                          "detector",
                          detector.id(),
                          "region",
                          camera.footprint(plane, detector)));
            });
  }

  /** Returns the visits in parts of at most {@code size}. */
  public List<Observations> batches(int size) {
    return Lists.partition(visits, size).stream()
        .map(part -> new Observations(camera, part))
        .toList();
  }

  /** Returns every record, with an exposure for each visit. */
  Iterable<DimensionRecord> all() {
    String name = camera.name();
    return Iterables.concat(
        List.of(
            parents(),
            visitRecords(),
            Lists.transform(
                visits,
                visit -> StandardRecords.of("group", "instrument", name, "name", label(visit))),
            Lists.transform(visits, this::exposure),
            Lists.transform(
                visits,
                visit ->
                    StandardRecords.of(
                        "visit_definition",
                        "instrument",
                        name,
                        "visit",
                        visit.id(),
                        "exposure",
                        visit.id())),
            Lists.transform(
                visits,
                visit ->
                    StandardRecords.of(
                        "visit_system_membership",
                        "instrument",
                        name,
                        "visit",
                        visit.id(),
                        "visit_system",
                        0)),
            regions()));
  }

  private DimensionRecord exposure(Visit visit) {
    return observation(
        "exposure",
        visit,
        "obs_id",
        label(visit),
        "group",
        label(visit),
        "dark_time",
        camera.exposureTime() + 1.5,
        "observation_type",
        "science",
        "seq_start",
        visit.number(),
        "seq_end",
        visit.number(),
        "tracking_ra",
        rounded(visit.center().ra()),
        "tracking_dec",
        rounded(visit.center().dec()),
        "sky_angle",
        rounded(visit.angle()),
        "has_simulated",
        true,
        "can_see_sky",
        true);
  }

  private DimensionRecord observation(String element, Visit visit, Object... more) {
    long length = Math.round(camera.exposureTime() * SECOND);
    long begin =
        noon(visit.night().plusDays(1))
            - 12 * 3600 * SECOND
            + (visit.number() - 1) * (length + 9 * SECOND);
    double fromZenith = visit.center().dec() - LATITUDE;
    Object[] shared = {
      "instrument",
      camera.name(),
      "id",
      visit.id(),
      "physical_filter",
      camera.filter(visit.band()),
      "day_obs",
      Visit.day(visit.night()),
      "seq_num",
      visit.number(),
      "exposure_time",
      camera.exposureTime(),
      "target_name",
      visit.target(),
      "observation_reason",
      "survey",
      "science_program",
      visit.program(),
      "azimuth",
      fromZenith < 0 ? 180 : 0,
      "zenith_angle",
      rounded(Math.abs(fromZenith)),
      "timespan",
      new Timespan(begin, begin + length)
    };
    return StandardRecords.of(element, ObjectArrays.concat(shared, more, Object.class));
  }

  private String label(Visit visit) {
    return String.format(
        Locale.ROOT, "%s_%d_%05d", camera.name(), Visit.day(visit.night()), visit.number());
  }

  private static TangentPlane plane(Visit visit) {
    return new TangentPlane(visit.center(), visit.angle());
  }

  private static long noon(LocalDate night) {
    return (night.toEpochDay() * 24 + 12) * 3600 * SECOND;
  }

  private static double rounded(double degrees) {
    return Math.rint(degrees * 1e5) / 1e5;
  }
}
