package io.armillary.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.cli.host.Ports;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("system")
class ClientCommandsIT {
  private final RunningServer server = RunningServer.demo();

  @Test
  void queryThatTheDemoSuggestsFindsDetectors() {
    String suggested =
        server
            .log()
            .lines()
            .filter(line -> line.contains(" query --server "))
            .findFirst()
            .orElseThrow();
    Product.Result result = Product.run(Product.command(Map.of(), List.of("sh", "-c", suggested)));
    assertThat(result.out().lines().findFirst().orElseThrow()).contains("visit", "detector");
    assertThat(result.out().lines().skip(1))
        .hasSizeGreaterThan(10)
        .allMatch(row -> row.contains("DeepCam"));
  }

  @Test
  void tableIsAligned() {
    assertThat(
            succeed(
                    "query",
                    "detector",
                    "--data-id",
                    "instrument=WideCam",
                    "--where",
                    "detector IN (:ids)",
                    "--bind",
                    "ids=[9, 10]",
                    "--fields",
                    "id,full_name",
                    "--order-by",
                    "-detector",
                    "--format",
                    "table")
                .lines())
        .containsExactly("id  full_name", "--  ---------", "10  R10_S10", " 9  R10_S01");
  }

  @Test
  void countAnyAndExplainSummarize() {
    assertThat(
            succeed(
                "query",
                "detector",
                "-w",
                "instrument = :name",
                "--bind",
                "name=DeepCam",
                "--count"))
        .isEqualTo("45\n");
    assertThat(succeed("query", "visit", "-w", "instrument = 'WideCam' AND band = 'y'", "--any"))
        .isEqualTo("false\n");
    assertThat(succeed("query", "visit", "-w", "instrument = 'Nope'", "--explain"))
        .contains("Nope", "DeepCam");
  }

  @Test
  void positionsAreCrossMatched() throws IOException {
    String file =
        file("targets.csv", "Name;RA;Dec\r\nétoile;10:00:24;+02:12:00\r\nnorth;0,0;89,0\r\n");
    assertThat(
            succeed("query", "-d", "visit", "--data-id", "instrument=DeepCam", "--positions", file)
                .lines()
                .skip(1))
        .hasSize(18)
        .allMatch(row -> row.startsWith("étoile,"));
  }

  @Test
  void aLongListGoesInBatchesIntoTheFormatOfTheFilesName() throws IOException {
    String list =
        file(
            "long.csv",
            "name,ra,dec,mag\nfirst,150.1,2.2,1\nlost,,,\n"
                + "far,0,89,2\n".repeat(100_000)
                + "last,150.1,2.2,3.5\n");
    Path answer = Product.temporaryFolder().resolve("answer.ecsv");
    Product.Result result =
        server.run(
            "query",
            "-d",
            "visit",
            "--data-id",
            "instrument=DeepCam",
            "--positions",
            list,
            "--keep",
            "mag",
            "--unmatched",
            "-o",
            answer.toString());
    assertThat(result.err())
        .contains("Notice: Skipped 1 row", "Matched 100,002 of 100,002 targets.");
    List<String> lines = Files.readAllLines(answer);
    assertThat(lines.get(0)).startsWith("# %ECSV");
    assertThat(
            lines.stream()
                .filter(line -> !line.startsWith("#"))
                .skip(1)
                .map(line -> line.replace("\"", "").replaceFirst("^(\\w+)[ ,]([\\d.]+).*", "$1 $2"))
                .collect(Collectors.groupingBy(line -> line, Collectors.counting())))
        .isEqualTo(Map.of("first 1.0", 18L, "far 2.0", 100_000L, "last 3.5", 18L));
  }

  @Test
  void aBadListNamesTheOptionAndLeavesAnOlderAnswer() throws IOException {
    String answer = file("answer.csv", "older");
    Product.Result result =
        server.run(
            "query", "-d", "visit", "--positions", file("xy.csv", "x,y\n1,2\n"), "-o", answer);
    assertThat(result.code()).isEqualTo(1);
    assertThat(result.err()).contains("--ra-column and --dec-column");
    assertThat(Path.of(answer)).hasContent("older");
  }

