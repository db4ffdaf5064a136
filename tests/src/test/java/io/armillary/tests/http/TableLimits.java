package io.armillary.tests.http;

import static io.armillary.tests.http.InputLimit.MIB;
import static io.armillary.tests.http.InputLimit.exact;
import static io.armillary.tests.http.InputLimit.list;
import static io.armillary.tests.http.InputLimitsIT.call;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Strings;
import com.google.common.collect.Streams;
import java.io.IOException;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The limits on tables, each of which is sent as a list of targets. */
final class TableLimits {
  private static final String WHOLE = "A table that is read whole";
  private static final String ZIPPED = "An xlsx file or a zipped";
  private static final String VOTABLE =
      "<VOTABLE><TABLE><FIELD name='ra' datatype='double'/><FIELD name='dec' datatype='double'/>";
  private static final String TEXT = "<FIELD name='a' datatype='char' arraysize='*'";
  private static final String HALF_MIB = "x".repeat(MIB / 2);

  private TableLimits() {}

  static Stream<InputLimit> all() {
    return Streams.concat(ofZips(), ofParts(), ofWholes());
  }

  private static Stream<InputLimit> ofZips() {
    return Stream.of(
        new InputLimit(
            ZIPPED,
            MIB,
            2 * MIB,
            413,
            "Cannot unpack",
            n -> targets(zip(0, Strings.padEnd("[{`ra`:1,`dec`:2}]", n, ' ')))),
        exact(ZIPPED, 1000, 413, "1000 files", n -> targets(withFolders(n - 2))),
        exact(
            "The text of an xlsx",
            95,
            413,
            "96 MiB",
            n -> targets(workbook(("<si><t>" + HALF_MIB + "</t></si>").repeat(n), ""))),
        new InputLimit(
            ZIPPED,
            505,
            506,
            413,
            "536870912 bytes",
            n ->
                targets(
                    LargeFiles.zip(6 * MIB, n, Map.of("table", "ra,dec\n1,2".getBytes(UTF_8))))),
        new InputLimit(
            ZIPPED,
            31 * MIB,
            32 * MIB,
            413,
            "33554432 bytes",
            n -> targets(zip(MIB, LargeFiles.parquet(1, 8, 0, n)))),
        new InputLimit(
            "The text of an xlsx",
            450,
            513,
            413,
            "268435456 characters",
            n ->
                call("api/v1/targets", "limit", "0", "name_column", "none")
                    .post(
                        workbook(
                            "<si><t>" + HALF_MIB + "</t></si>",
                            row("<c r='D' t='s'><v>0</v></c>").repeat(n)))),
        new InputLimit(
            "A list of targets, with",
            600,
            6200,
            413,
            "100000000 values",
            n -> targets(workbook("", row("<c r='XFD'><v>1</v></c>").repeat(n)))));
  }

  private static Stream<InputLimit> ofParts() {
    return Stream.of(
        exact(
            "Names in XML",
            64,
            400,
            "64",
            n ->
                targets(
                    VOTABLE + "<a>".repeat(n - 2) + "</a>".repeat(n - 2) + "</TABLE></VOTABLE>")),
        exact(
            "A table |",
            16_384,
            400,
            "16384 columns",
            n -> targets("{`ra`:[1],`dec`:[2]," + list(n - 2, ",", i -> "`c" + i + "`:[1]") + "}")),
        exact(
            "A table |",
            16_384,
            400,
            "16384 columns",
            n ->
                targets("ra,dec," + list(n - 2, ",", i -> "c" + i) + "\n1,2" + ",1".repeat(n - 2))),
        exact(
            "A table |",
            MIB,
            400,
            "1048576 characters",
            n -> targets("ra,dec,a\n1,2," + "x".repeat(n - 4))),
        exact(
            "A table |",
            15,
            400,
            "8388608 characters",
            n ->
                targets(
                    VOTABLE
                        + (TEXT + " unit='" + HALF_MIB + "'/>").repeat(n)
                        + "</TABLE></VOTABLE>")),
        new InputLimit(
            "Names in XML",
            9990,
            10_000,
            400,
            "10000 different names",
            n -> targets(VOTABLE + list(n, "", i -> "<a" + i + "/>") + "</TABLE></VOTABLE>")),
        exact(
            "A row of",
            31,
            400,
            "16 MiB",
            n ->
                targets(
                    VOTABLE
                        + (TEXT + "/>").repeat(n)
                        + "<DATA><TABLEDATA><TR><TD>1</TD><TD>2</TD>"
                        + ("<TD>" + HALF_MIB + "</TD>").repeat(n)
                        + "</TR></TABLEDATA></DATA></TABLE></VOTABLE>")),
        exact("A row of", 8 * MIB - 2, 400, "64 MiB", n -> targets(positions(n + "B", n, 0))));
  }

