package io.armillary.tests.http;

import static io.armillary.tests.http.InputLimit.MIB;
import static io.armillary.tests.http.InputLimit.exact;
import static io.armillary.tests.http.InputLimit.list;
import static io.armillary.tests.http.InputLimit.ring;
import static io.armillary.tests.http.InputLimitsIT.call;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Collections;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The limits on a query, and on what it asks for. */
final class QueryLimits {
  private QueryLimits() {}

  static Stream<InputLimit> all() {
    return Stream.concat(ofText(), ofListsAndSky());
  }

  private static Stream<InputLimit> ofText() {
    return Stream.of(
        exact("Body of a read", 64 * MIB, 413, "67108864 bytes", n -> count(" ".repeat(n - 19))),
        new InputLimit(
            "Values in",
            999_990,
            1_000_000,
            400,
            "more than 1000000 values",
            n -> bound("visit IN (:a)", "[" + list(n, ",", Integer::toString) + "]")),
        exact(
            "Nesting of JSON",
            256,
            400,
            "256",
            n -> bound("", "[".repeat(n - 2) + "]".repeat(n - 2))),
        exact("One value", MIB, 400, "1048576", n -> bound("", "`" + "x".repeat(n) + "`")),
        exact(
            "A key of JSON", 1024, 400, "1024", n -> count(",`bind`:{`" + "k".repeat(n) + "`:1}")),
        exact(
            "An expression, or",
            100_000,
            400,
            "100000",
            n -> where(Strings.padEnd("visit>1 OR ".repeat(9000) + "true", n, ' '))),
        exact(
            "An expression, or",
            100,
            400,
            "100 deep",
            n -> where("(".repeat(n) + "true" + ")".repeat(n))),
        new InputLimit(
            "What an expression repeats",
            6,
            7,
            400,
            "terms, which is the most for the server's heap",
            n ->
                bound(
                    list(n, " OR ", i -> "visit + " + i + " IN (:a)"),
                    "[" + list(100_000, ",", Integer::toString) + "]")),
        new InputLimit(
            "A pattern",
            256,
            300,
            400,
            "256 characters",
            n -> where("'" + "a".repeat(60_000) + "' LIKE '%" + "a".repeat(n) + "b'")),
        exact(
            "Keys of an order",
            1000,
            422,
            "1000 keys",
            n ->
                call("butler/v1/query/execute")
                    .post(
                        "{`query`:{`tree`:{`dimensions`:[`visit`]}},`result_spec`:{`result_type`:`data_coordinate`,`dimensions`:[`visit`],`order_by`:["
                            + list(
                                n,
                                ",",
                                i ->
                                    "{`expression_type`:`binary`,`operator`:`+`,`a`:{`expression_type`:`dimension_key`,`dimension`:`visit`},`b`:{`expression_type`:`int`,`value`:"
                                        + i
                                        + "}}")
                            + "]}}")),
        exact(
            "Bound names",
            1000,
            413,
            "1000",
            n -> count(",`bind`:{" + list(n, ",", i -> "`a" + i + "`:1") + "}")));
  }

