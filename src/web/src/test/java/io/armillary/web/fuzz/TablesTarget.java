package io.armillary.web.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import io.armillary.core.crossmatch.ColumnChoices;
import io.armillary.core.crossmatch.TargetList;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.format.AnswerHeading;
import io.armillary.core.format.FlatFormat;
import io.armillary.core.format.VoDatatype;
import io.armillary.core.notice.Notices;
import io.armillary.core.record.RecordReader;
import io.armillary.core.tap.UploadedTables;
import io.armillary.core.text.TextSource;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Tables in every format, known by their content, and read as an upload, as targets and as records.
 */
final class TablesTarget implements FuzzTarget {
  /**
   * Starts the parts of a workbook, which are zipped before they are read. A fuzzer cannot get past
   * the checksums of a zip.
   */
  private static final String PARTS = "XLSX\f";

  /** Longer text shows nothing new, and is slow. */
  private static final int LONGEST = 3000;

  /** The header of a machine-readable table. */
  static final String MRT =
      "Byte-by-byte Description of file: t\n"
          + "-".repeat(20)
          + "\n 1- 4 F4.1 deg RAdeg ?=-1 RA\n 6- 9 F4.1 deg DEdeg Dec\n"
          + "-".repeat(20)
          + "\n";

  private static final List<String> PART_NAMES =
      List.of(
          "xl/workbook.xml",
          "xl/_rels/workbook.xml.rels",
          "xl/sharedStrings.xml",
          "xl/styles.xml",
          "xl/s.xml");

  private static final String WORKBOOK =
      PARTS
          + """
      <workbook><workbookPr date1904="1"/><sheet name="a" id="r1"/></workbook>\f\
      <r><R Id="r1" Target="s.xml"/></r>\f\
      <sst><si><t>ra</t></si><si><r><t>dec</t></r><rPh>x</rPh></si></sst>\f\
      <s><numFmt numFmtId="9" formatCode="[h]:mm"/><cellXfs><xf/><xf numFmtId="9"/><xf numFmtId="14"/></cellXfs></s>\f\
      <w><row r="2"><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c r="D2" t="str"><v>on</v></c></row>
      <row><c s="1"><v>0.5</v></c><c><v>1E-2</v></c><c r="D3" s="2"><v>45000.5</v></c></row></w>""";

  private static final List<byte[]> TEXTS =
      FuzzTarget.utf8(
          WORKBOOK,
          "A title\nName;RA (h);Dec;radius [arcsec]\n\"a;\"\"b\";12,5;-1,25;3\n#c;1;2;3\n",
          "# name ra dec\nNGC 1300 03 19 41.1 -19 24 41\n'M 87' 12:30:49 +12:23:28 # why\n",
          "| id | l | b |\n|----|---|---|\n| 1 | 10.5 | 2.5 |\n(1 row)\n",
          "name  RAh RAm RAs DE- DEd DEm DEs\n---- --- --- --- --- --- --- ---\n   a  12  30  49   -  12  23  28\n",
          "name\tcoordinates\tepoch\nJ123049.4+122328\t12h30m49s +12d23m28s\tJ2000\n",
          "10.5 20.5\n11.5 21.5\n",
          "#   1 NUMBER Running\n#   2 ALPHA_J2000 RA [deg]\n#   3 DELTA_J2000 Dec [deg]\n1 10.5 20.5 7\n",
          "\\EQUINOX = 'J2000'\n| ra | dec |\n| d  | real|\n| deg| deg |\n|null|null |\n 10.5  20.5\n",
          MRT + "10.5 20.5\n",
          "# Region file format: DS9\nfk5;circle(12:30:49,+12:23:28,3\") # text={M87}\npoint 0.1r 2\n",
          "[{\"name\": \"a\", \"ra\": 1.5, \"dec\": \"2:30\"}, {\"ra\": null}]",
          "{\"columns\": [\"ra\", {\"name\": \"dec\", \"unit\": \"deg\"}], \"index\": [\"a\"], \"data\": [[1, 2]]}",
          "{\"ra\": {\"0\": 1}, \"dec\": {\"0\": 2}}",
          "{\"ra\": [1], \"dec\": [[2, 3]]}",
          "instrument,id,day_obs,physical_filter,region,timespan_begin,timespan_scale\nA,1,2,r,CIRCLE 1 2 3,2025-06-01,tai\n");

