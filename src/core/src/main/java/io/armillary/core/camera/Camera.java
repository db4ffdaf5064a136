package io.armillary.core.camera;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.armillary.api.definition.GovernorObject;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.value.Timespan;
import io.armillary.core.definition.RecordMaker;
import io.armillary.core.sky.TangentPlane;
import io.armillary.core.time.TimeText;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** An instrument's records, and those that follow from each of its pointings. */
public final class Camera implements GovernorObject {
  /** When a night begins for Rubin, whose nights are the dates in TAI less 12 hours. */
  public static final Duration NOON = Duration.ofHours(12);

  /** The fields of a visit that a pointing decides, and that its details cannot hold. */
  static final List<String> POINTED_FIELDS =
      List.of(
          "instrument", "id", "physical_filter", "region", "timespan", "exposure_time", "day_obs");

  private static final long DAY = Duration.ofDays(1).toNanos();

  private final String name;
  private final FocalPlane focalPlane;
  private final ImmutableMap<String, String> bands;
  private final long nightStart;
  private final RecordMaker instruments;
  private final RecordMaker filters;
  private final RecordMaker detectors;
  private final RecordMaker visits;
  private final RecordMaker regions;
  private final Optional<RecordMaker> nights;

  /**
   * Makes a camera.
   *
   * @param bands the band of each filter, by the filter's name
   * @param nightStart the time of day, in TAI, at which the night of that date begins
   * @throws IllegalArgumentException if the universe cannot hold a camera and its visits
   */
  public Camera(
      DimensionUniverse universe,
      String name,
      FocalPlane focalPlane,
      Map<String, String> bands,
      Duration nightStart) {
    this.name = name;
    this.focalPlane = focalPlane;
    this.bands = ImmutableMap.copyOf(bands);
    this.nightStart = nightStart.toNanos();
    instruments = new RecordMaker(universe, "instrument", List.of("name"), List.of("detector_max"));
    filters =
        new RecordMaker(
            universe, "physical_filter", List.of("instrument", "name"), List.of("band"));
    detectors =
        new RecordMaker(
            universe,
            "detector",
            List.of("instrument", "id"),
            List.of("full_name", "raft", "name_in_raft", "purpose"));
    visits =
        new RecordMaker(
            universe,
            "visit",
            List.of("instrument", "id", "physical_filter", "region"),
            List.of("timespan", "exposure_time", "day_obs", "name"));
    regions =
        new RecordMaker(
            universe,
            "visit_detector_region",
            List.of("instrument", "visit", "detector", "region"),
            List.of());
    // In the Butler's universes before 6, a night is only a field of its visits.
    nights =
        universe
            .find("day_obs")
            .map(
                night ->
                    new RecordMaker(
                        universe, night.name(), List.of("instrument", "id"), List.of("timespan")));
  }

  @Override
  public DimensionRecord record() {
    long last = focalPlane.sensors().stream().mapToLong(FocalPlane.Sensor::id).max().orElse(-1);
    return instruments.make(name, last + 1);
  }

  @Override
  public Map<DimensionElement, Iterable<DimensionRecord>> dependents() {
    return ImmutableMap.of(
        filters.element(),
        Iterables.transform(bands.keySet(), this::filter),
        detectors.element(),
        Lists.transform(focalPlane.sensors(), this::detector));
  }

  /** Returns the date on which the night of a pointing's start began. */
  public LocalDate nightOf(Pointing pointing) {
    return TimeText.dateTime(pointing.start() - nightStart).toLocalDate();
  }

  /** Returns the record of a night, unless the universe has no element for nights. */
  public Optional<DimensionRecord> night(LocalDate date) {
    long begin = date.toEpochDay() * DAY + nightStart;
    return nights.map(maker -> maker.make(name, nightId(date), new Timespan(begin, begin + DAY)));
  }

  public DimensionRecord visit(Pointing pointing) {
    DimensionRecord visit =
        visits.make(
            name,
            pointing.id(),
            pointing.filter(),
            pointing.plane().region(focalPlane.outline()),
            pointing.timespan(),
            pointing.exposureTime(),
            nightId(nightOf(pointing)),
            Long.toString(pointing.id()));
    for (Map.Entry<String, Object> detail : pointing.details().entrySet()) {
      visit = visit.with(detail.getKey(), detail.getValue());
    }
    return visit;
  }

  /** Returns the region of each detector, made as it is read. */
  public List<DimensionRecord> regions(Pointing pointing) {
    TangentPlane plane = pointing.plane();
    return Lists.transform(
        focalPlane.sensors(),
        sensor -> regions.make(name, pointing.id(), sensor.id(), plane.region(sensor.outline())));
  }

  /** Returns the digits of a date, as YYYYMMDD. */
  public static long nightId(LocalDate date) {
    return date.getYear() * 10_000L + date.getMonthValue() * 100L + date.getDayOfMonth();
  }

  DimensionRecord filter(String filter) {
    return filters.make(name, filter, bands.get(filter));
  }

  DimensionRecord detector(FocalPlane.Sensor sensor) {
    return detectors.make(
        name, sensor.id(), sensor.name(), sensor.raft(), sensor.nameInRaft(), sensor.purpose());
  }

  Set<String> filterNames() {
    return bands.keySet();
  }

  DimensionElement visitElement() {
    return visits.element();
  }

  DimensionElement regionElement() {
    return regions.element();
  }
}
