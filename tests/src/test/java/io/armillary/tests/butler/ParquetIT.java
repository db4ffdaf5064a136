package io.armillary.tests.butler;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("system")
class ParquetIT {
  private static final String SURVEY = "instrument = 'LiveCam' AND skymap = 'live'";
  private static final Path EXPORTED = Product.temporaryFolder().resolve("records");
  private static final Path REWRITTEN = Product.temporaryFolder();
  private static RunningServer server;

  @BeforeAll
  static void pyarrowReadsOurFiles() throws IOException, URISyntaxException {
    server = RunningServer.shared();
    succeed("import", resource("survey.yaml"));
    succeed(
        "export",
        "--parquet",
        EXPORTED.toString(),
        "--dimensions",
        "visit,patch",
        "--where",
        SURVEY + " AND (visit.region OVERLAPS patch.region OR visit = 3)");
    Path ids = Product.temporaryFolder().resolve("ids");
    ProcessBuilder query =
        Product.command(
            Map.of(),
            List.of(
                "sh",
                "-c",
                "\"$0\" query -d detector -w \"instrument = 'LiveCam'\" --order-by detector -f parquet --server \"$1\" > \"$2\"",
                Product.script().toString(),
                server.uri().toString(),
                ids.toString()));
    assertThat(Product.run(query).err()).isEmpty();

    Product.Result result =
        Product.run(
            Product.command(
                Map.of(),
                List.of(
                    Product.python(),
                    resource("with_pyarrow.py"),
                    EXPORTED.toString(),
                    ids.toString(),
                    REWRITTEN.toString())));

    assertThat(result.code()).as(result.err()).isZero();
  }

  /** An import leaves a record unchanged only if every field equals the stored one. */
  @ParameterizedTest
  @ValueSource(strings = {"snappy", "zstd", "gzip", "lz4", "none", "pandas", "zstd/visit"})
  void whatPyarrowWroteImportsAsTheSameRecords(String way) {
    assertThat(succeed("import", REWRITTEN.resolve(way).toString()))
        .containsPattern("visit +0 +0 +4")
        .doesNotContainPattern("(?m)^\\w+ +[1-9]");
  }

  @Test
  void oneElementTakesAFileOfItsRecords() {
    assertThat(
            succeed(
                "import",
                REWRITTEN.resolve("gzip/patch").toString(),
                "--element",
                "patch",
                "--mode",
                "sync"))
        .containsPattern("patch +0 +0 +4");
  }

  @Test
  void unknownCompressionIsNamed() {
    assertThat(server.run("import", REWRITTEN.resolve("brotli").toString()).err())
        .contains("'instrument': it is compressed with BROTLI");
  }

  @Test
  void positionsMayBeParquet() {
    assertThat(
            succeed(
                    "query",
                    "visit",
                    "--data-id",
                    "instrument=LiveCam",
                    "--fields",
                    "id",
                    "--positions",
                    REWRITTEN.resolve("targets").toString())
                .lines())
        .containsExactly("_position,id", "9223372036854775809,1");
  }

  @Test
  void exportOverwritesNoFolderAndAFailedOneLeavesNone() {
    assertThat(server.run("export", "--parquet", EXPORTED.toString()).err())
        .contains("is not an empty folder");
    Path parent = Product.temporaryFolder();
    assertThat(
            server
                .run(
                    "export", "--parquet", parent.resolve("new").toString(), "--dimensions", "vist")
                .code())
        .isOne();
    assertThat(parent).isEmptyDirectory();
  }

  @Test
  void butlersOwnFilesHoldTheRecordsOfItsExport() throws IOException {
    Path samples = Product.shared().resolve("butler-client");
    Path incomplete = Product.temporaryFolder();
    for (String element : List.of("instrument", "visit")) {
      Files.copy(samples.resolve("parquet/" + element + ".parquet"), incomplete.resolve(element));
    }
    assertThat(server.run("import", incomplete.toString()).code()).isEqualTo(5);

    String inserted = succeed("import", samples.resolve("parquet").toString());

    assertThat(inserted).containsPattern("instrument +1 +0 +0");
    assertThat(succeed("import", samples.resolve("parquet.yaml").toString()).replaceAll(" +", " "))
        .isEqualTo(inserted.replaceAll(" +", " ").replaceAll("(\\d+) 0 0", "0 0 $1"));
    assertThat(succeed("import", samples.resolve("parquet-by-pandas").toString()))
        .containsPattern("visit +0 +0 +3");
  }

  private static String succeed(String... arguments) {
    Product.Result result = server.run(arguments);
    assertThat(result.code()).as(result.err()).isZero();
    return result.out();
  }

  private static String resource(String name) throws URISyntaxException {
    return Path.of(ParquetIT.class.getResource(name).toURI()).toString();
  }
}
