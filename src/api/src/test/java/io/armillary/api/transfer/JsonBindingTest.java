package io.armillary.api.transfer;

import static io.armillary.api.transfer.Examples.BOX;
import static io.armillary.api.transfer.Examples.DATA_ID;
import static io.armillary.api.transfer.Examples.PLATE;
import static io.armillary.api.transfer.Examples.QUERY;
import static io.armillary.api.transfer.Examples.RECORD;
import static io.armillary.api.transfer.Examples.UNIVERSE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.json.JsonBinding;
import io.armillary.api.query.ExpandedDataId;
import io.armillary.api.query.Page;
import io.armillary.api.query.Position;
import io.armillary.api.storage.RecordsInserted;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.storage.WriteCounts;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import jakarta.json.bind.Jsonb;
import jakarta.json.bind.JsonbBuilder;
import jakarta.json.bind.JsonbException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** JSON is written here with single quotes in place of double ones. */
class JsonBindingTest {
  private static final Jsonb FOR_PLATES = JsonbBuilder.create(JsonBinding.config(PLATE));
  private static final String BOX_JSON =
      "{'encoded':'620000000000000000182d4454fb211940182d4454fb21f9bf182d4454fb21f93f','pos':'RANGE 0 360 -90 90'}";
  private static final String RECORD_JSON =
      "{'site':'Palomar','id':9223372036854775807,'glass':'103a-E','label':null,'seconds':'NaN','note':null,'region':"
          + BOX_JSON
          + "}";
  private static final String ID_JSON =
      "{'site':'Palomar','plate':9223372036854775807,'glass':'103a-E'}";

  /** One for each test, since what Yasson has written changes how it goes on to write. */
  private final Jsonb plain = JsonbBuilder.create();

  /** A module's own class, with values of the API among its properties. */
  public record Message(
      DataCoordinate id,
      List<DimensionRecord> records,
      Region region,
      Hash hash,
      Timespan span,
      String tail) {}

  static List<Arguments> forms() {
    return List.of(
        arguments(RECORD, RECORD_JSON),
        arguments(DATA_ID, ID_JSON),
        arguments(BOX, BOX_JSON),
        arguments(Hash.fromHex("00FF"), "'00ff'"),
        arguments(
            new Timespan(-1, Timespan.NO_END),
            "{'begin':'1969-12-31T23:59:59.999999999','end':null,'scale':'tai'}"),
        arguments(
            UNIVERSE.group("glass"),
            "{'elements':['colour','site','glass'],'implied':['colour'],'names':['colour','site','glass'],'required':['site','glass']}"),
        arguments(new SyncOutcome.Inserted(), "{'outcome':'inserted'}"),
        arguments(new SyncOutcome.Unchanged(), "{'outcome':'unchanged'}"),
        arguments(
            new SyncOutcome.Updated(Collections.singletonMap("note", null)),
            "{'old':{'note':null},'outcome':'updated'}"),
        arguments(new WriteCounts(1, 2, 3), "{'inserted':1,'replaced':2,'unchanged':3}"),
        arguments(
            new RecordsInserted(PLATE, List.of(RECORD)),
            "{'element':'plate','records':[" + RECORD_JSON + "]}"),
        arguments(
            new ExpandedDataId(DATA_ID, Map.of("plate", RECORD)),
            "{'data_id':" + ID_JSON + ",'records':{'plate':" + RECORD_JSON + "}}"),
        arguments(
            new Page(List.of(Examples.row(RECORD), Examples.row(RECORD)), Optional.empty()),
            "{'next':null,'rows':[" + RECORD_JSON + "," + RECORD_JSON + "]}"),
        arguments(
            QUERY,
            "{'where':'plate IN (:ids)','dimensions':['plate'],'bind':{'ids':[1,2]},'data_id':{'site':'Palomar'},'data_ids':["
                + ID_JSON
                + "],"
                + "'positions':[{'name':'origin','ra':0.0,'dec':0.0,'radius':0.5,'time':'1970-01-01T00:00:00.000000001/tai'}],"
                + "'order_by':['-plate'],'fields':['plate'],'limit':7,'with_records':true}"));
  }

