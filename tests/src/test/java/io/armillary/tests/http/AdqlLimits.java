package io.armillary.tests.http;

import static io.armillary.tests.http.InputLimit.MIB;
import static io.armillary.tests.http.InputLimit.exact;
import static io.armillary.tests.http.InputLimit.list;
import static io.armillary.tests.http.InputLimitsIT.call;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Strings;
import java.net.URLEncoder;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The limits on TAP's requests and on ADQL. */
final class AdqlLimits {
  private static final String VISITS = "SELECT id FROM visit";
  private static final String WRITTEN_OUT = "ADQL, with its views";

  private AdqlLimits() {}

  static Stream<InputLimit> all() {
    return Stream.concat(ofRequests(), ofQueries());
  }

  private static Stream<InputLimit> ofRequests() {
    return Stream.of(
        exact(
            "Parameters of TAP",
            100,
            413,
            "100 parameters",
            n -> call("tap/sync").post("QUERY=" + VISITS + list(n - 1, "", i -> "&a" + i + "=1"))),
        exact(
            "Parameters of TAP",
            4 * MIB,
            413,
            "4194304 characters",
            n -> call("tap/sync").post(Strings.padEnd("QUERY=" + VISITS + "&a=", n, 'x'))),
        exact(
            "A multipart form",
            64,
            413,
            "64 parts",
            n ->
                form(
                    call("tap/sync", "QUERY", VISITS),
                    IntStream.range(0, n).mapToObj(i -> "name=a" + i + "\n\n1").toList())),
        exact(
            "A multipart form",
            16 * MIB,
            413,
            "16777216 bytes",
            n ->
                form(
                    call("tap/sync", "QUERY", VISITS, "UPLOAD", "t,param:t"),
                    List.of("name=t\n\n" + Strings.padEnd("[{`a`:1}]", n, ' ')))),
        exact(
            "Uploads of one",
            200_000,
            413,
            "2000000 values",
            n ->
                upload(
                    "SELECT COUNT(*) FROM visit JOIN TAP_UPLOAD.t ON id = c0 WHERE c1 < c2",
                    table(10, n))),
        exact(
            "Uploads of one",
            1000,
            400,
            "from 1 to 1000",
            n -> upload("SELECT * FROM TAP_UPLOAD.t", table(n, 1))));
  }

  private static Stream<InputLimit> ofQueries() {
    return Stream.of(
        exact(
            "An expression, or",
            100_000,
            400,
            "100000",
            n ->
                adql(
                    Strings.padEnd(
                        VISITS + " WHERE " + "id>1 OR ".repeat(12_000) + "id=1", n, ' '))),
        exact(
            "An expression, or",
            100,
            400,
            "100 levels",
            n -> adql(VISITS + " WHERE id = " + "(".repeat(n) + "1" + ")".repeat(n))),
        exact(
            WRITTEN_OUT,
            100,
            400,
            "100 tables",
            n ->
                adql(
                    "SELECT v0.id FROM visit v0 "
                        + list(
                            n - 1,
                            " ",
                            i ->
                                "JOIN visit v"
                                    + (i + 1)
                                    + " ON v"
                                    + (i + 1)
                                    + ".id = v"
                                    + i
                                    + ".id"))),
        exact(
            WRITTEN_OUT,
            1000,
            400,
            "1000 columns",
            n -> adql("SELECT " + list(n, ",", i -> "id + " + i) + " FROM visit")),
        exact(
            WRITTEN_OUT,
            1000,
            400,
            "1000 keys",
            n -> adql("SELECT 1 FROM visit GROUP BY " + list(n, ",", i -> "id + " + i))),
        new InputLimit(
            WRITTEN_OUT,
            190,
            200,
            400,
            "200000 terms",
            n ->
                adql(
                    "SELECT "
                        + "a,".repeat(n)
                        + "1 FROM (SELECT COALESCE("
                        + "id,".repeat(999)
                        + "id) AS a FROM visit) v")),
        exact(
            "Text that ADQL joins",
            65_536,
            413,
            "65536 characters",
            n -> adql("SELECT '" + "x".repeat(n - 1) + "' || 'x' FROM visit")),
        new InputLimit(
            "Rows that ADQL holds",
            500,
            3000,
            413,
            "MB of rows",
            n ->
                upload(
                    "SELECT COUNT(DISTINCT a.c0 + b.c0) FROM TAP_UPLOAD.t a JOIN TAP_UPLOAD.t b ON DISTANCE(a.c1, a.c2, b.c1, b.c2) < 1",
                    table(3, n))));
  }

  private static Call adql(String query) {
    return call("tap/sync").post("QUERY=" + URLEncoder.encode(query, UTF_8));
  }

  private static Call upload(String query, String table) {
    return form(
        call("tap/sync", "QUERY", query, "UPLOAD", "t,param:t"),
        List.of("name=t; filename=t\n\n" + table));
  }

  private static String table(int columns, int rows) {
    return list(columns, ",", i -> "c" + i)
        + "\n"
        + list(rows, "\n", i -> i + ",1".repeat(columns - 1));
  }

  private static Call form(Call call, List<String> parts) {
    return call.header("Content-Type", "multipart/form-data; boundary=b")
        .post(
            list(
                    parts.size(),
                    "",
                    i -> "--b\nContent-Disposition: form-data; " + parts.get(i) + "\n")
                + "--b--\n");
  }
}