  private final RecordReader visits = new RecordReader(UNIVERSE.element("visit"));

  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>(TEXTS);
    AnswerHeading heading =
        AnswerHeading.of(
            List.of(
                AnswerColumn.of("name", VoDatatype.CHAR, "What it is called."),
                AnswerColumn.of("ra", VoDatatype.DOUBLE, "").withUnit("deg").withUcd("pos.eq.ra"),
                AnswerColumn.of("dec", VoDatatype.DOUBLE, "").withUnit("deg"),
                AnswerColumn.of("id", VoDatatype.LONG, ""),
                AnswerColumn.of("seen", VoDatatype.BOOLEAN, ""),
                AnswerColumn.of("size", VoDatatype.DOUBLE_ARRAY, "")),
            new Notices());
    List<Object[]> rows =
        List.of(
            new Object[] {"M87", 187.7, 12.4, 1L, true, new double[] {1, 2}},
            new Object[] {null, 10.5, -20.5, null, null, null});
    for (FlatFormat format : FlatFormat.values()) {
      seeds.add(SampleRecords.written(out -> format.open(out, heading), rows));
    }
    seeds.add(zipped(WORKBOOK.getBytes(UTF_8)));
    return seeds;
  }

  @Override
  public String dictionary() {
    return "ra dec RAJ2000 glon glat radius name deg rad hourangle h:m:s B1950 galactic pos.eq.ra;meta.main meta.id "
        + "<FIELD <TABLE> <COOSYS <INFO <VALUES <BINARY> <FITS> <STREAM> <TD> <TR> <![CDATA[ <!DOCTYPE &#0; arraysize= x* "
        + "null= ref= href= bit boolean unicodeChar floatComplex short QUERY_STATUS %ECSV subtype: delimiter: meta: "
        + "__serialized_columns__: TFORM TDIM TNULL TSCAL TZERO TBCOL THEAP PCOUNT GCOUNT XT_NCOL XT_ICOL 1PD 1QA TABLE "
        + "\"rows\": \"TableName\": \"metadata\": NaN -- == (End) 2147483647 999999999 "
        + UniversesTarget.YAML_WORDS;
  }

  @Override
  public void read(byte[] input) throws IOException {
    String start = new String(input, ISO_8859_1);
    byte[] file =
        start.startsWith("SIMPLE") || start.startsWith("PAR1")
            ? input
            : Arrays.copyOf(input, Math.min(input.length, LONGEST));
    TextSource source = FuzzTarget.source(start.startsWith(PARTS) ? zipped(file) : file);
    FuzzTarget.inEachWay(
        () -> new UploadedTables(new Notices()).read("t", source),
        () -> TargetList.read(source, ColumnChoices.ofRadius(0), notice -> {}),
        () -> SampleRecords.first(visits.records(source)));
  }

  /** Returns an xlsx file with the XML of some shared strings and one sheet. */
  static byte[] workbook(String strings, String sheet) throws IOException {
    List<String> parts = new ArrayList<>(Splitter.on('\f').splitToList(WORKBOOK));
    parts.set(3, strings);
    parts.set(5, sheet);
    return zipped(String.join("\f", parts).getBytes(UTF_8));
  }

  private static byte[] zipped(byte[] parts) throws IOException {
    List<String> texts = Splitter.on('\f').splitToList(new String(parts, ISO_8859_1));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (int i = 0; i < Math.min(PART_NAMES.size(), texts.size() - 1); i++) {
        ZipEntry entry = new ZipEntry(PART_NAMES.get(i));
        entry.setTime(0);
        zip.putNextEntry(entry);
        zip.write(texts.get(i + 1).getBytes(ISO_8859_1));
      }
    }
    return bytes.toByteArray();
  }
}
