package io.armillary.bench.survey;

import com.google.common.collect.FluentIterable;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.core.camera.Camera;
import io.armillary.core.camera.Pointing;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The visits of one camera, and their records, which are made as they are read. */
public record Observations(Mosaic mosaic, List<Visit> visits) {
  private static final long SECOND = 1_000_000_000L;
  private static final double LATITUDE = -30.2;
  private static final long ID_LIMIT = 1L << 45;

  /** Returns the instrument, with its filters, detectors and nights. */
  public Iterable<DimensionRecord> parents() {
    Camera camera = mosaic.camera();
    return Iterables.concat(
        List.of(
            camera
                .record()
                .with("visit_max", ID_LIMIT)
                .with("exposure_max", ID_LIMIT)
                .with("visit_system", 0),
            record("visit_system", Map.of("id", 0, "name", "one-to-one"))),
        Iterables.concat(camera.dependents().values()),
        visits.stream()
            .map(Visit::night)
            .distinct()
            .map(night -> camera.night(night).orElseThrow())
            .toList());
  }

  public List<DimensionRecord> visitRecords() {
    Camera camera = mosaic.camera();
    return Lists.transform(visits, visit -> camera.visit(pointing(visit)));
  }

  public Iterable<DimensionRecord> regions() {
    Camera camera = mosaic.camera();
    return FluentIterable.from(visits).transformAndConcat(visit -> camera.regions(pointing(visit)));
  }

  /** Returns the visits in parts of at most {@code size}. */
  public List<Observations> batches(int size) {
    return Lists.partition(visits, size).stream()
        .map(part -> new Observations(mosaic, part))
        .toList();
  }

  /** Returns every record, with an exposure for each visit. */
  Iterable<DimensionRecord> all() {
    return Iterables.concat(
        List.of(
            parents(),
            visitRecords(),
            Lists.transform(visits, visit -> record("group", Map.of("name", label(visit)))),
            Lists.transform(visits, this::exposure),
            Lists.transform(
                visits,
                visit ->
                    record(
                        "visit_definition", Map.of("visit", visit.id(), "exposure", visit.id()))),
            Lists.transform(
                visits,
                visit ->
                    record(
                        "visit_system_membership", Map.of("visit", visit.id(), "visit_system", 0))),
            regions()));
  }

  /** A night's visits follow each other from midnight TAI, nine seconds apart. */
  private Pointing pointing(Visit visit) {
    long midnight = Duration.ofDays(visit.night().toEpochDay() + 1).toNanos();
    long length = Math.round(mosaic.exposureTime() * SECOND);
    double fromZenith = visit.center().dec() - LATITUDE;
    return new Pointing(
        visit.id(),
        visit.center(),
        visit.angle(),
        midnight + (visit.number() - 1) * (length + 9 * SECOND),
        mosaic.exposureTime(),
        mosaic.filter(visit.band()),
        Map.of(
            "name", label(visit),
            "seq_num", visit.number(),
            "target_name", visit.target(),
            "observation_reason", "survey",
            "science_program", visit.program(),
            "azimuth", fromZenith < 0 ? 180 : 0,
            "zenith_angle", rounded(Math.abs(fromZenith))));
  }

  private DimensionRecord exposure(Visit visit) {
    Pointing pointing = pointing(visit);
    Map<String, Object> fields = new HashMap<>(pointing.details());
    fields.remove("name");
    fields.put("id", visit.id());
    fields.put("obs_id", label(visit));
    fields.put("group", label(visit));
    fields.put("physical_filter", pointing.filter());
    fields.put("day_obs", Camera.nightId(visit.night()));
    fields.put("timespan", pointing.timespan());
    fields.put("exposure_time", pointing.exposureTime());
    fields.put("dark_time", pointing.exposureTime() + 1.5);
    fields.put("observation_type", "science");
    fields.put("seq_start", visit.number());
    fields.put("seq_end", visit.number());
    fields.put("tracking_ra", rounded(visit.center().ra()));
    fields.put("tracking_dec", rounded(visit.center().dec()));
    fields.put("sky_angle", rounded(visit.angle()));
    fields.put("has_simulated", true);
    fields.put("can_see_sky", true);
    return record("exposure", fields);
  }

  private DimensionRecord record(String element, Map<String, ?> fields) {
    Map<String, Object> values = new HashMap<>(fields);
    values.put("instrument", mosaic.name());
    return StandardRecords.UNIVERSE.element(element).recordType().of(values);
  }

  private String label(Visit visit) {
    return String.format(
        Locale.ROOT, "%s_%d_%05d", mosaic.name(), Camera.nightId(visit.night()), visit.number());
  }

  private static double rounded(double degrees) {
    return Math.rint(degrees * 1e5) / 1e5;
  }
}
