package io.armillary.core.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.core.notice.Notices;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import uk.ac.starlink.fits.FitsTableBuilder;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.StoragePolicy;
import uk.ac.starlink.table.TableBuilder;
import uk.ac.starlink.table.Tables;
import uk.ac.starlink.util.ByteArrayDataSource;
import uk.ac.starlink.votable.VOTableBuilder;

class FlatFormatTest {
  private static final List<AnswerColumn> COLUMNS =
      List.of(
          AnswerColumn.of("flag", VoDatatype.BOOLEAN, ""),
          AnswerColumn.of("small", VoDatatype.SHORT, ""),
          AnswerColumn.of("id", VoDatatype.LONG, "").withUcd("meta.id"),
          AnswerColumn.of("ratio", VoDatatype.FLOAT, ""),
          AnswerColumn.of("angle", VoDatatype.DOUBLE, "An angle.").withUnit("deg"),
          AnswerColumn.of("name", VoDatatype.UNICODE_CHAR, ""),
          AnswerColumn.of("outline", VoDatatype.DOUBLE_ARRAY, ""),
          AnswerColumn.of("centre", VoDatatype.DOUBLE_ARRAY, "").withXtype("point"),
          AnswerColumn.of("count", VoDatatype.INT, ""));
  private static final @Nullable Object[] FULL = {
    true,
    (short) -3,
    Long.MIN_VALUE,
    0.1f,
    Double.NEGATIVE_INFINITY,
    "=a, \"<b>\"",
    new double[] {1, 2, 3.5},
    new double[] {4, 5},
    7
  };
  private static final @Nullable Object[] NULLS = new Object[COLUMNS.size()];

  @ParameterizedTest
  @EnumSource(names = {"VOTABLE", "VOTABLE_BINARY2", "FITS"})
  void stilReadsEveryValueAndNullPastTheFiller(FlatFormat format) throws IOException {
    StarTable table = read(format, write(format, 1001, Long.MAX_VALUE));
    assertThat(table.getRowCount()).isEqualTo(1001);
    assertThat(table.getRow(1000)).containsExactly(FULL);
    assertThat(table.getRow(999))
        .allMatch(
            cell ->
                Tables.isBlank(cell) || (cell instanceof double[] point && Double.isNaN(point[0])));
    assertThat(table.getColumnInfo(2).getUCD()).isEqualTo("meta.id");
    assertThat(table.getColumnInfo(4).getUnitString()).isEqualTo("deg");
    assertThat(table.getColumnInfo(4).getDescription()).isEqualTo("An angle.");
  }

  @ParameterizedTest
  @EnumSource(names = {"VOTABLE", "VOTABLE_BINARY2", "FITS"})
  void tableThatItsLimitCutsSaysSo(FlatFormat format) throws IOException {
    byte[] cut = write(format, 3, 2);
    assertThat(read(format, cut).getRowCount()).isEqualTo(2);
    assertThat(new String(cut, UTF_8)).contains("OVERFLOW");
    assertThat(new String(write(format, 2, 2), UTF_8)).doesNotContain("OVERFLOW");
  }

  @Test
  void voTableHasItsStatusThenItsInfosAndNotices() throws IOException {
    assertThat(new String(write(FlatFormat.VOTABLE, 0, 5), UTF_8).lines())
        .containsSequence(
            "<INFO name=\"QUERY_STATUS\" value=\"OK\"/>",
            "<INFO name=\"QUERY\" value=\"a &lt;&#xA;1\"/>",
            "<INFO name=\"Armillary-Notice\" value=\"Took &quot;δ&quot;.\"/>");
  }

  @Test
  void delimitedTextHasOneCellForEachColumnAndNoFormula() throws IOException {
    assertThat(
            new String(write(FlatFormat.CSV, 2, 5), UTF_8).lines().filter(line -> !line.isEmpty()))
        .containsExactly(
            "flag,small,id,ratio,angle,name,outline,centre,count",
            "true,-3,-9223372036854775808,0.1,-Infinity,\"'=a, \"\"<b>\"\"\",1.0 2.0 3.5,4.0 5.0,7",
            "\"\",,,,,,,,");
    assertThat(new String(write(FlatFormat.TSV, 2, 5), UTF_8))
        .endsWith("\n\"\"" + "\t".repeat(8) + "\"\"\n");
  }

  @Test
  void equalNamesAreToldApartWithoutTakingAnotherColumnsName() {
    List<AnswerColumn> columns =
        Stream.of("a", "A", "a_2", "a")
            .map(name -> AnswerColumn.of(name, VoDatatype.INT, ""))
            .toList();
    assertThat(AnswerColumn.distinct(columns, name -> name))
        .extracting(AnswerColumn::name)
        .containsExactly("a", "A_3", "a_2", "a_4");
  }

  private static StarTable read(FlatFormat format, byte[] bytes) throws IOException {
    TableBuilder reader = format == FlatFormat.FITS ? new FitsTableBuilder() : new VOTableBuilder();
    return StoragePolicy.PREFER_MEMORY.copyTable(
        reader.makeStarTable(
            new ByteArrayDataSource("answer", bytes), false, StoragePolicy.PREFER_MEMORY));
  }

  private static byte[] write(FlatFormat format, int rows, long maxRows) throws IOException {
    Notices notices = new Notices();
    notices.add("Took \"δ\"");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    AnswerWriter<@Nullable Object[]> writer =
        format.open(out, new AnswerHeading(COLUMNS, Map.of("QUERY", "a <\n1"), notices, maxRows));
    for (int i = 0; i < rows; i++) {
      writer.keepAlive();
      writer.write(i % 2 == 0 ? FULL : NULLS);
    }
    writer.finish();
    return out.toByteArray();
  }
}
