package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Streams;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.format.AnswerHeading;
import io.armillary.core.format.AnswerWriter;
import io.armillary.core.format.FlatFormat;
import io.armillary.core.format.VoDatatype;
import io.armillary.core.notice.Notices;
import io.armillary.core.record.RecordJson;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("system")
class AstronomersToolsIT {
  private static final String COSMOS =
      "instrument = 'DeepCam' AND visit.region OVERLAPS POINT(150.1, 2.2)";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "query?records=visit&limit=50&format=votable",
        "query?records=exposure&limit=50&format=votable",
        "query?records=skymap&format=votable",
        "query?dimensions=patch&limit=0&format=votable",
        "scs/visit?RA=150.1&DEC=2.2&SR=1",
        "scs/visit?RA=150.1&DEC=2.2&SR=1&MAXREC=2",
        "scs/visit?RA=150.1"
      })
  void votlintFindsNoError(String route) throws IOException {
    assertThat(run("stilts", "votlint", "votable=" + download(route))).doesNotContain("ERROR");
  }

  @Test
  void pyvoConeSearchFindsTheVisitsThatOurQueryDoes() {
    String found =
        python(
            """
        import pyvo, sys
        for row in pyvo.dal.conesearch(sys.argv[1], (150.1, 2.2), 0.5):
            assert row.pos.ra.deg > 140 and row.id
            print(row['instrument'], row['id'])
        """,
            RunningServer.demo().uri() + "api/v1/scs/visit");
    JsonNode rows =
        Call.to(
                RunningServer.demo(),
                "api/v1/query",
                "records",
                "visit",
                "where",
                "instrument != '' AND visit.region OVERLAPS CIRCLE(150.1, 2.2, 0.5)")
            .tree()
            .get("rows");
    assertThat(found.lines())
        .hasSizeGreaterThan(18)
        .containsExactlyInAnyOrderElementsOf(
            Streams.stream(rows)
                .map(row -> row.get("instrument").asText() + " " + row.get("id"))
                .toList());
  }

  @Test
  void stiltsFindsTheFieldInOurMocAndNotItsAntipode() {
    Path moc =
        download("query/moc?records=visit&format=fits&where=" + URLEncoder.encode(COSMOS, UTF_8));
    assertThat(
            run(
                    "stilts",
                    "calc",
                    "expression=inMoc(\""
                        + moc
                        + "\", 150.1, 2.2) && !inMoc(\""
                        + moc
                        + "\", 330.1, -2.2)")
                .strip())
        .isEqualTo("true");
  }

  @Test
  void yamlOneOneReaderFindsOurStringsAndFloatsIntact() throws IOException {
    List<String> texts =
        List.of(
            "007",
            "null",
            "yes",
            "2025-12-03T07:58:10.858",
            "1_000",
            "1e3",
            "~",
            "",
            "a: b # c",
            "Ω 🔭\u0085\u2028");
    RunningServer demo = RunningServer.demo();
    Map<String, Object> parents =
        Map.of(
            "instrument",
            Map.of("name", "YamlCam"),
            "day_obs",
            Map.of("instrument", "YamlCam", "id", 1));
    new TreeMap<>(parents)
        .descendingMap()
        .forEach(
            (element, record) ->
                demo.post("api/v1/records/" + element, new String(RecordJson.bytes(record), UTF_8))
                    .json());
    demo.post(
            "api/v1/records/physical_filter",
            Call.quoted("{`instrument`:`YamlCam`,`name`:`no`,`band`:`y`}"))
        .json();
    demo.post(
            "api/v1/records/visit",
            new String(
                RecordJson.bytes(
                    IntStream.range(0, texts.size())
                        .mapToObj(
                            i ->
                                Map.of(
                                    "instrument",
                                    "YamlCam",
                                    "id",
                                    i,
                                    "physical_filter",
                                    "no",
                                    "day_obs",
                                    1,
                                    "target_name",
                                    texts.get(i),
                                    "exposure_time",
                                    1e22,
                                    "azimuth",
                                    1e-7))
                        .toList()),
                UTF_8))
        .json();
    String read =
        python(
            """
        import json, sys, yaml
        export = yaml.safe_load(open(sys.argv[1], encoding='utf-8'))
        visits = sorted((r for e in export['data'] if e['element'] == 'visit' for r in e['records']), key=lambda r: r['id'])
        assert export['version'] == '1.0.2'
        assert all((r['physical_filter'], r['exposure_time'], r['azimuth']) == ('no', 1e22, 1e-7) for r in visits)
        print(json.dumps([r['target_name'] for r in visits]))
        """,
            download("export?dimensions=visit&where=instrument%3D'YamlCam'").toString());
    assertThat(Call.parse(read)).extracting(JsonNode::textValue).isEqualTo(texts);
  }

  @Test
  void coneSearchThatMaxrecCutsSaysOverflow() {
    String statuses =
        python(
            """
            import pyvo, sys
            def search(**limit):
                return pyvo.dal.SCSQuery(sys.argv[1], (150.1, 2.2), 0.5, **limit).execute()
            found = len(search())
            for maxrec in ('0', '010', found - 1, found, found + 1, 2**63 - 1):
                result = search(MAXREC=maxrec)
                infos = result.votable.resources[0].infos
                print(len(result) == min(int(maxrec), found), infos[-1].value)
            """,
            RunningServer.demo().uri() + "api/v1/scs/visit");
    assertThat(statuses.lines())
        .containsExactly(
            "True OVERFLOW", "True OVERFLOW", "True OVERFLOW", "True OK", "True OK", "True OK");
  }

  @Test
  void astropyAndStiltsReadEveryFlatTableButOneThatFailed() throws Exception {
    List<AnswerColumn> columns =
        List.of(
            AnswerColumn.of(
                "name",
                VoDatatype.UNICODE_CHAR,
                "A name, as in \"Ω\\🔭\"" + " and so on".repeat(20)),
            AnswerColumn.of("id", VoDatatype.LONG, ""),
            AnswerColumn.of("small", VoDatatype.SHORT, ""),
            AnswerColumn.of("count", VoDatatype.INT, ""),
            AnswerColumn.of("ratio", VoDatatype.FLOAT, ""),
            AnswerColumn.of("angle", VoDatatype.DOUBLE, "").withUnit("deg"),
            AnswerColumn.of("flag", VoDatatype.BOOLEAN, ""),
            AnswerColumn.of("outline", VoDatatype.DOUBLE_ARRAY, ""));
    List<@Nullable Object[]> rows =
        List.of(
            new @Nullable Object[] {
              "#Ω, \"🔭\"", Long.MIN_VALUE, -3, 7, 0.5, 0.1 + 0.2, true, new double[] {1, 2.5}
            },
            new @Nullable Object[] {null, (1L << 53) + 1, null, null, null, null, null, null},
            new @Nullable Object[] {
              "a\tb",
              Long.MAX_VALUE,
              Short.MIN_VALUE,
              0,
              Double.NaN,
              Double.NEGATIVE_INFINITY,
              false,
              new double[] {3, 4, 5}
            });
    for (FlatFormat format : FlatFormat.values()) {
      for (String ending : List.of("whole", "failed", "empty")) {
        try (OutputStream out = Files.newOutputStream(folder.resolve(format + "." + ending))) {
          AnswerWriter<@Nullable Object[]> writer =
              format.open(out, AnswerHeading.of(columns, new Notices()));
          for (@Nullable Object[] row : ending.equals("empty") ? rows.subList(0, 0) : rows) {
            writer.keepAlive();
            writer.write(row);
          }
          if (ending.equals("failed")) {
            writer.abort("unavailable", "Cannot go on.");
          } else {
            writer.finish();
          }
        }
      }
    }
    for (String format : List.of("votable", "fits", "ecsv", "flat_parquet", "json")) {
      Files.move(
          download("query?records=visit&order_by=instrument,id&limit=50&format=" + format),
          folder.resolve("visits." + format));
    }
    run(
        Product.python(),
        Path.of(getClass().getResource("flat_tables.py").toURI()).toString(),
        folder.toString());
    assertThat(run("stilts", "votlint", "votable=" + folder.resolve("VOTABLE_BINARY2.whole")))
        .doesNotContain("ERROR");
    for (String format : List.of("VOTABLE_BINARY2", "FITS")) {
      assertThat(
              run(
                      "stilts",
                      "tpipe",
                      "in=" + folder.resolve(format + ".whole"),
                      "ifmt=" + format.replace("_BINARY2", ""),
                      "cmd=keepcols 'id small angle flag'",
                      "ofmt=csv")
                  .lines())
          .as(format)
          .containsExactly(
              "id,small,angle,flag",
              "-9223372036854775808,-3,0.30000000000000004,true",
              "9007199254740993,,,",
              "9223372036854775807,-32768,-Infinity,false");
    }
  }

  @Test
  void mocsOfMocpyAndAnAlertsMapFindTheRegionsThatMocpyDoes() throws Exception {
    run(
        Product.python(),
        Path.of(getClass().getResource("moc_regions.py").toURI()).toString(),
        RunningServer.demo().uri().toString(),
        Product.script().toString(),
        folder.toString());
  }

  private Path download(String route) {
    HttpResponse<Path> response =
        Call.to(RunningServer.demo(), "api/v1/" + route)
            .start(HttpResponse.BodyHandlers.ofFile(folder.resolve("answer")))
            .join();
    assertThat(response.statusCode()).isEqualTo(200);
    return response.body();
  }

  /** Debian's packages are seen by its own interpreter only. */
  private static String python(String script, String argument) {
    return run("/usr/bin/python3", "-c", script, argument);
  }

  private static String run(String... command) {
    Product.Result result = Product.run(Product.command(Map.of("no_proxy", "*"), List.of(command)));
    assertThat(result.code()).as(result.err()).isZero();
    return result.out();
  }
}
