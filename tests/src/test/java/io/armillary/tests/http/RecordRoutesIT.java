package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordRoutesIT {
  @Test
  void syncInsertsThenLeavesThenConflictsThenUpdates() {
    assertThat(write("records/instrument/sync").post("{`name`:`SyncCam`,`detector_max`:4}").tree())
        .isEqualTo(Call.json("{`outcome`:`inserted`}"));
    assertThat(write("records/instrument/sync").post("{`name`:`SyncCam`,`detector_max`:4}").tree())
        .isEqualTo(Call.json("{`outcome`:`unchanged`}"));
    assertThat(
            Call.problem(
                write("records/instrument/sync").post("{`name`:`SyncCam`,`detector_max`:5}").send(),
                409,
                "conflict"))
        .contains("detector_max", "4", "5");
    assertThat(write("records/instrument/sync", "update", "true").post("{`name`:`SyncCam`}").tree())
        .isEqualTo(Call.json("{`outcome`:`updated`,`old`:{`detector_max`:4}}"));
  }

  @Test
  void batchWithOneBadRecordStoresNothing() {
    write("records/instrument").post("name\nAtomCam\n").text();
    String good =
        IntStream.range(0, 20_000)
            .mapToObj(id -> "AtomCam," + id + "\n")
            .collect(joining("", "instrument,id\n", ""));
    assertThat(
            Call.problem(
                write("records/detector").post(good + "AtomCam,x\n").send(), 400, "invalid-record"))
        .contains("line 20002", "id");
    assertThat(
            Call.problem(
                write("records/detector").post("instrument,id\nAtomCam,1\nNoCam,1\n").send(),
                409,
                "integrity"))
        .contains("NoCam");
    assertThat(
            write("records/detector/fetch")
                .post("[{`instrument`:`AtomCam`,`detector`:1}]")
                .tree()
                .get("rows"))
        .isEmpty();
  }

  @Test
  void modesCountWhatBecameOfEachRecord() throws IOException {
    assertThat(
            write("records/instrument")
                .header("Content-Encoding", "gzip")
                .post(Call.gzip("name,detector_max\nModeA,1\n".getBytes(UTF_8)))
                .tree())
        .isEqualTo(counts(1, 0, 0));
    Call.problem(write("records/instrument").post("[{`name`:`ModeA`}]").send(), 409, "integrity");
    assertThat(
            write("records/instrument", "mode", "skip_existing")
                .post("{`name`:`ModeA`}\n{`name`:`ModeB`}")
                .tree())
        .isEqualTo(counts(1, 0, 1));
    assertThat(
            write("records/instrument", "mode", "replace")
                .post("[{`name`:`ModeA`,`detector_max`:2}]")
                .tree())
        .isEqualTo(counts(0, 1, 0));
    assertThat(
            write("expand")
                .post("{`instrument`:`ModeA`}")
                .tree()
                .at("/records/instrument/detector_max")
                .asInt())
        .isEqualTo(2);
  }

  @Test
  void computedRecordsAndBrokenBodiesAreRefused() {
    Call.problem(write("records/band").post("[{`name`:`q`}]").send(), 405, "not-insertable");
    Call.problem(write("records/htm7/sync").post("{`id`:131072}").send(), 405, "not-insertable");
    Call.problem(write("records/instrument").post("").send(), 400, "invalid-record");
    Call.problem(
        write("records/instrument").header("Content-Encoding", "gzip").post("[]").send(),
        400,
        "bad-request");
    Call.problem(
        write("records/instrument").header("Content-Encoding", "br").post("[]").send(),
        415,
        "bad-request");
    Call.problem(write("export", "dimensions", "").send(), 400, "invalid-query");
    Call.problem(write("expand").post("{`instrument`:`NoCam`}").send(), 404, "not-found");
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "ndjson", "csv"})
  void savedAnswerImportsAgainUnchanged(String format) {
    String saved =
        write(
                "query",
                "records",
                "visit",
                "where",
                "instrument = 'WideCam'",
                "limit",
                "50",
                "format",
                format)
            .text();
    assertThat(write("records/visit", "mode", "sync").post(saved.getBytes(UTF_8)).tree())
        .isEqualTo(counts(0, 0, 50));
  }

  @Test
  void importIsRepeatableAndReportsConflictsUnlessToldWhatToDo() {
    String export =
        "data:\n- {type: dimension, element: instrument, records: [{name: ImportCam, detector_max: 1}]}\n- {type: collection, name: raw}\n";
    assertThat(write("import").post(export).tree())
        .isEqualTo(
            Call.json(
                "{`elements`:{`instrument`:" + counts(1, 0, 0) + "},`skipped`:{`collection`:1}}"));
    assertThat(write("import").post(export).tree().at("/elements/instrument"))
        .isEqualTo(counts(0, 0, 1));
    Call.problem(write("import").post(export.replace("1", "2")).send(), 409, "conflict");
    assertThat(
            write("import", "mode", "replace")
                .post(export.replace("1", "2"))
                .tree()
                .at("/elements/instrument"))
        .isEqualTo(counts(0, 1, 0));
  }

  @Test
  void patchThatAButlerStoredWithoutAPlaceInItsTractIsImported() {
    String export =
        """
      universe_version: 8
      data:
      - {type: dimension, element: skymap, records: [{name: Loose}]}
      - {type: dimension, element: tract, records: [{skymap: Loose, id: 1}]}
      - {type: dimension, element: patch, records: [{skymap: Loose, tract: 1, id: 2, cell_x: null, cell_y: null}]}
      """;
    assertThat(Strict.write("api/v1/import").post(export).tree().at("/elements/patch"))
        .isEqualTo(counts(1, 0, 0));
  }

  @Test
  void exportOfQueryCarriesItsRecordsIntoAnotherRegistry() {
    String where = "instrument = 'DeepCam' AND visit.target_name = 'COSMOS'";
    String export = write("export", "dimensions", "visit", "where", where).text();
    JsonNode imported =
        Strict.write("api/v1/import").post(export.getBytes(UTF_8)).tree().get("elements");
    assertThat(imported.at("/visit/inserted").asInt()).isEqualTo(18);
    for (String element :
        List.of("visit", "visit_detector_region", "visit_definition", "exposure")) {
      JsonNode rows = write("query", "records", element, "where", where).tree().get("rows");
      assertThat(
              Strict.read("api/v1/query", "records", element, "where", "instrument = 'DeepCam'")
                  .tree()
                  .get("rows"))
          .isNotEmpty()
          .containsExactlyInAnyOrderElementsOf(rows);
    }
  }

  private static JsonNode counts(int inserted, int replaced, int unchanged) {
    return Call.json(
        "{`inserted`:" + inserted + ",`replaced`:" + replaced + ",`unchanged`:" + unchanged + "}");
  }

  private static Call write(String route, String... parameters) {
    return Call.to(RunningServer.demo(), "api/v1/" + route, parameters)
        .token(RunningServer.demo().token());
  }
}