  private static Stream<InputLimit> ofListsAndSky() {
    return Stream.of(
        exact(
            "Data IDs",
            100_000,
            413,
            "100000",
            n ->
                count(
                    ",`data_ids`:["
                        + list(n, ",", i -> "{`instrument`:`A`,`visit`:" + i + "}")
                        + "]")),
        exact(
            "Data IDs",
            100_000,
            413,
            "100000",
            n ->
                count(
                    ",`positions`:["
                        + list(n, ",", i -> "{`ra`:" + i % 360 + ",`dec`:" + i % 89 + "}")
                        + "]")),
        exact(
            "Data IDs",
            100_000,
            400,
            "100000",
            n -> call("api/v1/query", "records", "visit", "cursor", "", "limit", "" + n)),
        new InputLimit(
            "Sky pixels",
            4_999_999,
            5_000_001,
            400,
            "5000000",
            n -> call("api/v1/query/any", "dimensions", "healpix10", "where", "healpix10 < " + n)),
        exact(
            "Vertices",
            1000,
            400,
            "at most 1000",
            n -> bound("region OVERLAPS :a", "`POLYGON ICRS " + ring(n, 0.1) + "`")),
        exact(
            "A MOC in an answer",
            15,
            413,
            "1000000 cells",
            n -> call("api/v1/query/moc", "records", "visit", "order", "" + n)),
        exact(
            "MOCs in a query",
            8,
            400,
            "8 MOCs",
            n -> where(list(n, " OR ", i -> "region OVERLAPS MOC('3/" + i + "')"))),
        exact(
            "MOCs in a query",
            1_000_000,
            400,
            "1000000 cells",
            n ->
                call("api/v1/query/count", "records", "visit", "where", "region OVERLAPS :moc")
                    .post(moc(n))),
        exact(
            "MOCs in a query",
            2,
            400,
            "2000000 cells",
            n ->
                bound(
                    "",
                    "[" + String.join(",", Collections.nCopies(n, packed(moc(1_000_000)))) + "]")),
        exact("Inputs of the Butler", 100, 422, "more than 100 ", n -> uploads(n, 1)),
        exact("Inputs of the Butler", 100_000, 422, "100000", n -> uploads(1, n)),
        exact("Inputs of the Butler", 5, 422, "500000 rows", n -> sameUploadInEach(n)));
  }

  private static Call count(String more) {
    return call("api/v1/query/count").post("{`records`:`visit`" + more + "}");
  }

  private static Call where(String where) {
    return count(",`where`:`" + where + "`");
  }

  private static Call bound(String where, String value) {
    return count(",`where`:`" + where + "`,`bind`:{`a`:" + value + "}");
  }

  /** Returns a gzipped map of probability that is tiny, since it repeats one cell. */
  static byte[] packedMap(int cells) throws IOException {
    ByteBuffer rows = ByteBuffer.allocate(16 * cells);
    IntStream.range(0, cells).forEach(i -> rows.putLong(4).putDouble(1));
    return Call.gzip(
        LargeFiles.fits(
            16,
            cells,
            rows.array(),
            "TFIELDS = 2",
            "TTYPE1  = 'UNIQ'",
            "TFORM1  = '1K'",
            "TTYPE2  = 'PROBDENSITY'",
            "TFORM2  = '1D'"));
  }

  /** Returns a MOC of which no two cells touch. */
  private static byte[] moc(int cells) {
    ByteBuffer numbers = ByteBuffer.allocate(Integer.BYTES * cells);
    IntStream.range(0, cells).forEach(i -> numbers.putInt((4 << 20) + 2 * i));
    return LargeFiles.fits(
        Integer.BYTES, cells, numbers.array(), "TFIELDS = 1", "TTYPE1  = 'UNIQ'", "TFORM1  = '1J'");
  }

  private static String packed(byte[] file) throws IOException {
    return Splitter.fixedLength(MIB)
        .splitToStream(Base64.getEncoder().encodeToString(Call.gzip(file)))
        .collect(Collectors.joining("`,`", "{`fits`:[`", "`]}"));
  }

  private static Call uploads(int count, int rows) {
    return butler(
        "`data_coordinate_uploads`:{" + list(count, ",", i -> "`" + i + "`:[]") + "}",
        list(count, ",", i -> upload(i, rows)));
  }

  private static Call sameUploadInEach(int materializations) {
    String inner =
        "`,`dimensions`:[`visit`],`tree`:{`dimensions`:[`visit`],`data_coordinate_uploads`:{`0`:[]}}},";
    return butler(
        "`materializations`:{" + list(materializations, ",", i -> "`m" + i + "`:[]") + "}",
        list(materializations, "", i -> "{`key`:`m" + i + inner) + upload(0, 100_000));
  }

  private static String upload(int key, int rows) {
    return "{`key`:`"
        + key
        + "`,`dimensions`:[`visit`],`rows`:["
        + list(rows, ",", i -> "[`A`," + i + "]")
        + "]}";
  }

  private static Call butler(String uses, String inputs) {
    return call("butler/v1/query/count")
        .post(
            "{`query`:{`tree`:{`dimensions`:[`visit`],"
                + uses
                + "},`additional_query_inputs`:["
                + inputs
                + "]}}");
  }
}
