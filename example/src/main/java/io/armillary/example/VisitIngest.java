package io.armillary.example;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.RecordType;
import io.armillary.api.query.DimensionQueries;
import io.armillary.api.query.Query;
import io.armillary.api.query.Row;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.storage.DimensionRecordStorageManager;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.api.value.Timespan;
import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Records what the telescope did. Each method is one transaction, which the registry joins. */
@Stateless
public class VisitIngest {
  private static final double DETECTOR_DEGREES = 0.2;

  @Inject private DimensionRecordStorageManager manager;
  @Inject private DimensionQueries queries;
  @EJB private SeeingLog seeing;

  /** Describes a camera whose detectors lie in a row. Doing so again changes nothing. */
  public void commission(String camera, int detectors) {
    sync("instrument", Map.of("name", camera));
    sync("physical_filter", Map.of("instrument", camera, "name", "r_1", "band", "r"));
    for (int id = 0; id < detectors; id++) {
      sync("detector", Map.of("instrument", camera, "id", id, "full_name", "D" + id));
    }
  }

  /**
   * Writes a visit with the regions of its detectors and its seeing: all of it, or none.
   *
   * @return the camera's visits by seeing, as this transaction sees them
   */
  public List<String> observe(
      String camera, long visit, SkyPoint pointing, int detectors, double arcseconds) {
    Instant start = Instant.now();
    seeing.measure(camera, visit, arcseconds);

    long night =
        Long.parseLong(
            DateTimeFormatter.BASIC_ISO_DATE.format(LocalDate.ofInstant(start, ZoneOffset.UTC)));
    sync("day_obs", Map.of("instrument", camera, "id", night));
    sync(
        "visit",
        Map.of(
            "instrument",
            camera,
            "id",
            visit,
            "physical_filter",
            "r_1",
            "day_obs",
            night,
            "exposure_time",
            30.0,
            "region",
            strip(pointing, 0, detectors),
            "timespan",
            new Timespan(manager.tai(start), manager.tai(start.plusSeconds(30)))));

    DimensionRecordStorage regions = manager.storage("visit_detector_region");
    RecordType type = regions.element().recordType();
    List<DimensionRecord> records = new ArrayList<>();
    for (int id = 0; id < detectors; id++) {
      records.add(
          type.of(
              Map.of(
                  "instrument",
                  camera,
                  "visit",
                  visit,
                  "detector",
                  id,
                  "region",
                  strip(pointing, id, id + 1))));
    }
    regions.insert(records, InsertMode.INSERT);
    return seeing.sharpest(camera);
  }

  /** Returns the record of a visit, if it is stored. */
  public Optional<DimensionRecord> find(String camera, long visit) {

    return manager
        .storage("visit")
        .fetchOne(
            DataCoordinate.of(manager.universe(), Map.of("instrument", camera, "visit", visit)));
  }

  /** Returns the visits and detectors of a camera that saw a point. */
  public List<DataCoordinate> covering(String camera, SkyPoint point) {
    Query query =
        Query.forDataIds("visit", "detector")
            .where("instrument = :camera AND visit_detector_region.region OVERLAPS :point")
            .bind("camera", camera)
            .bind("point", point)
            .orderBy("visit", "detector");
    return queries.list(query).stream().map(Row::dataId).toList();
  }

  private void sync(String element, Map<String, ?> fields) {
    DimensionRecordStorage storage = manager.storage(element);
    storage.sync(storage.element().recordType().of(fields));
  }

  private static Region strip(SkyPoint corner, int first, int end) {
    return Region.box(
        corner.ra() + first * DETECTOR_DEGREES,
        corner.ra() + end * DETECTOR_DEGREES,
        corner.dec(),
        corner.dec() + DETECTOR_DEGREES);
  }
}
