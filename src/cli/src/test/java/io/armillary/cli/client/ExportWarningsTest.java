package io.armillary.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.value.Timespan;
import io.armillary.core.export.ExportFile;
import io.armillary.core.export.ExportWriter;
import io.armillary.core.text.TextSource;
import io.armillary.core.time.ButlerTimes;
import io.armillary.core.universe.UniverseFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExportWarningsTest {
  private static final DimensionUniverse UNIVERSE = UniverseFile.parse(UniverseFile.standardText());
  private final List<String> shown = new ArrayList<>();

  @Test
  void valuesThatAButlerWouldNotKeepAreNamedByElementAndKey() throws IOException {
    export(
        record("instrument", Map.of("name", "A", "class_name", "", "visit_max", -1)),
        night(1, new Timespan(-9, -5)),
        night(2, new Timespan(-9, 5)),
        night(3, new Timespan(ButlerTimes.LAST + 1, Timespan.NO_END)),
        night(4, new Timespan(5, ButlerTimes.LAST + 1)),
        night(5, Timespan.UNBOUNDED),
        night(6, Timespan.EMPTY),
        record(
            "detector",
            Map.of("instrument", "A\n- b", "id", 1, "raft", "", "purpose", "\n# Warning: no")));

    assertThat(shown)
        .containsExactly(
            "Warning: day_obs {instrument: A, day_obs: 1}: timespan is before 1970, which a Butler refuses.",
            "Warning: day_obs {instrument: A, day_obs: 2}: timespan begins before 1970, which a Butler takes for no bound.",
            "Warning: day_obs {instrument: A, day_obs: 3}: timespan is after 2099, which a Butler refuses.",
            "Warning: day_obs {instrument: A, day_obs: 4}: timespan ends after 2099, which a Butler takes for no bound.",
            "Warning: detector {instrument: A\\u000a- b, detector: 1}: raft is an empty string, which a Butler on SQLite refuses.");
  }

  @Test
  void warningsPastAHundredAreCounted() throws IOException {
    export(
        IntStream.range(0, 103)
            .mapToObj(id -> night(id, new Timespan(-9, -5)))
            .toArray(DimensionRecord[]::new));

    assertThat(shown).hasSize(101).endsWith("The export has 3 more warnings, as comments.");
  }

  /** Also checks that the export still holds the records. */
  private void export(DimensionRecord... records) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    ExportWarnings warnings = new ExportWarnings(file, shown::add);
    ExportWriter writer = new ExportWriter(warnings, UNIVERSE);
    for (DimensionRecord record : records) {
      writer.write(record);
    }
    writer.finish();
    warnings.finish();
    try (ExportFile read = ExportFile.read(TextSource.of(file.toString(UTF_8)), UNIVERSE)) {
      assertThat(read.batches(InsertMode.SYNC))
          .flatExtracting(batch -> Lists.newArrayList(batch.records()))
          .containsExactly(records);
    }
  }

  private static DimensionRecord night(int id, Timespan span) {
    return record("day_obs", Map.of("instrument", "A", "id", id, "timespan", span));
  }

  private static DimensionRecord record(String element, Map<String, ?> fields) {
    return UNIVERSE.element(element).recordType().of(fields);
  }
}