  @Test
  void dataIdsOfAFileConstrain() throws IOException {
    String file = file("ids.csv", "Instrument,Detector\nWideCam,3\nDeepCam,44\nDeepCam,45\n");
    assertThat(
            succeed(
                    "query",
                    "detector",
                    "--data-ids",
                    file,
                    "--fields",
                    "instrument,id",
                    "--order-by",
                    "instrument")
                .lines())
        .containsExactly("instrument,id", "DeepCam,44", "WideCam,3");
  }

  @Test
  void mocOfThePolarCapHoldsThePole() {
    assertThat(
            succeed(
                    "query",
                    "visit",
                    "-w",
                    "instrument = 'WideCam' AND visit.science_program = 'pole'",
                    "--moc",
                    "0")
                .strip())
        .isEqualTo("0/8-11");
  }

  @Test
  void badQueryFailsWithTheServersMessage() {
    Product.Result result = server.run("query", "visit", "-w", "visit.exposuretime > 1");
    assertThat(result).extracting(Product.Result::code, Product.Result::out).containsExactly(1, "");
    assertThat(result.err().lines())
        .singleElement()
        .asString()
        .contains("Did you mean exposure_time?");
  }

  @Test
  void recordsImportWithTheDataFoldersTokenAndExportAgain() throws IOException {
    Product.Result imported =
        Product.run(
            "import",
            file("i.csv", "name,detector_max\n00700,4\n"),
            "--element",
            "instrument",
            "--data",
            server.data().toString());
    assertThat(imported.out()).as(imported.err()).containsPattern("instrument +1 +0 +0");
    String export =
        succeed("export", "--dimensions", "instrument", "--where", "instrument = '00700'");
    assertThat(succeed("import", file("same.yaml", export))).containsPattern("instrument +0 +0 +1");

    String changed = file("changed.yaml", export.replace("detector_max: 4", "detector_max: 5"));
    assertThat(server.run("import", changed).code()).isEqualTo(5);
    assertThat(succeed("import", changed, "--mode", "replace"))
        .containsPattern("instrument +0 +1 +0");
    assertThat(
            succeed(
                    "query",
                    "instrument",
                    "--data-id",
                    "instrument=00700",
                    "--fields",
                    "detector_max")
                .lines())
        .containsExactly("detector_max", "5");
  }

  @Test
  void importWithoutATokenIsDenied() throws IOException {
    Product.Result result =
        Product.run(
            "import",
            file("e.yaml", "data: []"),
            "--server",
            server.uri().toString(),
            "--data",
            Product.temporaryFolder().toString());
    assertThat(result.code()).isEqualTo(4);
    assertThat(result.err()).contains("ARMILLARY_TOKEN");
  }

  @Test
  void absentServerIsUnavailable() {
    Product.Result result =
        Product.run("query", "instrument", "--server", "127.0.0.1:" + Ports.free());
    assertThat(result.code()).isEqualTo(3);
    assertThat(result.err()).startsWith("Cannot reach the server");
  }

  @Test
  void leadingZeroIsDecimalInAKeyAndInAnAddress() {
    assertThat(
            succeed(
                    "query",
                    "detector",
                    "--data-id",
                    "instrument=DeepCam",
                    "--data-id",
                    "detector=010",
                    "--fields",
                    "id")
                .lines())
        .containsExactly("id", "10");
    assertThat(server.get("api/v1/query?records=detector&limit=010").json().path("rows"))
        .hasSize(10);
    assertThat(server.get("api/v1/query?records=detector&limit=0x10").status()).isEqualTo(400);
  }

  private String succeed(String... arguments) {
    Product.Result result = server.run(arguments);
    assertThat(result.code()).as(result.err()).isZero();
    return result.out();
  }

  private static String file(String name, String text) throws IOException {
    return Files.writeString(Product.temporaryFolder().resolve(name), text).toString();
  }
}