  private static Stream<InputLimit> ofWholes() {
    return Stream.of(
        new InputLimit(
            WHOLE,
            99_990,
            100_000,
            400,
            "1000000 values",
            n ->
                targets(
                    "{`columns`:[`ra`,`dec`,`a`,`b`,`c`,`d`,`e`,`f`,`g`],`data`:["
                        + list(n, ",", i -> "[1,2,3,4,5,6,7,8,9]")
                        + "]}")),
        new InputLimit(
            WHOLE,
            63 * MIB,
            64 * MIB,
            400,
            "64 MiB",
            n -> targets(zip(MIB, positions("1PD", 8, n)))),
        new InputLimit(
            WHOLE,
            63 * MIB,
            64 * MIB,
            400,
            "64 MiB",
            n ->
                targets(
                    zip(
                        MIB,
                        VOTABLE
                            + TEXT
                            + "/><DATA><FITS><STREAM>"
                            + Base64.getEncoder().encodeToString(positions("1PD", 8, n))
                            + "</STREAM></FITS></DATA></TABLE></VOTABLE>"))),
        exact(
            "Data IDs",
            100_000,
            413,
            "100000 positions",
            n -> targets("ra,dec\n" + "1,2\n".repeat(n))),
        exact(
            "A list of targets, with",
            1_000_000,
            413,
            "1000000 rows",
            n -> targets("{`ra`:1,`dec`:2}" + "{}".repeat(n - 1))),
        new InputLimit(
            "The names and kept",
            47,
            49,
            413,
            "96 MiB",
            n ->
                call("api/v1/targets", "limit", "0")
                    .post("ra,dec,name\n" + ("1,2," + "x".repeat(1 << 10) + "\n").repeat(n << 10))),
        new InputLimit(
            "Parquet: the footer",
            15 * MIB,
            16 * MIB,
            400,
            "16 MiB",
            n -> targets(LargeFiles.parquet(1, 8, n))),
        new InputLimit(
            "Parquet: the footer",
            63 * MIB,
            65 * MIB,
            400,
            "128 MiB",
            n -> targets(LargeFiles.parquet(1, n, 0))),
        new InputLimit(
            "Parquet: the rows",
            1,
            11_000_000,
            400,
            "claims more than 10",
            n -> targets(LargeFiles.parquet(n, 8, 0))));
  }

  private static Call targets(String table) {
    return targets(Call.quoted(table).getBytes(UTF_8));
  }

  private static Call targets(byte[] table) {
    return call("api/v1/targets", "limit", "0").post(table);
  }

  /** Returns FITS with one position, and a third column of some form and width. */
  private static byte[] positions(String form, int width, int heap) {
    return LargeFiles.fits(
        16 + width,
        1,
        new byte[16 + width + heap],
        "TFIELDS = 3",
        "TTYPE1  = 'ra'",
        "TFORM1  = 'D'",
        "TTYPE2  = 'dec'",
        "TFORM2  = 'D'",
        "TFORM3  = '" + form + "'");
  }

  /** Returns a row of a worksheet, with a position and some more cells. */
  private static String row(String more) {
    return "<row><c><v>1.5</v></c><c><v>2.5</v></c>" + more + "</row>";
  }

  private static byte[] workbook(String strings, String rows) throws IOException {
    return LargeFiles.zip(
        MIB,
        Map.of(
            "xl/workbook.xml", "<b><sheet id='r'/></b>".getBytes(UTF_8),
            "xl/_rels/workbook.xml.rels", "<R Id='r' Target='s'/>".getBytes(UTF_8),
            "xl/sharedStrings.xml", ("<sst>" + strings + "</sst>").getBytes(UTF_8),
            "xl/s", ("<w>" + (rows.isEmpty() ? row("") : rows) + "</w>").getBytes(UTF_8)));
  }

  private static byte[] zip(int padding, String table) throws IOException {
    return zip(padding, Call.quoted(table).getBytes(UTF_8));
  }

  private static byte[] zip(int padding, byte[] table) throws IOException {
    return LargeFiles.zip(padding, Map.of("table", table));
  }

  /** Returns a zip of one table and some folders. */
  private static byte[] withFolders(int folders) throws IOException {
    Map<String, byte[]> files = new HashMap<>(Map.of("table", "ra,dec\n1,2".getBytes(UTF_8)));
    IntStream.range(0, folders).forEach(i -> files.put(i + "/", new byte[0]));
    return LargeFiles.zip(0, files);
  }
}
