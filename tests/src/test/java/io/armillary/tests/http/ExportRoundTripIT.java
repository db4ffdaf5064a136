package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.storage.InsertMode;
import io.armillary.core.export.ExportFile;
import io.armillary.core.text.TextSource;
import io.armillary.core.universe.UniverseFile;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("system")
class ExportRoundTripIT {
  /** Each set of files is the data of one or two conformance suites, which can share a registry. */
  @Test
  void exportOfTheStandardUniverseFillsAnEmptyRegistryWithIdenticalRecords() throws IOException {
    roundTrips(
        UniverseFile.standardText(),
        "butler-data/exports/hsc-rc2-subset.yaml conformance/data/hard-sky.yaml",
        "butler-data/exports/hsc-rc2-subset-v0.yaml",
        "butler-data/exports/base.yaml butler-data/exports/spatial.yaml butler-data/exports/lsstcam-subset.yaml butler-data/exports/ci_hsc-subset.yaml butler-data/exports/ci_hsc-subset-skymap.yaml");
  }

  @Test
  void exportOfAnotherUniverseDoesToo() throws IOException {
    roundTrips(
        UniverseFile.text(Product.shared().resolve("conformance/data/radio-universe.yaml")),
        "conformance/data/radio.yaml");
  }

  private static void roundTrips(String universeText, String... sets) throws IOException {
    DimensionUniverse universe = UniverseFile.parse(universeText);
    Path given =
        Files.writeString(Product.temporaryFolder().resolve("universe.yaml"), universeText);
    try (SystemPostgres database = SystemPostgres.create();
        RunningServer server =
            RunningServer.start(
                database.environment(),
                "--db",
                database.login().url(),
                "--universe",
                given.toString())) {
      for (String files : sets) {
        Set<DimensionRecord> imported = new HashSet<>();
        for (String name : Splitter.on(' ').split(files)) {
          Path file = Product.shared().resolve(name);
          Call.to(server, "api/v1/import")
              .token(server.token())
              .post(Files.readAllBytes(file))
              .text();
          imported.addAll(records(TextSource.of(file), universe));
        }
        String export = Call.to(server, "api/v1/export").text();
        List<DimensionRecord> exported = records(TextSource.of(export), universe);
        assertThat(exported).as(files).hasSameSizeAs(imported);
        assertThat(Sets.symmetricDifference(new HashSet<>(exported), imported)).isEmpty();

        empty(database, universe);
        JsonNode again =
            Call.to(server, "api/v1/import")
                .token(server.token())
                .post(export.getBytes(UTF_8))
                .tree();
        assertThat(again.findValues("inserted").stream().mapToInt(JsonNode::asInt).sum())
            .isEqualTo(imported.size());
        assertThat(records(TextSource.of(Call.to(server, "api/v1/export").text()), universe))
            .isEqualTo(exported);
        empty(database, universe);
      }
    }
  }

  /** Emptying the tables behind their triggers saves starting another registry. */
  private static void empty(SystemPostgres database, DimensionUniverse universe) {
    database.sql(
        universe.elements().stream()
            .filter(DimensionElement::hasOwnTable)
            .map(element -> "armillary.\"" + element + '"')
            .collect(joining(", ", "SET session_replication_role = replica; TRUNCATE ", "")));
  }

  private static List<DimensionRecord> records(TextSource source, DimensionUniverse universe)
      throws IOException {
    try (ExportFile file = ExportFile.read(source, universe)) {
      return file.batches(InsertMode.SYNC).stream()
          .flatMap(batch -> Streams.stream(batch.records()))
          .toList();
    }
  }
}
