package io.armillary.store.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Joiner;
import com.google.common.collect.Iterables;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.api.value.Timespan;
import io.armillary.core.notice.Notices;
import io.armillary.core.tap.ExampleQueries;
import io.armillary.core.tap.ObservationMapping;
import io.armillary.core.tap.PublishedTable;
import io.armillary.core.tap.RegistryTables;
import io.armillary.core.tap.TapSchema;
import io.armillary.core.tap.UploadedTables;
import io.armillary.core.text.TextSource;
import io.armillary.store.adql.AdqlAnswer;
import io.armillary.store.adql.AdqlEngine;
import io.armillary.store.fixture.TestRegistry;
import io.armillary.store.sql.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What TAP adds to the tables of records, in a universe unlike the standard one. */
class TapTablesTest {
  private static TestRegistry registry;
  private static List<PublishedTable> records;

  @BeforeAll
  static void open() {
    registry = TestRegistry.create(TestRegistry.labUniverse());
    registry.put("table", "name", "it's a/b");
    registry.put(
        "plate",
        "table",
        "it's a/b",
        "digest",
        Hash.of(new byte[] {1, 2, 3, 4}),
        "order",
        7,
        "xmin",
        2.5,
        "region",
        Region.circle(SkyPoint.of(359.9999, -10), 0.5),
        "timespan",
        new Timespan(0, 86_400_000_000_000L));
    records = RegistryTables.of(registry.universe());
  }

  @AfterAll
  static void close() {
    registry.close();
  }

  @Test
  void mappingGivesConstantsTemplatesAndChoicesAndLeavesTheRestNull() {
    List<PublishedTable> tables =
        tables(
            """
            both: {obs_collection: "{table}: {plate.order}", facility_name: {plate.order: {7: Seven, 8: Eight}}}
            wavelengths_nm: {table: {"it's a/b": [1, 2.5]}}
            obscore: {rows: plate, calib_level: 1, access_url: "x:{table}/{plate}", t_exptime: "{plate.xmin}", target_name: "{plate.select}!"}
            obsplan: {rows: plate, obs_collection: null, s_resolution: -0.5}
            """);
    assertThat(
            row(
                tables,
                "SELECT obs_collection, facility_name, calib_level, access_url, t_exptime, target_name, em_max, obs_id, ROUND(s_fov, 6), t_min, o_ucd FROM ivoa.obscore"))
        .isEqualTo(
            "[it's a/b: 7, Seven, 1, x:it%27s%20a%2Fb/01020304, 2.5, null, 2.5E-9, it's a/b/01020304, 1.0, 40587.0, null]");
    assertThat(
            row(
                tables,
                "SELECT obs_collection, s_resolution, execution_status, \"table\" FROM ivoa.obsplan"))
        .isEqualTo("[null, -0.5, Performed, it's a/b]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{}|neither obscore nor obsplan",
        "obsplan: {rows: plate}|obsplan.facility_name is missing",
        "obsplan: {rows: scan, facility_name: a}|one of the elements with regions, [plate]",
        "obsplan: {rows: plate, facility_nam: a}|Did you mean facility_name?",
        "obsplan: {rows: plate, facility_name: {table}}|needs quotes",
        "obsplan: {rows: plate, facility_name: '{plate.xmn}'}|Did you mean plate.xmin?",
        "obsplan: {rows: plate, facility_name: '{scan.id}'}|which a row of plate does not have",
        "obsplan: {rows: plate, facility_name: a, priority: '{plate.xmin}'}|must be a whole number",
        "{obsplan: {rows: plate, facility_name: a}, wavelengths_nm: {table: {a: [2, 1]}}}|wavelengths_nm.table.a must be"
      })
  void faultOfAMappingIsNamed(String mapping, String words) {
    assertThatThrownBy(() -> tables(mapping))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(words);
  }

  @Test
  void examplesFindRowsInAnyUniverse() {
    List<PublishedTable> tables = tables("obsplan: {rows: plate, facility_name: a}");
    assertThat(
            ExampleQueries.of(
                tables,
                adql -> Stream.of(rows(tables, adql).get(0)).map(Double.class::cast).toList()))
        .hasSize(5)
        .allSatisfy(
            example -> assertThat(rows(tables, example.adql())).as(example.adql()).isNotEmpty());
  }

  @Test
  void uploadsShareOneLimitAndHoldNothingThatTheDatabaseCannot() {
    UploadedTables uploads = new UploadedTables(new Notices());
    TextSource wide =
        TextSource.of(
            Joiner.on(',').join(IntStream.range(0, 1000).mapToObj(i -> "c" + i).toList())
                + ("\n1" + ",".repeat(999)).repeat(1001));
    assertThat(uploads.read("a", wide).columns()).hasSize(1000);
    assertThatThrownBy(() -> uploads.read("b", wide))
        .hasMessageContaining("more than 2000000 values");
    assertThatThrownBy(
            () ->
                new UploadedTables(new Notices())
                    .read("c", TextSource.of("[{\"name\": \"a\\u0000\"}]")))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContainingAll("upload c", "NUL character in 'name'");
  }

  private static List<PublishedTable> tables(String mapping) {
    List<PublishedTable> all = new ArrayList<>(records);
    all.addAll(ObservationMapping.read(TextSource.of(mapping)).views(records));
    return TapSchema.describing(all);
  }

  private static String row(List<PublishedTable> tables, String adql) {
    return Arrays.toString(Iterables.getOnlyElement(rows(tables, adql)));
  }

  private static List<Object[]> rows(List<PublishedTable> tables, String adql) {
    AdqlAnswer answer = new AdqlEngine(registry.engine).prepare(adql, tables);
    List<Object[]> rows = new ArrayList<>();
    answer.run(
        Long.MAX_VALUE,
        new Cancellation(),
        row -> rows.add(Arrays.copyOf(row, answer.columns().size())));
    return rows;
  }
}
