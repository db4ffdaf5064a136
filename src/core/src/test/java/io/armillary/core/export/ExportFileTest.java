package io.armillary.core.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Streams;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Timespan;
import io.armillary.core.record.Batch;
import io.armillary.core.record.Samples;
import io.armillary.core.text.TextSource;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExportFileTest {
  private static final String INSTRUMENT =
      "- {type: dimension, element: instrument, records: [{name: Café}]}\n";

  @Test
  void writtenRecordsAreReadBackUnchanged() throws IOException {
    List<DimensionRecord> records =
        new ArrayList<>(
            List.of(record("skymap", Map.of("name", "no", "hash", Hash.fromHex("00ff10")))));
    records.addAll(Samples.visits());
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ExportWriter writer = new ExportWriter(out, Samples.UNIVERSE);
    for (DimensionRecord record : records) {
      writer.keepAlive();
      writer.write(record);
    }
    writer.finish();
    assertThat(read(out.toByteArray())).isEqualTo(records);
    assertThat(out.toString(UTF_8))
        .contains(
            "target_name: \"007\"",
            "exposure_time: 1.0e-7",
            "exposure_time: 1.0e+22",
            "!<lsst.sphgeom.Box>");
    writer.abort("unavailable", "the database is away");
    assertThatThrownBy(() -> read(out.toByteArray())).isInstanceOf(InvalidRecordException.class);
  }

  @Test
  void emptyExportIsValid() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new ExportWriter(out, Samples.UNIVERSE).finish();
    assertThat(read(out.toByteArray())).isEmpty();
  }

  @Test
  void keysAndEntriesMayComeInAnyOrderAndOtherTypesAreCounted() throws IOException {
    String yaml =
        """
        data:
        - element: detector
          records:
          - &first {instrument: Café, id: 1, raft: 010}
          - {<<: *first, id: 2}
          type: dimension
        - records: [{dataset_id: [!uuid 'x']}, 7]
          type: dataset
        - {type: dataset, records: !!python/object:os.system [ls]}
        - &whole {type: dimension, element: instrument, records: [{name: Café}]}
        - {<<: *whole, element: detector, records: [{instrument: Café, id: 3}]}
        universe_version: 8
        """;
    try (ExportFile file = ExportFile.read(TextSource.of(yaml), Samples.UNIVERSE)) {
      assertThat(file.skipped()).isEqualTo(Map.of("dataset", 2L));
      assertThat(records(file))
          .containsExactly(
              record("instrument", Map.of("name", "Café")),
              record("detector", Map.of("instrument", "Café", "id", 1, "raft", "010")),
              record("detector", Map.of("instrument", "Café", "id", 2, "raft", "010")),
              record("detector", Map.of("instrument", "Café", "id", 3)));
      assertThat(records(file)).as("a second reading").hasSize(4);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
  void encodingAndLineEndsDoNotMatter(String charset) throws IOException {
    assertThat(read(("data:\n" + INSTRUMENT).replace("\n", "\r\n").getBytes(charset)))
        .containsExactly(record("instrument", Map.of("name", "Café")));
  }

  @Test
  void recordsOfUniverseZeroAreUpgraded() throws IOException {
    String yaml =
        """
        data:
        - type: dimension
          element: visit
          records:
          - {instrument: C, id: 5, physical_filter: r, visit_system: 0, seeing: 0.7, datetime_begin: 2016-12-31 23:59:30, datetime_end: null}
        - type: dimension
          element: exposure
          records:
          - {instrument: C, id: 8, physical_filter: r, day_obs: 20161231, group_name: '007', group_id: 7}
          - {instrument: C, id: 9, physical_filter: r, day_obs: 20161231}
        - {type: dimension, element: visit_definition, records: [{instrument: C, visit: 5, exposure: 8, visit_system: 0}]}
        """;
    try (ExportFile file = ExportFile.read(TextSource.of(yaml), Samples.UNIVERSE)) {
      assertThat(records(file))
          .containsExactly(
              record("day_obs", Map.of("instrument", "C", "id", 20161231)),
              record("day_obs", Map.of("instrument", "C", "id", 20170101)),
              record("group", Map.of("instrument", "C", "name", "007")),
              record("group", Map.of("instrument", "C", "name", "9")),
              record(
                  "exposure",
                  Map.of(
                      "instrument",
                      "C",
                      "id",
                      8,
                      "physical_filter",
                      "r",
                      "day_obs",
                      20161231,
                      "group",
                      "007")),
              record(
                  "exposure",
                  Map.of(
                      "instrument",
                      "C",
                      "id",
                      9,
                      "physical_filter",
                      "r",
                      "day_obs",
                      20161231,
                      "group",
                      "9")),
              record(
                  "visit",
                  Map.of(
                      "instrument",
                      "C",
                      "id",
                      5,
                      "physical_filter",
                      "r",
                      "day_obs",
                      20170101,
                      "timespan",
                      new Timespan(1_483_228_806_000_000_000L, Timespan.NO_END))),
              record("visit_definition", Map.of("instrument", "C", "visit", 5, "exposure", 8)),
              record(
                  "visit_system_membership",
                  Map.of("instrument", "C", "visit", 5, "visit_system", 0)));
      assertThat(file.batches(InsertMode.REPLACE))
          .filteredOn(batch -> batch.element().name().equals("day_obs"))
          .extracting(Batch::mode)
          .containsOnly(InsertMode.SKIP_EXISTING);
    }
  }

  @Test
  void equalBoundsAreOneInstant() throws IOException {
    String time = "!butler_time/tai/iso '1970-01-01 00:00:01.0'";
    assertThat(
            read(("data: [{type: dimension, element: day_obs, records: [{instrument: C, id: 1, datetime_begin: "
                        + time
                        + ", datetime_end: "
                        + time
                        + "}]}]")
                    .getBytes(UTF_8))
                .get(0)
                .timespan())
        .contains(new Timespan(1_000_000_000, 1_000_000_001));
  }

  static Stream<Arguments> badFiles() {
    return Stream.of(
        Arguments.of("", "empty"),
        Arguments.of("elements: {}", "not a Butler export"),
        Arguments.of("just words", "expected a mapping"),
        Arguments.of("data: 7", "data must be a list"),
        Arguments.of("version: 2.0.0\ndata: []", "version must be 0 or 1.0.x"),
        Arguments.of("data: []\nuniverse_namespace: radio", "namespace 'radio'"),
        Arguments.of("data: []\ndata: []", "line 2: 'data' is given twice"),
        Arguments.of("data:\n- element: visit", "line 2: type is missing"),
        Arguments.of("data:\n- {type: dimension, element: visit}", "line 2: records is missing"),
        Arguments.of(
            "data:\n" + INSTRUMENT.replace("instrument", "instrumnet"),
            "line 2: the universe has no element 'instrumnet'. Did you mean instrument?"),
        Arguments.of(
            "data:\n" + INSTRUMENT.replace("{name: Café}", "7"), "line 2: expected a mapping"),
        Arguments.of("data:\n" + INSTRUMENT.replace("Café", "\"\\ud800\""), "surrogate"),
        Arguments.of(
            "data:\n" + INSTRUMENT.replace("Café", "C, detector_max: many"),
            "record 1 (line 2), instrument {name: C}: detector_max"),
        Arguments.of(
            "data:\n- {type: dimension, element: day_obs, records: [{instrument: C, id: 1, datetime_end: soon}]}",
            "datetime_end: 'soon' is not a time"),
        Arguments.of(
            "universe_version: 8\ndata: [{type: dimension, element: visit, records: [{seeing: 1}]}]",
            "no field 'seeing'"));
  }

  @ParameterizedTest
  @MethodSource("badFiles")
  void badExportIsRefusedWithItsCause(String yaml, String cause) {
    assertThatThrownBy(() -> read(yaml.getBytes(UTF_8)))
        .isInstanceOf(InvalidRecordException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void patchWithoutAPlaceInItsTractIsRead() throws IOException {
    String export =
        "data:\n- {type: dimension, element: patch, records: [{skymap: m, tract: 1, id: 2, cell_x: null, cell_y: null}]}";
    assertThat(read(export.getBytes(UTF_8)))
        .containsExactly(record("patch", Map.of("skymap", "m", "tract", 1, "id", 2)));
  }

  private static DimensionRecord record(String element, Map<String, ?> fields) {
    return Samples.UNIVERSE.element(element).recordType().of(fields);
  }

  private static List<DimensionRecord> read(byte[] bytes) throws IOException {
    try (ExportFile file = ExportFile.read(Samples.source(bytes), Samples.UNIVERSE)) {
      return records(file);
    }
  }

  private static List<DimensionRecord> records(ExportFile file) {
    return file.batches(InsertMode.SYNC).stream()
        .flatMap(batch -> Streams.stream(batch.records()))
        .toList();
  }
}
