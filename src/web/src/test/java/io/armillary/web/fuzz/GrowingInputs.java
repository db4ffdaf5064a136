package io.armillary.web.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterables;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.InsertMode;
import io.armillary.core.crossmatch.ColumnChoices;
import io.armillary.core.crossmatch.TargetList;
import io.armillary.core.export.ExportFile;
import io.armillary.core.export.ExportWriter;
import io.armillary.core.export.ParquetArchive;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.format.AnswerHeading;
import io.armillary.core.format.FlatFormat;
import io.armillary.core.format.VoDatatype;
import io.armillary.core.notice.Notices;
import io.armillary.core.record.RecordReader;
import io.armillary.core.tap.UploadedTables;
import io.armillary.core.text.TextSource;
import io.armillary.store.change.FeedCursors;
import io.armillary.web.butler.ButlerTarget;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Each way in which the input of a parser can grow. */
final class GrowingInputs {
  private static final DimensionElement VISIT = FuzzTarget.UNIVERSE.element("visit");
  private static final String EXPORT =
      "universe_version: 8\ndata:\n- type: dimension\n  element: instrument\n  records:\n";

  private final List<GrowingInput> inputs = new ArrayList<>();

  private GrowingInputs() {}

  static List<GrowingInput> all() {
    GrowingInputs all = new GrowingInputs();
    all.addWhere();
    all.addAdql();
    all.addRegions();
    all.addDocuments();
    all.addTables();
    return all.inputs;
  }

  private void addWhere() {
    FuzzTarget where = new WhereTarget();
    add("items of IN in where", 1000, where, n -> "visit IN (" + list(n, ",", i -> "" + i) + ")");
    add("ranges in where", 300, where, n -> "visit IN (" + list(n, ",", i -> i + "..9999:2") + ")");
    add("OR terms in where", 300, where, n -> list(n, " OR ", i -> "visit.id = " + i));
    add("levels in where", 9, where, n -> "(1 + ".repeat(n) + "visit" + ")".repeat(n) + " > 1");
    add(
        "characters of a string in where",
        6000,
        where,
        n -> "band LIKE '" + "a%".repeat(n / 2) + "'");
    add(
        "characters of a time",
        10_000,
        new TimesTarget(),
        n -> "2025-06-01" + " ".repeat(n) + "03:00 TAI");
    add("digits of an angle", 10_000, new AnglesTarget(), n -> "31." + "1".repeat(n));
  }

  private void addAdql() {
    FuzzTarget adql = new AdqlTarget();
    String where = "SELECT id FROM visit WHERE ";
    add(
        "items of IN in ADQL",
        1000,
        adql,
        n -> where + "id IN (" + list(n, ",", i -> "" + i) + ")");
    add("OR terms in ADQL", 300, adql, n -> where + list(n, " OR ", i -> "id = " + i));
    add("levels in ADQL", 9, adql, n -> where + "(".repeat(n) + "id" + " + 1)".repeat(n) + " > 1");
    add(
        "nested subqueries",
        9,
        adql,
        n -> "SELECT id FROM (".repeat(n) + where + "id = 1" + ") t".repeat(n));
    add(
        "subqueries in brackets",
        4,
        adql,
        n -> (where + "id = ((").repeat(n) + where + "id = 1" + ") + 1)".repeat(n));
    add(
        "selected items",
        99,
        adql,
        n -> "SELECT " + list(n, ",", i -> "id + " + i) + " FROM visit");
    add(
        "keys of groups",
        49,
        adql,
        n ->
            "SELECT "
                + list(n, ",", i -> "id + " + i + ", MAX(id * " + i + ")")
                + " FROM visit GROUP BY "
                + list(n, ",", i -> "id + " + i));
    add(
        "branches of CASE",
        300,
        adql,
        n -> "SELECT CASE id " + list(n, " ", i -> "WHEN " + i + " THEN 1") + " END FROM visit");
    add(
        "joins",
        9,
        adql,
        n ->
            "SELECT v.id FROM visit v "
                + list(n, " ", i -> "JOIN visit v" + i + " ON v.id = v" + i + ".id"));
    add("sides of a UNION", 9, adql, n -> list(n, " UNION ", i -> where + "id = " + i));
  }

