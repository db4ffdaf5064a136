package io.armillary.store.engine;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.query.Query;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.api.value.Timespan;
import io.armillary.core.sky.Shape;
import io.armillary.store.fixture.TestRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** Random visits and tracts, both in the registry and in memory, and brute force over them. */
abstract class StoredSky {
  static TestRegistry registry;
  static final String BOTH = "instrument = 'P' AND skymap = 'P'";
  static final List<DimensionRecord> VISITS = new ArrayList<>();
  static final List<DimensionRecord> TRACTS = new ArrayList<>();
  static final Map<Region, Shape> SHAPES = new HashMap<>();

  final RandomSky sky = new RandomSky(Long.getLong("armillary.seed", 7));

  @AfterAll
  static void close() {
    registry.close();
  }

  @BeforeAll
  static void load() {
    registry = TestRegistry.create(null);
    RandomSky stored = new RandomSky(Long.getLong("armillary.seed", 7) + 1);
    registry.camera("P");
    registry.camera("Other");
    registry.put("physical_filter", "instrument", "P", "name", "f2", "band", "g");
    registry.put("skymap", "name", "P");
    for (int id = 0; id < 600; id++) {
      VISITS.add(
          registry
              .visit("P", id, id % 50 == 0 ? null : stored.region())
              .with("physical_filter", id % 3 == 0 ? "f2" : "f")
              .with("exposure_time", id % 7 == 0 ? null : (double) stored.random().nextInt(5))
              .with(
                  "timespan",
                  id % 11 == 0
                      ? null
                      : id % 13 == 0
                          ? Timespan.EMPTY
                          : new Timespan(
                              id % 17 == 0 ? Timespan.NO_BEGIN : id * 10L, id * 10L + 25)));
      TRACTS.add(
          registry.record(
              "tract", "skymap", "P", "id", id, "region", id % 70 == 0 ? null : stored.region()));
    }
    registry
        .storage("visit")
        .insert(
            VISITS.stream().map(visit -> visit.with("region", null)).limit(100).toList(),
            InsertMode.INSERT);
    // Some regions reach the index by an update, some by an insert, and the tracts' by COPY.
    registry.storage("visit").insert(VISITS, InsertMode.REPLACE);
    registry
        .storage("visit")
        .insert(registry.visit("Other", 1, Region.circle(SkyPoint.of(0, 0), 180)));
    registry.storage("tract").insert(TRACTS, InsertMode.INSERT);
  }

  static Boolean meets(DimensionRecord record, Region region) {
    return record
        .region()
        .map(
            own ->
                SHAPES
                    .computeIfAbsent(own, Shape::of)
                    .overlaps(SHAPES.computeIfAbsent(region, Shape::of)))
        .orElse(null);
  }

  static boolean overlap(DimensionRecord a, DimensionRecord b) {
    return b.region().filter(region -> Boolean.TRUE.equals(meets(a, region))).isPresent();
  }

  static List<Object> ids(Stream<DimensionRecord> records) {
    return records.map(record -> record.get("id")).toList();
  }

  List<String> rows(Query query, String... fields) {
    return registry.list(query).stream()
        .map(row -> Stream.of(fields).map(row::get).toList().toString())
        .sorted()
        .toList();
  }

  static List<String> pairs(BiPredicate<DimensionRecord, DimensionRecord> keep) {
    return VISITS.stream()
        .flatMap(
            visit ->
                TRACTS.stream()
                    .filter(tract -> keep.test(visit, tract))
                    .map(tract -> List.of(visit.get("id"), tract.get("id")).toString()))
        .sorted()
        .toList();
  }

  Query visits(String condition) {
    return Query.forDataIds("visit")
        .where("instrument = 'P' AND (" + condition + ")")
        .orderBy("visit");
  }
}
