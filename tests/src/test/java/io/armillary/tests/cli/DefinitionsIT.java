package io.armillary.tests.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Streams;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.export.ExportFile;
import io.armillary.core.text.TextSource;
import io.armillary.core.universe.UniverseFile;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Follows docs/definitions.md, whose examples it reads. */
@Tag("system")
class DefinitionsIT {
  /** Prints the corners of an outline, from FITS's gnomonic projection. */
  private static final String WCS =
      """
      import json, sys
      from math import cos, radians, sin
      from astropy.wcs import WCS
      ra, dec, rotation, corners = json.loads(sys.argv[1])
      c, s = cos(radians(rotation)), sin(radians(rotation))
      wcs = WCS(naxis=2)
      wcs.wcs.ctype, wcs.wcs.crval, wcs.wcs.crpix = ['RA---TAN', 'DEC--TAN'], [ra, dec], [0, 0]
      wcs.wcs.cd, wcs.wcs.lonpole = [[c, s], [-s, c]], 180
      print('POLYGON', *wcs.wcs_pix2world(corners, 1).flatten().tolist())
      """;

  private static final String HEADER = "id,ra,dec,rotation,start,exposure_time,filter\n";
  private static RunningServer server;

  @BeforeAll
  static void start() {
    server = RunningServer.start();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void skyMapIsMadeOnceAndChangedOnlyByReplace() throws IOException {
    String map =
        example("skymap: hsc_rings_v1").replace("hsc_rings_v1", "mine") + "tracts: [0, 9..10]";
    assertThat(counts(send("define", map)))
        .containsExactly("skymap 1 0 0", "tract 3 0 0", "patch 243 0 0");
    assertThat(counts(send("define", "# Again.\n" + map)))
        .containsExactly("skymap 0 0 1", "tract 0 0 3", "patch 0 0 243");

    String wider = map.replace("border_pixels: 100", "border_pixels: 150");
    Product.Result conflict = send("define", wider);
    assertThat(conflict.code()).isEqualTo(5);
    assertThat(conflict.err()).contains("patch_border_pixels is 100, not 150", "replace");
    assertThat(counts(send("define", wider, "--mode", "replace")))
        .containsExactly("skymap 0 1 0", "tract 0 0 3", "patch 0 243 0");
    assertThat(send("define", map).code()).isEqualTo(5);
    assertThat(rows("patch", "skymap = 'mine' AND patch.region OVERLAPS POINT(0, -90)"))
        .extracting(patch -> patch.get("tract") + " " + patch.get("id"))
        .containsExactly("0 40");
  }

  @Test
  void pointingsBecomeNightsVisitsAndRegions() throws IOException {
    assertThat(counts(send("define", example("instrument: MyCam"))))
        .containsExactly("instrument 1 0 0", "detector 2 0 0", "physical_filter 2 0 0");
    assertThat(counts(send("import", example(HEADER.strip()), "--camera", "MyCam")))
        .containsExactly("day_obs 2 0 0", "visit 3 0 0", "visit_detector_region 6 0 0");
    assertThat(counts(send("import", example(HEADER.strip()), "--camera", "MyCam")))
        .containsExactly("day_obs 0 0 2", "visit 0 0 3", "visit_detector_region 0 0 6");
    assertThat(
            rows(
                "visit_detector_region",
                "instrument = 'MyCam' AND band = 'r' AND visit_detector_region.region OVERLAPS POINT(150.1, 2.0)"))
        .extracting(region -> region.get("visit") + " " + region.get("detector"))
        .containsExactly("2 1");
  }

  @Test
  void badRowIsRefusedWithItsLineAndStoresNothing() throws IOException {
    counts(send("define", camera("Strict")));
    Product.Result refused =
        send(
            "import",
            HEADER + "1,0,0,0,60000,30,my-g\n2,0,95,0,60000,30,my-g",
            "--camera",
            "Strict");
    assertThat(refused.code()).isEqualTo(1);
    assertThat(refused.err())
        .startsWith("Cannot read pointing 2 (line 3): dec must be from -90 to 90");
    assertThat(rows("day_obs", "instrument = 'Strict'")).isEmpty();
    assertThat(send("import", HEADER, "--camera", "Unknown").err())
        .contains("no camera named 'Unknown' is defined");
  }

  @Test
  void refusedDefinitionStoresNeitherItselfNorItsRecords() throws IOException {
    Product.Result bad = send("define", camera("Half").replace("id: 1", "id: 0"));
    assertThat(bad.code()).isEqualTo(1);
    assertThat(bad.err()).contains("detectors[1].id is 0");

    server.post("api/v1/records/instrument", "[{\"name\": \"Half\", \"detector_max\": 2}]").json();
    server
        .post(
            "api/v1/records/physical_filter",
            "[{\"instrument\": \"Half\", \"name\": \"my-g\", \"band\": \"z\"}]")
        .json();
    assertThat(send("define", camera("Half")).code()).isEqualTo(5);
    assertThat(rows("detector", "instrument = 'Half'")).isEmpty();
    assertThat(server.post("api/v1/pointings?camera=Half", "[]").status()).isEqualTo(404);

    assertThat(counts(send("define", camera("Half"), "--mode", "skip_existing")))
        .contains("detector 2 0 0", "physical_filter 1 0 1");
  }

  @Test
  void definingNeedsTheWritersToken() throws IOException {
    Product.Result denied =
        Product.run(
            Map.of("ARMILLARY_TOKEN", "wrong"),
            "define",
            file(camera("Denied")),
            "--server",
            server.uri().toString());
    assertThat(denied.code()).isEqualTo(4);
    assertThat(rows("instrument", "instrument = 'Denied'")).isEmpty();
  }

  @Test
  void cellsOfTheManualGiveTenByTenPatches() throws IOException {
    assertThat(counts(send("define", example("skymap: lsst_cells_v1") + "tracts: [18937]")))
        .containsExactly("skymap 1 0 0", "tract 1 0 0", "patch 100 0 0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"hsc-rc2-subset.yaml", "hsc-rc2-subset-v0.yaml"})
  void skyMapHasTheRealTractsAndPatches(String export) throws IOException {
    List<DimensionRecord> real;
    try (ExportFile file =
        ExportFile.read(
            TextSource.of(Product.shared().resolve("butler-data/exports").resolve(export)),
            UniverseFile.parse(UniverseFile.standardText()))) {
      real =
          file.batches(InsertMode.SYNC).stream()
              .filter(batch -> List.of("skymap", "tract", "patch").contains(batch.element().name()))
              .flatMap(batch -> Streams.stream(batch.records()))
              .toList();
    }
    List<Object> tracts =
        real.stream()
            .filter(one -> one.element().name().equals("tract"))
            .map(one -> one.get("id"))
            .toList();
    counts(
        send(
            "define",
            example("skymap: hsc_rings_v1")
                + "hash: "
                + real.get(0).get("hash")
                + "\ntracts: "
                + tracts));
    assertThat(real).extracting(one -> one.element().name()).contains("skymap", "tract", "patch");
    for (DimensionRecord record : real) {
      List<String> keys = new ArrayList<>();
      record
          .dataId()
          .values()
          .forEach(
              (name, key) ->
                  keys.add(name + " = " + (key instanceof String ? "'" + key + "'" : key)));
      JsonNode ours = rows(record.element().name(), String.join(" AND ", keys)).get(0);
      record
          .toMap()
          .forEach(
              (field, value) -> {
                if (value instanceof Region region) {
                  assertThat(arcsecondsBetween(region(ours), region))
                      .as("%s", record)
                      .isLessThan(1e-4);
                } else {
                  assertThat(ours.get(field).asText())
                      .as("%s %s", record, field)
                      .isEqualTo(value.toString());
                }
              });
    }
  }

  @Test
  void detectorCornersAreThoseOfAstropysWcs() throws IOException {
    String outline = "[[0.3, -0.2], [1.7, 0.1], [1.5, 1.1], [0.1, 0.6]]";
    counts(
        send(
            "define",
            "{instrument: Wcs, kind: camera, filters: [{name: f, band: r}], detectors: [{id: 0, outline: "
                + outline
                + "}]}"));
    List<String> pointings =
        List.of(
            "150.1,2.2,0", "359.9,-30,37.5", "0,0,-100", "12,89.5,200", "75,90,10", "300,-90,300");
    StringBuilder log = new StringBuilder(HEADER);
    for (int id = 0; id < pointings.size(); id++) {
      log.append(id + "," + pointings.get(id) + ",60000,30,f\n");
    }
    counts(send("import", log.toString(), "--camera", "Wcs"));
    for (int id = 0; id < pointings.size(); id++) {
      Product.Result astropy =
          Product.run(
              Product.command(
                  Map.of(),
                  List.of(
                      "/usr/bin/python3",
                      "-c",
                      WCS,
                      "[" + pointings.get(id) + "," + outline + "]")));
      assertThat(astropy.code()).as(astropy.err()).isZero();
      JsonNode ours = rows("visit_detector_region", "instrument = 'Wcs' AND visit = " + id).get(0);
      assertThat(arcsecondsBetween(region(ours), Region.fromPos(astropy.out().strip())))
          .as(pointings.get(id))
          .isLessThan(1e-4);
    }
  }

  /** Returns the block of the manual that starts with some text. */
  private static String example(String start) throws IOException {
    return Pattern.compile("```\\w+\\n(" + Pattern.quote(start) + ".*?)```", Pattern.DOTALL)
        .matcher(Files.readString(Product.root().resolve("docs/definitions.md")))
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  private static String camera(String name) throws IOException {
    return example("instrument: MyCam").replace("MyCam", name);
  }

  private static String file(String text) throws IOException {
    return Files.writeString(Product.temporaryFolder().resolve("input"), text).toString();
  }

  private static Product.Result send(String command, String text, String... options)
      throws IOException {
    return server.run(
        Stream.concat(Stream.of(command, file(text)), Stream.of(options)).toArray(String[]::new));
  }

  /** Returns the rows of a command's table of counts, with single spaces. */
  private static List<String> counts(Product.Result result) {
    assertThat(result.code()).as(result.err()).isZero();
    return result
        .out()
        .lines()
        .map(line -> line.strip().replaceAll(" +", " "))
        .filter(line -> line.matches("\\w+( \\d+){3}"))
        .toList();
  }

  private static List<JsonNode> rows(String element, String where) {
    String route = "api/v1/query?records=" + element + "&where=" + URLEncoder.encode(where, UTF_8);
    return Streams.stream(server.get(route).json().get("rows")).toList();
  }

  private static Region region(JsonNode row) {
    return Region.decode(HexFormat.of().parseHex(row.at("/region/encoded").asText()));
  }

  /** Returns the furthest that a corner of one polygon is from the nearest corner of the other. */
  private static double arcsecondsBetween(Region a, Region b) {
    List<SkyPoint> others = ((Region.Polygon) b).vertices();
    assertThat(((Region.Polygon) a).vertices()).hasSameSizeAs(others);
    return ((Region.Polygon) a)
        .vertices().stream()
            .mapToDouble(
                corner ->
                    others.stream().mapToDouble(other -> chord(corner, other)).min().orElseThrow())
            .map(chord -> Math.toDegrees(chord) * 3600)
            .max()
            .orElseThrow();
  }

  private static double chord(SkyPoint a, SkyPoint b) {
    return Math.hypot(Math.hypot(a.x() - b.x(), a.y() - b.y()), a.z() - b.z());
  }
}