  private void addRegions() {
    FuzzTarget regions = new RegionsTarget();
    add("vertices in POS", 400, regions, n -> "POLYGON " + ring(n));
    add("vertices in STC-S", 400, regions, n -> "POLYGON ICRS " + ring(n));
    add(
        "shapes of a union",
        200,
        regions,
        n -> "UNION (" + list(n, " ", i -> "CIRCLE " + i / 10.0 + " 40 1") + ")");
    add("cells of a MOC", 3000, regions, n -> "12/" + list(n, " ", i -> "" + 2 * i));
    add("blank lines of a MOC", 10_000, regions, n -> "3/1" + "\n".repeat(n) + "5");
  }

  private void addDocuments() {
    add(
        "records of an export",
        100,
        n ->
            export(
                SampleRecords.written(
                    out -> new ExportWriter(out, FuzzTarget.UNIVERSE), visits(n))));
    add(
        "records in Parquet",
        300,
        n -> export(SampleRecords.written(ParquetArchive::new, visits(n))));
    add(
        "YAML aliases",
        200,
        n ->
            export(
                utf8(
                    EXPORT
                        + "  - &a {name: a, visit_max: 1}\n"
                        + list(n, "", i -> "  - {<<: *a, name: b" + i + "}\n"))));
    add(
        "characters of a YAML value",
        6000,
        n -> export(utf8(EXPORT + "  - {name: a, class_name: " + "x".repeat(n) + "}")));
    add(
        "elements of a universe",
        30,
        new UniversesTarget(),
        n ->
            "elements:\n"
                + list(n, "", i -> "  e" + i + ": {keys: [{name: id, type: int}], implies: [e]}\n")
                + "  e: {keys: [{name: id, type: int}]}");
    add(
        "detectors of a camera",
        100,
        new UniversesTarget(),
        n ->
            "{instrument: c, kind: camera, filters: [{name: f, band: g}], detectors: ["
                + list(
                    n,
                    ",",
                    i -> "{id: " + i + ", outline: [[0, 0], [1, 0], [0, " + (1 + i / 1e4) + "]]}")
                + "]}");
    add(
        "items in the Butler's JSON",
        1000,
        new ButlerTarget(),
        n ->
            ButlerTarget.visitAmong(
                list(n, ",", i -> "{'expression_type':'int','value':" + i + "}")));
    add("logs of a cursor", 100, new CursorsTarget(), FeedCursors::sample);
  }

