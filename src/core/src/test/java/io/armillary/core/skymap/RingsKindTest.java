package io.armillary.core.skymap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.ImmutableList;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.definition.Definition;
import io.armillary.core.sky.Shape;
import io.armillary.core.text.TextSource;
import io.armillary.core.universe.UniverseFile;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RingsKindTest {
  private static final DimensionUniverse STANDARD = UniverseFile.parse(UniverseFile.standardText());

  /** Rings 20 degrees apart, and tracts of 3 by 3 patches of 800 pixels of 0.01 degrees. */
  private static final String COARSE =
      """
      skymap: coarse
      kind: rings
      rings: 8
      pixel_scale_arcsec: 36
      tract_overlap_arcmin: 0
      patch_pixels: 800
      patch_border_pixels: 10
      """;

  private static RingsSkyMap define(String text) {
    return define(text, STANDARD);
  }

  private static RingsSkyMap define(String text, DimensionUniverse universe) {
    return (RingsSkyMap)
        Definition.read(TextSource.of(text)).create(universe, List.of(new RingsKind()));
  }

  private static List<SkyPoint> corners(DimensionRecord record) {
    return ((Region.Polygon) record.region().orElseThrow()).vertices();
  }

  /** Returns the least and greatest pixel offsets east, then north, of a centre at RA 0, Dec 0. */
  private static double[] bounds(DimensionRecord record) {
    double[] east = corners(record).stream().mapToDouble(p -> p.y() / p.x()).sorted().toArray();
    double[] north = corners(record).stream().mapToDouble(p -> p.z() / p.x()).sorted().toArray();
    return Stream.of(east[0], east[3], north[0], north[3])
        .mapToDouble(tangent -> Math.toDegrees(tangent) * 100)
        .toArray();
  }

  @Test
  void tractsAreNumberedFromTheSouthPoleAndEastwardsFromRaZero() {
    // The edges of three rings nearest the equator are at -22.5, 22.5 and 22.5: 8 tracts each.
    Rings rings = new Rings(3);
    assertThat(rings.tractCount()).isEqualTo(26);
    assertThat(Stream.of(0, 1, 2, 8, 9, 24, 25).map(rings::center))
        .containsExactly(
            SkyPoint.of(0, -90),
            SkyPoint.of(0, -45),
            SkyPoint.of(45, -45),
            SkyPoint.of(315, -45),
            SkyPoint.of(0, 0),
            SkyPoint.of(315, 45),
            SkyPoint.of(0, 90));
  }

  @Test
  void patchesCountFromTheSouthEastAndTheirBordersStopAtTheTract() {
    RingsSkyMap map =
        define(COARSE.replace("rings: 8", "rings: 3").replace("800", "2000") + "tracts: [9]");
    List<DimensionRecord> patches = ImmutableList.copyOf(map.patches());
    assertThat(bounds(map.tracts().iterator().next()))
        .containsExactly(new double[] {-3000.5, 2999.5, -2999.5, 3000.5}, within(1e-6));
    assertThat(bounds(patches.get(0)))
        .containsExactly(new double[] {989.5, 2999.5, -2999.5, -989.5}, within(1e-6));
    assertThat(bounds(patches.get(5)))
        .containsExactly(new double[] {-3000.5, -990.5, -1009.5, 1010.5}, within(1e-6));
    assertThat(patches.get(5).toMap())
        .containsEntry("id", 5L)
        .containsEntry("cell_x", 2L)
        .containsEntry("cell_y", 1L);
    assertThat(map.record().toMap())
        .containsEntry("tract_max", 26L)
        .containsEntry("patch_nx_max", 3L)
        .containsEntry("patch_ny_max", 3L);
  }

  @Test
  void bordersOfCellsReachBeyondTheTract() {
    RingsSkyMap map =
        define(
            """
            {skymap: cells, kind: rings, rings: 3, pixel_scale_arcsec: 36, tract_overlap_arcmin: 0,
             cells: {pixels: 100, border_pixels: 20, per_patch: 20, in_patch_border: 1}, tracts: [9]}
            """);
    assertThat(bounds(map.patches().iterator().next()))
        .containsExactly(new double[] {879.5, 3119.5, -3119.5, -879.5}, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 5, 8, 17})
  void tightestTractsCoverTheWholeSky(int rings) {
    RingsSkyMap map = define(COARSE.replace("rings: 8", "rings: " + rings).replace("800", "20"));
    List<Shape> tracts =
        ImmutableList.copyOf(map.tracts()).stream()
            .map(tract -> Shape.of(tract.region().orElseThrow()))
            .toList();
    Random random = new Random(rings);
    for (int i = 0; i < 3000; i++) {
      SkyPoint point = SkyPoint.of(360 * random.nextDouble(), 180 * random.nextDouble() - 90);
      Shape here = Shape.of(Region.circle(point, 0));
      assertThat(tracts.stream().anyMatch(here::overlaps)).as("%s", point).isTrue();
    }
  }

  @Test
  void listOfTractsChoosesRecordsButNotTheMap() {
    RingsSkyMap some = define(COARSE + "tracts: [7, 2..4, 3]");
    assertThat(some.tracts()).extracting(tract -> tract.get("id")).containsExactly(2L, 3L, 4L, 7L);
    assertThat(some.patches()).hasSize(36).isSubsetOf(define(COARSE).patches());
    assertThat(some.record()).isEqualTo(define(COARSE).record());
  }

  @Test
  void hashFollowsTheNameAndGeometryUnlessItIsGiven() {
    assertThat(
            Stream.of(COARSE, COARSE.replace("coarse", "twin"), COARSE.replace("10", "11"))
                .map(text -> define(text).record().get("hash")))
        .doesNotHaveDuplicates();
    assertThat(define(COARSE + "hash: 00ff").record().get("hash")).hasToString("00ff");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          rings: 8        | rings: 0                 | rings must be from 2 to 2000, not 0
          rings: 8        | rings: 1.5               | rings must be a whole number
          rings: 8        | ring: 8                  | no member 'ring'. Did you mean rings?
          rings: 8        | ''                       | rings is missing
          arcsec: 36      | arcsec: -1               | pixel_scale_arcsec must be from 0.001 to 3600
          arcsec: 36      | arcsec: 0.01             | patches across, and the most is 1000
          arcsec: 36      | arcsec: 0.1              | patches, and the most is 20000000
          pixels: 10      | pixels: 801              | patch_border_pixels must be from 0 to 800
          kind: rings     | kind: java.lang.Thread   | kind must be one of [rings]
          rings: 8        | rings: 8;tracts: [1,999] | tracts[1] must be from 0 to
          rings: 8        | rings: 8;tracts: [5..2]  | tracts[0] must be a tract, or a rising range
          rings: 8        | rings: 8;cells: {a: 1}   | leave out patch_pixels
          rings: 8        | rings: 8;hash: xyz       | hash: a hash is written as pairs
          """)
  void badSettingIsRefusedByName(String good, String bad, String message) {
    assertThatThrownBy(() -> define(COARSE.replace(good, bad.replace(';', '\n'))))
        .isInstanceOf(InvalidRecordException.class)
        .hasMessageContaining(message);
  }

  @Test
  void universeWithoutPatchesIsRefused() {
    DimensionUniverse other =
        UniverseFile.parse(UniverseFile.standardText().replace("patch", "tile"));
    assertThatThrownBy(() -> define(COARSE, other))
        .hasMessage(
            "Cannot use the definition: it needs the element patch, which this universe lacks.");
  }
}