  static List<Object> selfDescribing() {
    return List.of(
        BOX,
        Region.fromPos("CIRCLE 1 2 3"),
        Region.fromPos("POLYGON 0 0 1 0 0 1"),
        Hash.fromHex("00ff"),
        Timespan.EMPTY,
        Timespan.UNBOUNDED,
        new Timespan(-1, 1_700_000_000_000_000_001L),
        Position.of("M31", 10.68, 41.27),
        new WriteCounts(1, 2, 3));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void valueIsWrittenAsOverHttp(Object value, String json) {
    assertThat(plain.toJson(value)).isEqualTo(quoted(json));
  }

  @ParameterizedTest
  @MethodSource("io.armillary.api.transfer.SerializationTest#values")
  void nothingIsWrittenAsAnEmptyObject(Object value) {
    assertThat(List.of(plain.toJson(value), plain.toJson(List.of(value))))
        .allSatisfy(
            json -> assertThat(json.replace("\"storageConfig\":{}", "")).doesNotContain("{}"));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void configuredJsonbWritesTheSameFormInAnyContainer(Object value, String json) {
    assertThat(
            FOR_PLATES.toJson(
                List.of(value, Map.of("key", value), new Object[] {value}, Optional.of(value))))
        .isEqualTo(quoted("[%1$s,{'key':%1$s},[%1$s],%1$s]".formatted(json)));
  }

  @Test
  void untypedListKeepsEveryMemberWithoutTheConfiguration() throws Exception {
    Page page =
        (Page)
            SerializationTest.read(
                SerializationTest.write(new Page(List.of(Examples.row(RECORD)), Optional.empty())));
    List<Object> exact =
        List.of(BOX, Timespan.UNBOUNDED, QUERY.within(List.of()), new SyncOutcome.Inserted());
    assertThat(plain.toJson(exact))
        .isEqualTo(
            exact.stream().map(FOR_PLATES::toJson).collect(Collectors.joining(",", "[", "]")));
    assertThat(
            plain.toJson(List.of(RECORD, DATA_ID, page.rows().get(0), Hash.fromHex("ab"), PLATE)))
        .isEqualTo(
            quoted(
                "[{'_type':'record',%1$s,{'_type':'data_id',%2$s,{'_type':'row',%1$s,{'hex':'ab'},{'name':'plate','cached':false}]"
                    .formatted(RECORD_JSON.substring(1), ID_JSON.substring(1))));
  }

  @Test
  void taggedRecordIsReadBack() {
    String tagged = plain.toJson(Optional.of(RECORD));
    assertThat(tagged).contains("_type");
    assertThat(FOR_PLATES.fromJson(tagged, DimensionRecord.class)).isEqualTo(RECORD);
  }

  @ParameterizedTest
  @MethodSource("selfDescribing")
  void valueComesBackWithNoConfiguration(Object value) {
    assertThat(plain.fromJson(plain.toJson(value), value.getClass())).isEqualTo(value);
  }

  @Test
  void valuesComeBackInsideAModulesOwnClass() {
    for (Message message :
        List.of(
            new Message(
                DATA_ID,
                List.of(
                    RECORD,
                    RECORD.with("seconds", Double.NEGATIVE_INFINITY),
                    RECORD.with("seconds", 0.1)),
                BOX,
                Hash.fromHex("ab"),
                Timespan.EMPTY,
                "end"),
            new Message(null, Arrays.asList(null, RECORD), null, null, null, "end"))) {
      assertThat(FOR_PLATES.fromJson(plain.toJson(message), Message.class)).isEqualTo(message);
    }
  }

  @Test
  void regionIsReadFromPosText() {
    assertThat(plain.fromJson(quoted("'RANGE 0 360 -90 90'"), Region.class)).isEqualTo(BOX);
    assertThat(plain.fromJson(quoted("{'pos':'RANGE 0 360 -90 90'}"), Region.class)).isEqualTo(BOX);
  }

  @Test
  void timespanIsReadFromItsNanoseconds() {
    assertThat(plain.fromJson(quoted("{'begin':1,'empty':false,'end':2}"), Timespan.class))
        .isEqualTo(new Timespan(1, 2));
  }

  @Test
  void timespanInUtcIsRefusedRatherThanMisread() {
    assertThatThrownBy(
            () ->
                plain.fromJson(
                    quoted("{'begin':'2025-06-01T03:00:00','scale':'utc'}"), Timespan.class))
        .hasStackTraceContaining("only timespans whose scale is tai");
  }

  @Test
  void recordIsNotReadWithoutItsElement() {
    assertThatThrownBy(() -> plain.fromJson(quoted(RECORD_JSON), DimensionRecord.class))
        .isInstanceOf(JsonbException.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'site':'P','glass':'g'}                      | id is missing
          {'site':'P','glass':'g','id':1.5}             | 1.5 is not a whole number
          {'site':'P','glass':'g','id':1,'secnds':1}    | Did you mean seconds?
          {'site':'P','glass':'g','id':1,'region':{}}   | Cannot read region of a record of plate
          {'site':'P','glass':'g','id':1,'label':'12345'} | label has a length of 5
          7                                             | it is not an object
          """)
  void invalidRecordIsRefusedWithItsReason(String json, String reason) {
    assertThatThrownBy(() -> FOR_PLATES.fromJson(quoted(json), DimensionRecord.class))
        .isInstanceOf(JsonbException.class)
        .hasStackTraceContaining(reason);
  }

  private static String quoted(String json) {
    return json.replace('\'', '"');
  }
}