  private void addTables() {
    for (FlatFormat format : FlatFormat.values()) {
      add("rows of " + format, 200, n -> table(flat(format, n, 1, 5)));
      add("columns of " + format, 30, n -> table(flat(format, 3, n, 5)));
      add("characters in a cell of " + format, 3000, n -> table(flat(format, 3, 1, n)));
    }
    addText(
        "JSON objects",
        200,
        n -> list(n, "\n", i -> "{\"ra\": 1, \"dec\": 2, \"name\": \"" + i + "\"}"));
    addText(
        "rows of pandas's JSON",
        200,
        n ->
            "{\"ra\": {"
                + list(n, ",", i -> "\"" + i + "\": 1")
                + "}, \"dec\": {"
                + list(n, ",", i -> "\"" + i + "\": 2")
                + "}}");
    addText(
        "rows between spaces",
        200,
        n -> "name ra dec\n" + list(n, "\n", i -> "NGC " + i + " 03 19 41.1 -19 24 41"));
    addText(
        "words of a name between spaces",
        50,
        n -> "name ra dec\n" + ("word ".repeat(n) + "1.5 2.5\n").repeat(9));
    addText("brackets in a header", 2000, n -> "ra dec x" + " (".repeat(n) + "\n1.5 2.5 3\n");
    addText("comments above a table", 400, n -> "# A remark.\n".repeat(n) + "ra,dec\n1,2\n");
    addText("rows of IPAC", 200, n -> "| ra | dec |\n" + " 10.5  20.5\n".repeat(n));
    addText(
        "rows of a machine-readable table", 200, n -> TablesTarget.MRT + "10.5 20.5\n".repeat(n));
    addText("regions of DS9", 200, n -> "fk5\n" + "circle(1,2,3) # text={a}\n".repeat(n));
    addText("open labels of DS9", 1000, n -> "fk5\ncircle(1,2,3) # " + "text={".repeat(n));
    add(
        "shared strings of xlsx",
        200,
        n ->
            table(
                TablesTarget.workbook(
                    "<sst><si><t>ra</t></si><si><t>dec</t></si>"
                        + list(n, "", i -> "<si><t>" + i / 1e3 + "</t></si>")
                        + "</sst>",
                    "<w>"
                        + list(
                            n / 2,
                            "",
                            i ->
                                "<row><c t='s'><v>"
                                    + 2 * i
                                    + "</v></c><c t='s'><v>"
                                    + (2 * i + 1)
                                    + "</v></c></row>")
                        + "</w>")));
    add(
        "records in CSV",
        200,
        n ->
            records(
                "instrument,id,day_obs,physical_filter\n" + list(n, "\n", i -> "A," + i + ",1,r")));
  }

  private void add(String name, int size, GrowingInput.Maker maker) {
    inputs.add(new GrowingInput(name, size, maker));
  }

  private void add(String name, int size, FuzzTarget target, IntFunction<String> text) {
    add(
        name,
        size,
        n -> {
          byte[] input = utf8(text.apply(n));
          return () -> target.read(input);
        });
  }

  private void addText(String name, int size, IntFunction<String> text) {
    add(name, size, n -> table(utf8(text.apply(n))));
  }

  private static FuzzTarget.Reading table(byte[] file) {
    return () -> {
      TargetList.read(FuzzTarget.source(file), ColumnChoices.ofRadius(0), notice -> {});
      new UploadedTables(new Notices()).read("t", FuzzTarget.source(file));
    };
  }

  private static FuzzTarget.Reading records(String text) {
    return () -> Iterables.size(new RecordReader(VISIT).records(TextSource.of(text)));
  }

  private static FuzzTarget.Reading export(byte[] file) {
    return () -> {
      try (ExportFile export =
          ExportFile.readAny(FuzzTarget.source(file), FuzzTarget.UNIVERSE, 1 << 30)) {
        export.batches(InsertMode.SKIP_EXISTING).forEach(batch -> Iterables.size(batch.records()));
      }
    };
  }

  /** Returns a table of positions, with some more columns of text. */
  private static byte[] flat(FlatFormat format, int rows, int columns, int characters)
      throws IOException {
    List<AnswerColumn> all =
        Stream.concat(
                Stream.of("ra", "dec").map(name -> AnswerColumn.of(name, VoDatatype.DOUBLE, "")),
                IntStream.range(0, columns)
                    .mapToObj(i -> AnswerColumn.of("c" + i, VoDatatype.CHAR, "")))
            .toList();
    Object[] row = new Object[all.size()];
    Arrays.setAll(row, i -> i < 2 ? (Object) 1.5 : "x".repeat(characters));
    return SampleRecords.written(
        out -> format.open(out, AnswerHeading.of(all, new Notices())),
        Collections.nCopies(rows, row));
  }

  private static List<DimensionRecord> visits(int count) {
    return IntStream.range(0, count).mapToObj(i -> SampleRecords.of(VISIT, i)).toList();
  }

  private static String ring(int vertices) {
    return list(
        vertices,
        " ",
        i ->
            (20 + Math.cos(2 * Math.PI * i / vertices))
                + " "
                + Math.sin(2 * Math.PI * i / vertices));
  }

  private static String list(int count, String separator, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
  }

  private static byte[] utf8(String text) {
    return text.getBytes(UTF_8);
  }
}
