package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.storage.InsertMode;
import io.armillary.core.export.ExportFile;
import io.armillary.core.text.TextSource;
import io.armillary.core.universe.UniverseFile;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("system")
class ExportRoundTripIT {
  /** Each line is the data of one or two conformance suites, which can share a registry. */
  @ParameterizedTest
  @CsvSource({
    ",butler-data/exports/hsc-rc2-subset.yaml conformance/data/hard-sky.yaml",
    ",butler-data/exports/hsc-rc2-subset-v0.yaml",
    ",butler-data/exports/base.yaml butler-data/exports/spatial.yaml butler-data/exports/lsstcam-subset.yaml butler-data/exports/ci_hsc-subset.yaml butler-data/exports/ci_hsc-subset-skymap.yaml",
    "conformance/data/radio-universe.yaml,conformance/data/radio.yaml"
  })
  void exportHoldsExactlyTheRecordsThatWereImported(@Nullable String universeFile, String files)
      throws IOException {
    String[] options =
        universeFile == null
            ? new String[0]
            : new String[] {"--universe", Product.shared().resolve(universeFile).toString()};
    DimensionUniverse universe =
        UniverseFile.parse(
            universeFile == null
                ? UniverseFile.standardText()
                : UniverseFile.text(Path.of(options[1])));
    try (RunningServer server = RunningServer.start(options)) {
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
      assertThat(exported).hasSameSizeAs(imported);
      assertThat(Sets.symmetricDifference(new HashSet<>(exported), imported)).isEmpty();
      JsonNode again =
          Call.to(server, "api/v1/import")
              .token(server.token())
              .post(export.getBytes(UTF_8))
              .tree();
      assertThat(again.findValues("unchanged").stream().mapToInt(JsonNode::asInt).sum())
          .isEqualTo(imported.size());
    }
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
