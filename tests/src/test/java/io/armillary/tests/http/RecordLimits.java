package io.armillary.tests.http;

import static io.armillary.tests.http.InputLimit.MIB;
import static io.armillary.tests.http.InputLimit.exact;
import static io.armillary.tests.http.InputLimit.ring;
import static io.armillary.tests.http.InputLimitsIT.call;

import com.google.common.base.Strings;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The limits on records, and on the files that hold them. */
final class RecordLimits {
  private static final AtomicInteger IDS = new AtomicInteger(1);
  private static final String CIRCLE = "CIRCLE 100 50 1 ";

  private RecordLimits() {}

  static Stream<InputLimit> all() {
    return Stream.of(
        new InputLimit(
            "Values in",
            999_990,
            1_000_001,
            400,
            "more than 1000000 values",
            n -> header("[" + "1,".repeat(n) + "]")),
        exact(
            "Nesting of JSON",
            256,
            400,
            "256 deep",
            n -> header("[".repeat(n) + "1" + "]".repeat(n))),
        new InputLimit(
            "YAML aliases",
            1000,
            1020,
            400,
            "aliases expand",
            n ->
                call("api/v1/import")
                    .post(
                        "a: &a ["
                            + "1,".repeat(999)
                            + "]\ndata: [{type: other, records: ["
                            + "*a,".repeat(n + 3)
                            + "]}]")),
        new InputLimit(
            "One value",
            MIB - 10_000,
            MIB + 10_000,
            400,
            "1048576 characters",
            n -> header("x".repeat(n))),
        exact("A string field", 65_536, 400, "65536", n -> visit("target_name", "x".repeat(n))),
        exact(
            "A string field",
            32,
            400,
            "32",
            n -> call("api/v1/records/instrument").post("[{`name`:`" + "x".repeat(n) + "`}]")),
        new InputLimit(
            "The keys of one record",
            2599,
            2800,
            400,
            "2600",
            n ->
                call("api/v1/records/group")
                    .post(
                        "[{`instrument`:`A`,`name`:`"
                            + new Random(n)
                                .ints(n, 'a', 'z')
                                .mapToObj(Character::toString)
                                .collect(Collectors.joining())
                            + "`}]")),
        exact(
            "Vertices",
            4096,
            400,
            "4096",
            n -> visit("region", "POLYGON " + ring(n, 0).replaceAll("(\\S+) (\\S+)", "1$1 $2"))),
        exact(
            "A union or",
            131_071 / 49,
            400,
            "131072 bytes",
            n -> visit("region", "UNION (" + CIRCLE.repeat(n) + ")")),
        exact(
            "A union or",
            8,
            400,
            "8 deep",
            n -> visit("region", "UNION (".repeat(n) + CIRCLE + ")".repeat(n))),
        exact(
            "Edges of an intersection",
            1024 / 4,
            400,
            "1024 edges",
            n -> visit("region", "INTERSECTION (" + CIRCLE.repeat(n) + ")")),
        exact(
            "A definition",
            4 * MIB,
            413,
            "4194304 bytes",
            n ->
                call("api/v1/definitions")
                    .post(
                        Strings.padEnd(
                            "{`instrument`:`B`,`kind`:`camera`,`filters`:[{`name`:`f`,`band`:`r`}],`detectors`:[{`id`:0,`outline`:[[0,0],[1,0],[0,1]]}]}",
                            n,
                            ' '))));
  }

  private static Call header(String value) {
    return call("api/v1/import").post("data: []\ndescription: " + value);
  }

  private static Call visit(String field, String value) {
    return call("api/v1/records/visit")
        .post(
            "[{`instrument`:`A`,`physical_filter`:`f`,`day_obs`:1,`id`:"
                + IDS.incrementAndGet()
                + ",`"
                + field
                + "`:`"
                + value
                + "`}]");
  }
}
