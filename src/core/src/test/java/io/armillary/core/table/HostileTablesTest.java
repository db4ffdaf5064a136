package io.armillary.core.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Strings;
import com.google.common.io.ByteSource;
import com.google.common.io.ByteStreams;
import com.google.common.primitives.Bytes;
import io.armillary.api.error.LimitExceededException;
import io.armillary.core.crossmatch.ColumnChoices;
import io.armillary.core.crossmatch.TargetList;
import io.armillary.core.export.ExportFile;
import io.armillary.core.record.Samples;
import io.armillary.core.text.TextSource;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Tables that would take far more memory or time than their size suggests. */
class HostileTablesTest {
  private static final String MRT = "Byte-by-byte Description\n";
  private static final String FIELD = "<FIELD name='a' datatype='char' arraysize='*'";
  private static final String DECODED = "once it is decoded";

  static Stream<Arguments> files() throws IOException {
    String half = "x".repeat(1 << 19);
    byte[] sameHeap = new byte[8 * 900 + 100_000];
    IntStream.range(0, 900).forEach(i -> ByteBuffer.wrap(sameHeap).putInt(8 * i, 100_000));
    return Stream.of(
        text(
            "overlapping columns",
            MRT + "1-99999 A9 - a\n".repeat(9000),
            "1048576 characters in a row"),
        text(
            "long descriptions",
            MRT + ("1 A1 - a " + half + "\n").repeat(17),
            "described in more than 8388608"),
        text(
            "long FIELDs",
            "<VOTABLE><TABLE>" + (FIELD + " unit='" + half + "'/>").repeat(17),
            "described in more than 8388608"),
        text(
            "a long row",
            "<VOTABLE><TABLE>"
                + FIELD
                + "/><DATA><TABLEDATA><TR>"
                + ("<TD>" + half + "</TD>").repeat(33)
                + "</TR></TABLEDATA></DATA></TABLE></VOTABLE>",
            "larger than 16 MiB"),
        text(
            "names of tags",
            "<VOTABLE>" + numbered(10_001, "<a%d/>"),
            "more than 10000 different names"),
        text(
            "names of attributes",
            "<VOTABLE>" + numbered(10_001, "<a b%d=''/>"),
            "more than 10000 different names"),
        text("a long key", "[{\"" + "k".repeat(2000) + "\": 1}]", "1024"),
        text("a vector of SExtractor", "# 1 A\n# 2 B\n" + "1 ".repeat(400_000), "16384 columns"),
        text(
            "aliases in ECSV",
            "# %ECSV\n# a: &a ["
                + "1,".repeat(9000)
                + "]\n# datatype: ["
                + "*a,".repeat(9000)
                + "]\n",
            "more than 1000000 values"),
        Arguments.of(
            "an array's length",
            fits("BINTABLE", 8, 1, "1PD", new byte[] {0x7f, 0, 0, 0, 0, 0, 0, 0, 0}),
            DECODED),
        Arguments.of(
            "arrays in one place", fits("BINTABLE", 8 * 900, 900, "1PB", sameHeap), DECODED),
        Arguments.of(
            "bits", fits("BINTABLE", 1 << 20, 1, (8 << 20) + "X", new byte[1 << 20]), DECODED),
        Arguments.of(
            "overlapping cells",
            fits("TABLE", 100_000, 900, "A100000", new byte[100_000]),
            DECODED));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("files")
  void tableIsRefused(String excess, byte[] file, String cause) {
    assertThatThrownBy(
            () -> {
              try (InputTable table = InputTables.openTyped(SampleTables.source(file))) {
                table.next();
              }
            })
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void rowsWithNoPositionCountTowardsTheLimitOfAList() {
    TextSource list = TextSource.of("{\"ra\": 1, \"dec\": 2}" + "{}".repeat(1_000_000));
    assertThatThrownBy(() -> TargetList.read(list, ColumnChoices.ofRadius(0), notice -> {}))
        .isInstanceOf(LimitExceededException.class)
        .hasMessageContaining("1000000 rows");
  }

  @Test
  void uploadIsRefusedBeforeAllItsTypesAreKnown() {
    TextSource sparse = TextSource.of(numbered(999, "{\"a%d\": 1}") + "{}".repeat(3000));
    AtomicLong rows = new AtomicLong();
    ValueBudget budget = new ValueBudget(10_000, 1, "Too many.");
    assertThatThrownBy(
            () -> InputTables.openTyped(sparse, budget.andThen(row -> rows.incrementAndGet())))
        .hasMessage("Too many.");
    assertThat(rows).hasValue(10);
  }

  @Test
  void sharedStringCountsAtEachUse() throws IOException {
    String sheet = "<w>" + "<row><c t='s'><v>0</v></c></row>".repeat(300) + "</w>";
    byte[] file =
        SampleTables.zip(
            "xl/workbook.xml",
            "<b><sheet id='r'/></b>",
            "xl/_rels/workbook.xml.rels",
            "<R Id='r' Target='s'/>",
            "xl/sharedStrings.xml",
            "<si><t>" + ";".repeat(1_000_000) + "</t></si>",
            "xl/s",
            sheet);
    assertThatThrownBy(() -> InputTables.openTyped(SampleTables.source(file)))
        .isInstanceOf(LimitExceededException.class)
        .hasMessageContaining("268435456 characters");
  }

  @Test
  void zipWhoseNameIsNotTextIsDamaged() throws IOException {
    byte[] zip = SampleTables.zip("name", "ra,dec");
    zip[Bytes.indexOf(zip, "name".getBytes(UTF_8))] = (byte) 0xFF;
    assertThatThrownBy(() -> InputTables.openTyped(SampleTables.source(zip)))
        .hasMessageContaining("is damaged");
    assertThatThrownBy(() -> ExportFile.readAny(SampleTables.source(zip), Samples.UNIVERSE, 1000))
        .hasMessageContaining("is damaged");
  }

  @Test
  void zippedFileIsSkippedInBlocks() throws IOException {
    AtomicLong skips = new AtomicLong();
    try (InputStream member =
        new ZipMembers(ByteSource.wrap(SampleTables.zip("t", "x".repeat(100_000))))
            .onlyFile()
            .openStream()) {
      ByteStreams.skipFully(
          new FilterInputStream(member) {
            @Override
            public long skip(long count) throws IOException {
              skips.incrementAndGet();
              return super.skip(count);
            }
          },
          100_000);
    }
    assertThat(skips).hasValueLessThan(100);
  }

  /** Returns a table of one row, whose columns all have one form. */
  private static byte[] fits(String kind, int width, int columns, String form, byte[] data) {
    String table =
        "XTENSION= '"
            + kind
            + "'\nBITPIX  = 8\nNAXIS   = 2\nNAXIS1  = "
            + width
            + "\nNAXIS2  = 1\nPCOUNT  = "
            + (data.length - width)
            + "\nGCOUNT  = 1\nTFIELDS = "
            + columns
            + "\n"
            + numbered(columns, "TFORM%-3d= '" + form + "'\nTBCOL%<-3d= 1\n");
    return Bytes.concat(
        header("SIMPLE  = T\nBITPIX  = 8\nNAXIS   = 0\n"),
        header(table),
        data,
        new byte[Math.floorMod(-data.length, 2880)]);
  }

  private static byte[] header(String lines) {
    String cards =
        (lines + "END")
            .lines()
            .map(card -> Strings.padEnd(card, 80, ' '))
            .collect(Collectors.joining());
    return (cards + " ".repeat(Math.floorMod(-cards.length(), 2880))).getBytes(UTF_8);
  }

  private static String numbered(int count, String format) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(format::formatted)
        .collect(Collectors.joining());
  }

  private static Arguments text(String excess, String text, String cause) {
    return Arguments.of(excess, text.getBytes(UTF_8), cause);
  }
}
