package io.armillary.core.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Iterables;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.query.Row;
import io.armillary.core.record.Samples;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.StoragePolicy;
import uk.ac.starlink.util.ByteArrayDataSource;
import uk.ac.starlink.votable.VOTableBuilder;

class RowFormatTest {
  @ParameterizedTest
  @EnumSource(names = {"JSON", "NDJSON", "CSV"})
  void answerWithFillerImportsAgainUnchanged(RowFormat format) throws IOException {
    assertThat(Samples.read(Samples.VISIT, write(format, true))).isEqualTo(Samples.visits());
  }

  @ParameterizedTest
  @EnumSource(names = {"JSON", "NDJSON", "CSV"})
  void abortedAnswerNamesItsErrorAndCannotBeRead(RowFormat format) throws IOException {
    byte[] half = write(format, false);
    assertThat(new String(half, UTF_8)).contains("the database is away");
    assertThatThrownBy(() -> Samples.read(Samples.VISIT, half))
        .isInstanceOf(InvalidRecordException.class);
  }

  @Test
  void csvKeepsFormulasAsTextAndNumbersAsNumbers() throws IOException {
    assertThat(new String(write(RowFormat.CSV, true), UTF_8))
        .contains(",'=1+1,", ",'@a,", ",'-5,", ",-Infinity,")
        .contains("region,region_encoded,timespan_begin,timespan_end,timespan_scale\r\n");
  }

  @Test
  void voTableHasExactValuesUnitsAndDaliTypes() throws IOException {
    StarTable table = voTable(write(RowFormat.VOTABLE, true));
    List<String> names =
        IntStream.range(0, table.getColumnCount())
            .mapToObj(i -> table.getColumnInfo(i).getName())
            .toList();
    assertThat(table.getRowCount()).isEqualTo(Samples.visits().size());
    assertThat(table.getCell(1, names.indexOf("id"))).isEqualTo((1L << 53) + 1);
    assertThat(table.getCell(14, names.indexOf("target_name"))).isEqualTo("<b>&x</b>");
    assertThat(table.getCell(15, names.indexOf("target_name"))).isEqualTo("Ωμέγα 🔭");
    assertThat(table.getCell(9, names.indexOf("exposure_time")))
        .isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(table.getCell(3, names.indexOf("timespan_begin")))
        .isEqualTo("2017-01-01T00:00:36.123456789");
    assertThat(table.getCell(2, names.indexOf("region_pos"))).isEqualTo("CIRCLE 10 89.9 0.5");
    assertThat(table.getColumnInfo(names.indexOf("exposure_time")).getUnitString()).isEqualTo("s");
    assertThat(table.getColumnInfo(names.indexOf("region")).getXtype()).isEqualTo("polygon");
    double[] v = (double[]) table.getCell(1, names.indexOf("region"));
    double turn =
        Math.IEEEremainder(v[2] - v[0], 360) * (v[5] - v[1])
            - Math.IEEEremainder(v[4] - v[0], 360) * (v[3] - v[1]);
    assertThat(turn).as("counter-clockwise with east to the left").isNegative();
  }

  @Test
  void abortedVoTableCannotBeRead() throws IOException {
    byte[] half = write(RowFormat.VOTABLE, false);
    assertThat(new String(half, UTF_8)).contains("value=\"ERROR\">the database is away");
    assertThatThrownBy(() -> voTable(half)).isInstanceOf(IOException.class);
  }

  @ParameterizedTest
  @ValueSource(chars = {0x0B, 0x0C, 0x1C, 0x1D, 0x1E, 0x85, 0x2028, 0x2029})
  void noLineBreakOfPythonsIsBareInJsonOrCsv(char lineBreak) throws IOException {
    DimensionRecord visit = Samples.visits().get(0).with("target_name", "x" + lineBreak + "y");
    for (RowFormat format : List.of(RowFormat.JSON, RowFormat.NDJSON, RowFormat.CSV)) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      AnswerWriter<Row> writer = format.open(out, Samples.VISIT.recordType().fields(), false);
      writer.write(Samples.row(visit));
      writer.finish();
      String text = out.toString(UTF_8);
      if (format == RowFormat.CSV) {
        assertThat(text).contains(",\"x" + lineBreak + "y\",");
      } else {
        assertThat(text).doesNotContain(String.valueOf(lineBreak));
      }
      assertThat(Samples.read(Samples.VISIT, out.toByteArray())).containsExactly(visit);
    }
  }

  @Test
  void abortedCsvHasARowWithACellTooMany() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    RowFormat.CSV
        .open(out, Samples.VISIT.recordType().fields().subList(0, 2), false)
        .abort("unavailable", "away");
    assertThat(out.toString(UTF_8).lines())
        .containsExactly("instrument,id", ",,", "\"ERROR unavailable: away");
  }

  @ParameterizedTest
  @CsvSource({"0, 0, OVERFLOW", "2, 0, OK", "2, 2, OK", "2, 3, OVERFLOW"})
  void coneSearchOverflowsOnlyIfRowsAreLeftOutOrNoneWereAskedFor(
      int maxRows, int found, String status) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    AnswerWriter<Row> writer = VoTable.cone(out, Samples.VISIT, maxRows);
    for (DimensionRecord visit : Samples.visits().subList(1, 1 + found)) {
      writer.write(Samples.row(visit));
    }
    writer.finish();
    assertThat(voTable(out.toByteArray()).getRowCount()).isEqualTo(Math.min(maxRows, found));
    String xml = out.toString(UTF_8);
    assertThat(xml.substring(xml.lastIndexOf("QUERY_STATUS")))
        .startsWith("QUERY_STATUS\" value=\"" + status);
  }

  @ParameterizedTest
  @EnumSource(RowFormat.class)
  void answerThatWaitsForItsReaderHoldsUpNoOther(RowFormat format) throws IOException {
    ExecutorService other = Executors.newSingleThreadExecutor();
    AtomicInteger writes = new AtomicInteger();
    OutputStream slow =
        new OutputStream() {
          @Override
          public void write(int value) {
            write(new byte[1], 0, 1);
          }

          @Override
          public void write(byte[] bytes, int offset, int length) {
            if (writes.incrementAndGet() <= 8) {
              assertThat(other.submit(() -> RowFormatTest.write(format, true)))
                  .succeedsWithin(Duration.ofMinutes(1));
            }
          }
        };
    try {
      AnswerWriter<Row> writer = format.open(slow, Samples.VISIT.recordType().fields(), false);
      for (DimensionRecord visit : Iterables.limit(Iterables.cycle(Samples.visits()), 300)) {
        writer.write(Samples.row(visit));
      }
      writer.finish();
    } finally {
      other.shutdownNow();
    }
    assertThat(writes).hasPositiveValue();
  }

  private static StarTable voTable(byte[] xml) throws IOException {
    return new VOTableBuilder()
        .makeStarTable(new ByteArrayDataSource("answer", xml), true, StoragePolicy.PREFER_MEMORY);
  }

  private static byte[] write(RowFormat format, boolean whole) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    AnswerWriter<Row> writer = format.open(out, Samples.VISIT.recordType().fields(), false);
    for (DimensionRecord visit : Samples.visits()) {
      writer.keepAlive();
      writer.write(Samples.row(visit));
    }
    if (whole) {
      writer.finish();
    } else {
      writer.abort("unavailable", "the database is away");
    }
    return out.toByteArray();
  }
}
