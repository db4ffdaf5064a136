package io.armillary.core.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.api.value.Timespan;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RecordReaderTest {
  private static final String CLEAN =
      """
      instrument,id,physical_filter,day_obs,target_name,exposure_time,region,timespan_begin,timespan_end,timespan_scale
      Cam,1,r_1,20250601,Café,30.5,CIRCLE 10 20 1,2025-06-01T03:00:00.5,,utc
      """;
  private static final String JSON =
      """
      {"instrument":"Cam","id":1,"physical_filter":"r_1","day_obs":20250601,"target_name":"Café","exposure_time":30.5,\
      "region":"CIRCLE 10 20 1","timespan":{"begin":"2025-06-01T05:00:00.5+02:00"}}""";
  private static final String KEYS =
      "\"instrument\":\"Cam\",\"id\":7,\"physical_filter\":\"r\",\"day_obs\":1";

  static Stream<Named<byte[]>> savedFiles() {
    return Stream.of(
        Named.of("clean", CLEAN.getBytes(UTF_8)),
        Named.of(
            "byte-order mark and CRLF", ("\uFEFF" + CLEAN.replace("\n", "\r\n")).getBytes(UTF_8)),
        Named.of("carriage returns alone", CLEAN.replace('\n', '\r').getBytes(UTF_8)),
        Named.of(
            "UTF-16 with tabs",
            ("\uFEFF" + CLEAN.replace(',', '\t')).getBytes(StandardCharsets.UTF_16LE)),
        Named.of("legacy code page", CLEAN.getBytes(Charset.forName("windows-1252"))),
        Named.of(
            "semicolons and decimal commas",
            CLEAN.replace(',', ';').replace(".5", ",5").getBytes(UTF_8)),
        Named.of(
            "headings in words",
            CLEAN
                .replace("physical_filter", " Physical Filter ")
                .replace("day_obs", "DayObs")
                .replace("id,", "ID,")
                .getBytes(UTF_8)),
        Named.of(
            "title and empty rows",
            ("Visits of June\n\n" + CLEAN.replace("\nCam", "\n,,,\n\nCam") + "\n\n")
                .getBytes(UTF_8)),
        Named.of(
            "date with a space and a zone",
            CLEAN
                .replace("2025-06-01T03:00:00.5,,utc", "2025/06/01 03:00:00.500Z,,")
                .getBytes(UTF_8)),
        Named.of("JSON", ("[" + JSON + "]").getBytes(UTF_8)),
        Named.of("JSON in UTF-16", ("[" + JSON + "]").getBytes(StandardCharsets.UTF_16)),
        Named.of("JSON Lines", (JSON + "\r\n\r\n").getBytes(UTF_8)),
        Named.of("a saved answer", ("{\"rows\":[" + JSON + "],\"next\":null}").getBytes(UTF_8)));
  }

  @ParameterizedTest
  @MethodSource("savedFiles")
  void everyWayToSaveRecordsGivesTheSameOnes(byte[] file) {
    assertThat(Samples.read(Samples.VISIT, file))
        .containsExactly(
            Samples.VISIT
                .recordType()
                .of(
                    Map.of(
                        "instrument",
                        "Cam",
                        "id",
                        1L,
                        "physical_filter",
                        "r_1",
                        "day_obs",
                        20250601L,
                        "target_name",
                        "Café",
                        "exposure_time",
                        30.5,
                        "region",
                        Region.circle(SkyPoint.of(10, 20), 1),
                        "timespan",
                        new Timespan(1_748_746_837_500_000_000L, Timespan.NO_END))));
  }

  static Stream<Arguments> badFields() {
    return Stream.of(
        Arguments.of("\"seq_num\":\"two\"", "seq_num must be a whole number"),
        Arguments.of("\"seq_num\":2.5", "seq_num must be a whole number"),
        Arguments.of("\"seq_num\":9223372036854775808", "64 bits"),
        Arguments.of("\"name\":7", "name must be a string"),
        Arguments.of("\"name\":\"a\\u0000\"", "name holds a NUL"),
        Arguments.of("\"exposuretime\":1", "Did you mean exposure_time?"),
        Arguments.of(
            "\"region\":{\"encoded\":\"7g\"}", "region.encoded must be pairs of hex digits"),
        Arguments.of("\"region\":{\"encoded\":\"65\"}", "region: an encoded ellipse has 113 bytes"),
        Arguments.of("\"region\":{}", "give encoded or pos"),
        Arguments.of(
            "\"timespan\":{\"begin\":\"2025-06-01T03:00:00\"}",
            "timespan.begin: '2025-06-01T03:00:00' needs a scale"),
        Arguments.of(
            "\"timespan\":{\"begin\":\"2025-06-02\",\"end\":\"2025-06-01\",\"scale\":\"tai\"}",
            "timespan ends before it begins"),
        Arguments.of("\"timespan\":{\"start\":null}", "timespan has no member 'start'"));
  }

  @ParameterizedTest
  @MethodSource("badFields")
  void badFieldIsNamedWithItsRecordAndLine(String field, String cause) {
    assertThatThrownBy(() -> read("[{" + KEYS + "},\n\n{" + KEYS + "," + field + "}]"))
        .isInstanceOf(InvalidRecordException.class)
        .hasMessageStartingWith("Cannot read record 2 (line 3), visit {instrument: 'Cam', id: 7}: ")
        .hasMessageContaining(cause);
  }

  @Test
  void ambiguousCellsAreRefusedWithTheirLine() {
    assertThatThrownBy(() -> read(CLEAN.replace("30.5", "\"1,234\"")))
        .hasMessageContainingAll("line 2", "exposure_time", "thousands separator");
    assertThatThrownBy(() -> read(CLEAN.replace("2025-06-01T03:00:00.5", "01/06/2025")))
        .hasMessageContainingAll("line 2", "year first");
    assertThatThrownBy(() -> read(CLEAN.replace("Cam,1,", "Cam,9.0072E+15,")))
        .hasMessageContainingAll("line 2", "all its digits");
  }

  @Test
  void fileThatIsCutShortIsRefused() {
    assertThatThrownBy(() -> read("[" + JSON + ","))
        .isInstanceOf(InvalidRecordException.class)
        .hasMessageContaining("bad JSON");
    assertThatThrownBy(() -> read(CLEAN + "Cam,2"))
        .isInstanceOf(InvalidRecordException.class)
        .hasMessageContaining("line 3");
  }

  @Test
  void encodedRegionWinsOverItsText() {
    Region circle = Region.fromPos("CIRCLE 1 2 3");
    String region =
        "{\"pos\":\"CIRCLE 9 9 9\",\"encoded\":\""
            + HexFormat.of().formatHex(circle.encoded())
            + "\"}";
    assertThat(read("{" + KEYS + ",\"region\":" + region + "}").get(0).region()).contains(circle);
  }

  private static List<DimensionRecord> read(String text) {
    return Samples.read(Samples.VISIT, text.getBytes(UTF_8));
  }
}
