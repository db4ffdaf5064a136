package io.armillary.store.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.query.Query;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.value.Region;
import io.armillary.store.fixture.TestRegistry;
import io.armillary.store.schema.SchemaVersions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("nodes")
class RegionKindsTest {
  private static final List<Region> REGIONS =
      Stream.of(
              "ELLIPSE 0 0 3 0.5 90",
              "UNION (CIRCLE 358 0 0.5 RANGE 100 101 80 90)",
              "INTERSECTION (CIRCLE 1 0 2 POLYGON 2 -5 9 -5 9 5 2 5)",
              "UNION ()",
              "INTERSECTION ()")
          .map(Region::fromPos)
          .toList();

  @Test
  void eachKindComesBackUnchangedAndTheIndexFindsItExactly() {
    try (TestRegistry registry = TestRegistry.create(null)) {
      registry.camera("Cam");
      registry.put("skymap", "name", "map");
      registry.put(
          "tract", "skymap", "map", "id", 0, "region", Region.fromPos("ELLIPSE 358 1 0.6 0.1 0"));
      for (int id = 0; id < REGIONS.size(); id++) {
        registry.storage("visit").sync(registry.visit("Cam", id, REGIONS.get(id)), false);
      }
      Query visits = Query.forRecords("visit").orderBy("id");
      assertThat(registry.column(visits, "region")).isEqualTo(REGIONS);
      Map.of(
              "POINT(2.5, 0)", List.of(0L, 2L, 4L),
              "POINT(1.5, 1)", List.of(4L),
              "POINT(7, 90)", List.of(1L, 4L),
              "REGION('INTERSECTION (CIRCLE 358 3 2.7 CIRCLE 358 0 5)')", List.of(0L, 1L, 4L),
              "tract.region", List.of(1L, 4L))
          .forEach(
              (region, ids) ->
                  assertThat(registry.column(visits.where("visit.region OVERLAPS " + region), "id"))
                      .as(region)
                      .isEqualTo(ids));
      assertThat(registry.store.diagnostics().check()).isEmpty();
    }
  }

  @Test
  void schemaThatTheFirstReleaseOpensTakesNoRegionThatItCannotRead() {
    try (TestRegistry registry = TestRegistry.create(null, "schema.version", "1.0.0")) {
      registry.camera("Cam");
      for (Region region : REGIONS) {
        DimensionRecord visit = registry.visit("Cam", 1, region);
        assertThatThrownBy(() -> registry.storage("visit").sync(visit, true))
            .isInstanceOf(IncompatibleVersionException.class);
        assertThatThrownBy(
                () -> registry.storage("visit").insert(List.of(visit), InsertMode.REPLACE))
            .hasMessageContaining("holds no ellipse, union or intersection");
      }
      assertThat(registry.count(Query.forRecords("visit"))).isZero();
    }
    assertThat(SchemaVersions.FIRST.supports(SchemaVersions.CURRENT, false)).isFalse();
  }
}
