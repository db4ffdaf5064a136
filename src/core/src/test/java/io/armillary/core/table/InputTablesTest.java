package io.armillary.core.table;

import static io.armillary.core.table.SampleTables.source;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.error.LimitExceededException;
import io.armillary.core.text.TextSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.RowListStarTable;

class InputTablesTest {
  private static final String VOTABLE =
      "<VOTABLE><RESOURCE><TABLE><FIELD name='a' datatype='%s' arraysize='%s'/><DATA>%s</DATA></TABLE></RESOURCE></VOTABLE>";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tabledata",
        "binary",
        "binary2",
        "inline fits",
        "fits",
        "variable fits",
        "colfits",
        "ecsv",
        "ipac",
        "ascii",
        "text",
        "csv"
      })
  void everyFormatGivesTheSameTypedCells(String format) throws IOException {
    List<List<@Nullable Object>> rows = rows(SampleTables.stars(format));
    assertThat(rows).hasSize(2);
    assertThat(rows.get(0).get(0)).isEqualTo(SampleTables.BIG_ID);
    assertThat(rows.get(0).subList(3, 5)).containsExactly(19.3, "red giant");
    assertThat(rows.get(1)).containsExactly(7L, 0.5, 0.25, null, "x");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tabledata", "binary", "binary2", "fits", "ecsv"})
  void aPointOfDaliIsAnArray(String format) throws IOException {
    ColumnInfo point = new ColumnInfo("where", double[].class, "The place");
    point.setShape(new int[] {2});
    point.setXtype("point");
    RowListStarTable written = new RowListStarTable(new ColumnInfo[] {point});
    written.addRow(new Object[] {new double[] {10.5, -20}});
    written.addRow(new Object[] {new double[] {1, 2}});
    byte[] file = SampleTables.write(written, format);
    try (InputTable table = InputTables.openTyped(source(file))) {
      assertThat(table.columns())
          .containsExactly(
              new InputColumn("where", CellType.DOUBLES, "", "", "point", "The place", ""));
    }
    assertThat(rows(file).get(0).get(0)).isEqualTo(new double[] {10.5, -20});
  }

  @Test
  void textHasTheNarrowestTypesThatKeepItsValues() throws IOException {
    byte[] file =
        ",n,n,flag,code,huge\n0,1,1,true,007,99999999999999999999\n#1,1,1,true,1,1\n2,--,2.5,False,8,1\n"
            .getBytes(UTF_8);
    try (InputTable table = InputTables.openTyped(source(file))) {
      assertThat(table.columns())
          .extracting(InputColumn::name)
          .containsExactly("col1", "n", "n_3", "flag", "code", "huge");
    }
    assertThat(rows(file))
        .containsExactly(
            Arrays.asList(0L, 1L, 1.0, true, "007", "99999999999999999999"),
            Arrays.asList(2L, null, 2.5, false, "8", "1"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"h", "N"})
  void aFirstValueThatLooksLikeAUnitOrATypeIsKept(String value) throws IOException {
    try (InputTable table =
        InputTables.open(TextSource.of("name\n" + value + "\n2\n"), columns -> 1)) {
      assertThat(table.next().cells().get(0)).hasToString(value);
    }
  }

  @Test
  void aWorkbookGivesItsCellsAsTheyAreShown() throws IOException {
    byte[] file =
        SampleTables.zip(
            "xl/workbook.xml",
                "<workbook xmlns:r='r'><sheets><sheet name='One' r:id='a'/></sheets></workbook>",
            "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id='a' Target='worksheets/s.xml'/></Relationships>",
            "xl/sharedStrings.xml",
                "<sst><si><t>name</t></si><si><r><t>M </t></r><r><t>31, core</t></r></si></sst>",
            "xl/styles.xml",
                "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='21'/></cellXfs></styleSheet>",
            "xl/worksheets/s.xml",
                """
                <worksheet><sheetData>
                <row r='2'><c r='A2' t='s'><v>0</v></c><c t='str'><v>gap</v></c><c t='str'><v>day</v></c><c t='inlineStr'><is><t>ra</t></is></c><c t='str'><v>z</v></c></row>
                <row r='3'><c r='A3' t='s'><v>1</v></c><c r='C3' s='1'><v>45658.5</v></c><c s='2'><v>0.53125</v></c><c><v>1E-3</v></c></row>
                </sheetData></worksheet>""");
    assertThat(rows(file))
        .containsExactly(
            Arrays.asList("M 31, core", null, "2025-01-01T12:00:00", "12:45:00.000000", 0.001));
  }

  @Test
  void nothingOutsideTheFileIsRead(@TempDir Path folder) throws IOException {
    String other = Files.writeString(folder.resolve("other.txt"), "private").toUri().toString();
    assertThatThrownBy(
            () ->
                rows(
                    VOTABLE
                        .formatted("char", "*", "<BINARY><STREAM href='" + other + "'/></BINARY>")
                        .getBytes(UTF_8)))
        .hasMessageContaining("not followed");
    String entity = "<!DOCTYPE VOTABLE [<!ENTITY e SYSTEM '" + other + "'>]>";
    assertThatThrownBy(
            () ->
                rows(
                    (entity
                            + VOTABLE.formatted(
                                "char", "*", "<TABLEDATA><TR><TD>&e;</TD></TR></TABLEDATA>"))
                        .getBytes(UTF_8)))
        .hasMessageContaining("XML is damaged")
        .hasMessageNotContaining("private");
  }

  @Test
  void unpackingHasALimit() throws IOException {
    assertThat(rows(SampleTables.zip("list.csv", "a,b\n1,2\n"))).containsExactly(List.of(1L, 2L));
    byte[] swollen = SampleTables.zip("list.csv", "a,b\n" + "1,2\n".repeat(1 << 20));
    assertThatThrownBy(() -> rows(swollen)).isInstanceOf(LimitExceededException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "double, 2000000000, AAAA, arraysize",
    "double, *, f////w==, is damaged",
    "long, 1, AAAAAAAAAAEAAAAA, middle of a row"
  })
  void binaryDataThatClaimTooMuchAreRefused(String type, String size, String data, String cause) {
    assertThatThrownBy(
            () ->
                rows(
                    VOTABLE
                        .formatted(
                            type,
                            size,
                            "<BINARY><STREAM encoding='base64'>" + data + "</STREAM></BINARY>")
                        .getBytes(UTF_8)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({"fits, 2880", "fits, 4000", "tabledata, 30", "binary2, 60"})
  void aFileThatIsCutShortIsRefused(String format, int lost) throws IOException {
    byte[] whole = SampleTables.stars(format);
    assertThatThrownBy(() -> rows(Arrays.copyOf(whole, whole.length - lost)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("cut short");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tabledata", "binary2", "fits", "ecsv", "ipac", "ascii", "text", "csv"})
  void damageIsNeverACrash(String format) throws IOException {
    byte[] whole = SampleTables.stars(format);
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 100; trial++) {
      byte[] damaged = whole.clone();
      for (int i = 0; i < 1 + whole.length / 500; i++) {
        damaged[random.nextInt(damaged.length)] = (byte) "09 \n,|#\"-x".charAt(random.nextInt(10));
      }
      try {
        rows(damaged);
      } catch (IllegalArgumentException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 99);
  }

  private static List<List<@Nullable Object>> rows(byte[] file) throws IOException {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    try (InputTable table = InputTables.openTyped(source(file))) {
      for (InputRow row = table.next(); row != null; row = table.next()) {
        rows.add(row.cells());
      }
    }
    return rows;
  }
}
