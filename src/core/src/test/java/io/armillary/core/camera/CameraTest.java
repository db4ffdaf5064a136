package io.armillary.core.camera;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Streams;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.definition.Definition;
import io.armillary.core.sky.Shape;
import io.armillary.core.text.TextSource;
import io.armillary.core.universe.UniverseFile;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CameraTest {
  private static final DimensionUniverse STANDARD = UniverseFile.parse(UniverseFile.standardText());

  /** Detector 0 lies along the x axis, and detector 4 along the y axis. */
  private static final String CAMERA =
      """
      instrument: Pair
      kind: camera
      filters: [{name: green, band: g}, {name: red, band: r}]
      detectors:
        - {id: 0, name: X, outline: [[1, -0.5], [2, -0.5], [2, 0.5], [1, 0.5]]}
        - {id: 4, raft: top, outline: [[-0.5, 1], [0, 2], [0.5, 1]]}
      """;

  private static final String HEADER = "id,ra,dec,rotation,start,exposure_time,filter\n";
  private static final String ROW = "7,0,0,0,2025-06-01T03:00:00,30,red\n";

  private static Camera define(String text) {
    return (Camera)
        Definition.read(TextSource.of(text)).create(STANDARD, List.of(new CameraKind()));
  }

  private static List<DimensionRecord> records(String camera, String log, String element) {
    return new PointingLog(define(camera), TextSource.of(log), notice -> {})
        .batches(InsertMode.SYNC).stream()
            .filter(batch -> batch.element().name().equals(element))
            .flatMap(batch -> Streams.stream(batch.records()))
            .toList();
  }

  private static boolean covers(DimensionRecord record, double ra, double dec) {
    return Shape.of(record.region().orElseThrow())
        .overlaps(Shape.of(Region.circle(SkyPoint.of(ra, dec), 0)));
  }

  @Test
  void aLogsUnitsAreHonouredAndASerialDateHasANotice() {
    String log = HEADER + ",h,deg,rad,,s,\n7,2,10," + Math.PI / 2 + ",45658,30,red\n";
    assertThat(covers(records(CAMERA, log, "visit_detector_region").get(0), 30, 8.5)).isTrue();
    List<String> notices = new ArrayList<>();
    new PointingLog(define(CAMERA), TextSource.of(log), notices::add).batches(InsertMode.SYNC);
    assertThat(notices).singleElement().asString().contains("serial date for 2025-01-01");
  }

  @Test
  void definitionGivesTheInstrumentItsFiltersAndDetectors() {
    Camera camera = define(CAMERA);
    assertThat(camera.record().get("detector_max")).isEqualTo(5L);
    assertThat(camera.dependents().get(STANDARD.element("physical_filter")))
        .extracting(filter -> filter.get("name") + " " + filter.get("band"))
        .containsExactly("green g", "red r");
    assertThat(camera.dependents().get(STANDARD.element("detector")))
        .extracting(one -> one.get("full_name") + " " + one.get("raft") + " " + one.get("purpose"))
        .containsExactly("X null SCIENCE", "4 top SCIENCE");
  }

  @ParameterizedTest
  @CsvSource({"0, 1.5, 0, 0, 1.5", "90, 0, -1.5, 1.5, 0", "-90, 0, 1.5, 358.5, 0"})
  void rotationTurnsTheYAxisFromNorthThroughEast(
      int rotation, double xRa, double xDec, double yRa, double yDec) {
    List<DimensionRecord> regions =
        records(CAMERA, HEADER + "1,0,0," + rotation + ",60000,30,red", "visit_detector_region");
    assertThat(covers(regions.get(0), xRa, xDec)).isTrue();
    assertThat(covers(regions.get(1), yRa, yDec)).isTrue();
  }

  @Test
  void visitIsTheHullOfItsDetectorsUnlessAnOutlineIsGiven() {
    DimensionRecord hull = records(CAMERA, HEADER + ROW, "visit").get(0);
    assertThat(((Region.Polygon) hull.region().orElseThrow()).vertices()).hasSize(5);
    assertThat(covers(hull, 0.7, 0.7)).isTrue();
    assertThat(covers(hull, 0, 0)).isFalse();
    String square = CAMERA + "outline: [[-2, -2], [2, -2], [2, 2], [-2, 2]]";
    assertThat(covers(records(square, HEADER + ROW, "visit").get(0), 0, 0)).isTrue();
  }

  @Test
  void startIsUtcAsTextAndTaiAsAnMjd() {
    assertThat(records(CAMERA, HEADER + ROW + "8,0,0,0,60827.25,1.5,red", "visit"))
        .extracting(visit -> visit.timespan().orElseThrow().toString())
        .containsExactly(
            "[2025-06-01T03:00:37, 2025-06-01T03:01:07) TAI",
            "[2025-06-01T06:00, 2025-06-01T06:00:01.500) TAI");
  }

  @Test
  void nightBeginsAtNoonTaiUnlessTheCameraSaysOtherwise() {
    String log =
        HEADER + "1,0,0,0,2025-06-01T11:59:59 TAI,30,red\n2,0,0,0,2025-06-01T12:00:00 TAI,30,red";
    assertThat(records(CAMERA, log, "visit"))
        .extracting(visit -> visit.get("day_obs"))
        .containsExactly(20250531L, 20250601L);
    assertThat(records(CAMERA + "night_start_hour: 2.5", log, "day_obs"))
        .extracting(night -> night.get("id") + " " + night.get("timespan"))
        .containsExactly("20250601 [2025-06-01T02:30, 2025-06-02T02:30) TAI");
  }

  @Test
  void everyTextFormGivesTheSameVisit() {
    List<DimensionRecord> plain =
        records(
            CAMERA,
            HEADER.strip() + ",target_name\n7,187.5,-2.5,10,2025-06-01T03:00:00,30,red,M1",
            "visit");
    assertThat(plain.get(0).get("target_name")).isEqualTo("M1");
    for (String log :
        List.of(
            "Night log\nVisit;RA;Dec;Rotation;Start;Exposure time;Filter;Seeing;Target name\n"
                + "7;12:30:00;-02:30:00;10,0;2025-06-01 03:00:00Z;30;red;0,8;M1",
            """
            {"id": 7, "RA": 187.5, "dec": -2.5, "sky_angle": 10, "start": "2025-06-01T03:00:00",
             "exptime": 30, "filter": "red", "target_name": "M1"}""")) {
      assertThat(records(CAMERA, log, "visit")).isEqualTo(plain);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          8,0,91,0,60000,30,red     | dec must be from -90 to 90
          8,400,0,0,60000,30,red    | ra must be from -360 to 360
          8,0,0,NaN,60000,30,red    | rotation must be from -360 to 360
          8,0,0,,60000,30,red       | rotation is missing
          8,0,0,0,,30,red           | start is missing
          8,0,0,0,yesterday,30,red  | start: 'yesterday' is not a time
          8,0,0,0,60000,-1,red      | exposure_time must be from
          8,0,0,0,60000,30,blue     | filter must be one of the camera's [green, red], not blue
          x,0,0,0,60000,30,red      | id: 'x' is not a whole number
          7,1,1,0,60000,30,red      | id 7 is also on line 2
          """)
  void badRowIsRefusedWithItsLineBeforeAnyRecordIsMade(String row, String message) {
    PointingLog log =
        new PointingLog(define(CAMERA), TextSource.of(HEADER + ROW + row), notice -> {});
    assertThatThrownBy(() -> log.batches(InsertMode.SYNC))
        .isInstanceOf(InvalidRecordException.class)
        .hasMessageStartingWith("Cannot read pointing 2 (line 3): " + message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          id: 4        | id: 0                 | detectors[1].id is 0, and so is detectors[0].id
          name: red    | name: green           | filters[1].name is 'green', and so is filters[0].name
          , band: r    | ''                    | filters[1].band is missing
          [0, 2]       | [0, 1]                | detectors[1].outline: its corners enclose no area
          [0, 2]       | [0, 2], [0, 1.2]      | detectors[1].outline[2] is inside the other corners
          [0, 2]       | [0, 2, 3]             | detectors[1].outline[1] must be a pair
          [0, 2]       | [0, 2000]             | detectors[1].outline[1][1] must be from -90 to 90
          [0, 2],      | ''                    | detectors[1].outline must have from 3 to 256 items
          raft: top    | raft: abcdefghijklmnopqrstuvwxyz0123456789 | detectors[1]: raft has a length of 36
          kind: camera | kind: camera;outline: [[0, 0], [9, 0], [0, 9]] | outline does not hold detectors[0]
          """)
  void badCameraIsRefusedWithItsPlace(String good, String bad, String message) {
    assertThatThrownBy(() -> define(CAMERA.replace(good, bad.replace(';', '\n'))))
        .isInstanceOf(InvalidRecordException.class)
        .hasMessageContaining(message);
  }
}
