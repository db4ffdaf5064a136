package io.armillary.web.fuzz;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.InsertMode;
import io.armillary.core.export.ExportFile;
import io.armillary.core.export.ExportWriter;
import io.armillary.core.export.ParquetArchive;
import io.armillary.core.record.Batch;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipInputStream;

/** What an import takes: the Butler's YAML, a Parquet file of records, or an archive of those. */
final class ExportsTarget implements FuzzTarget {
  private static final String OLD =
      """
      %YAML 1.1
      ---
      version: 1.0.1
      data:
      - {type: collection, name: [a, b], records: [1]}
      - &entry
        element: visit
        type: dimension
        records:
        - &first {instrument: A, id: 0x1F, physical_filter: r, visit_system: 0, seeing: ~, azimuth: .nan,
           datetime_begin: !butler_time/tai/iso '2020-01-01 03:00:00', datetime_end: 2020-01-01T03:01:00Z}
        - <<: [*first]
          id: 1_000
          name: |
            two
      - <<: *entry
      - {type: dimension, element: skymap, records: [{name: !!str 1, hash: !!binary AAEC}]}
      """;

  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>(FuzzTarget.utf8(OLD));
    for (String name : List.of("skymap", "exposure", "visit_detector_region")) {
      DimensionElement element = UNIVERSE.element(name);
      List<DimensionRecord> records =
          List.of(SampleRecords.of(element, 0), SampleRecords.of(element, 1));
      seeds.add(export(records));
      seeds.add(SampleRecords.written(ParquetArchive::new, records));
      try (ZipInputStream zip =
          new ZipInputStream(new ByteArrayInputStream(seeds.get(seeds.size() - 1)))) {
        zip.getNextEntry();
        seeds.add(zip.readAllBytes());
      }
    }
    return seeds;
  }

  @Override
  public String dictionary() {
    return UniversesTarget.YAML_WORDS
        + " data: type: dimension element: records: version: universe_version: "
        + "universe_namespace: datetime_begin: datetime_end: timespan: begin: end: scale: begin_nsec: region: encoded: pos: "
        + "group_name: day_obs: exposure visit_definition band htm7 !butler_time/tai/iso PAR1";
  }

  @Override
  public void read(byte[] input) throws IOException {
    List<DimensionRecord> records = records(input);
    List<DimensionRecord> again = FuzzTarget.surely(() -> records(export(records)));
    FuzzTarget.check(
        again.size() == records.size(), "the records are imported again from their own export");
  }

  private static byte[] export(List<DimensionRecord> records) {
    try {
      return SampleRecords.written(out -> new ExportWriter(out, UNIVERSE), records);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<DimensionRecord> records(byte[] file) {
    List<DimensionRecord> records = new ArrayList<>();
    try (ExportFile export = ExportFile.readAny(FuzzTarget.source(file), UNIVERSE, 1 << 20)) {
      for (Batch batch : export.batches(InsertMode.SKIP_EXISTING)) {
        records.addAll(SampleRecords.first(batch.records()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return records;
  }
}
