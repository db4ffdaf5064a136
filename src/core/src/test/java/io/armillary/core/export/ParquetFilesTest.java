package io.armillary.core.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Streams;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.error.LimitExceededException;
import io.armillary.api.query.Row;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.api.value.Timespan;
import io.armillary.core.format.AnswerWriter;
import io.armillary.core.format.ParquetRows;
import io.armillary.core.format.RowFormat;
import io.armillary.core.query.Answer;
import io.armillary.core.record.Samples;
import io.armillary.core.time.ButlerTimes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;

class ParquetFilesTest {
  private static final DimensionUniverse UNIVERSE = Samples.UNIVERSE;

  @Test
  void recordsComeBackUnchanged() throws IOException {
    List<DimensionRecord> records = new ArrayList<>();
    records.add(
        record(
            "skymap",
            Map.of("name", "map", "hash", Hash.fromHex("00ff"), "tract_max", Long.MIN_VALUE)));
    for (Timespan span :
        List.of(
            new Timespan(-9, -5),
            new Timespan(Timespan.NO_BEGIN, -5),
            new Timespan(ButlerTimes.LAST + 1, Timespan.NO_END))) {
      records.add(
          record("day_obs", Map.of("instrument", "Cam", "id", records.size(), "timespan", span)));
    }
    records.add(
        record(
            "exposure",
            Map.of(
                "instrument",
                "Cam",
                "id",
                1,
                "day_obs",
                1,
                "group",
                "g",
                "physical_filter",
                "r",
                "can_see_sky",
                true)));
    records.addAll(Samples.visits());

    assertThat(read(archive(records))).isEqualTo(records);
    assertThat(read(archive(List.of()))).isEmpty();
    assertThat(Samples.read(Samples.VISIT, file(Samples.visits()))).isEqualTo(Samples.visits());
  }

  @Test
  void manyRowGroupsComeBackInOrderWhateverFillerLiesBetween() throws IOException {
    Random random = new Random(1);
    List<DimensionRecord> records = new ArrayList<>();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ParquetRows rows = ParquetRows.records(out, UNIVERSE.element("tract"));
    for (int id = 0; id < 40_000; id++) {
      Region region =
          Region.union(
              Stream.generate(
                      () ->
                          Region.circle(
                              SkyPoint.of(random.nextDouble(360), 1), random.nextDouble()))
                  .limit(8)
                  .toList());
      records.add(record("tract", Map.of("skymap", "m", "id", id, "region", region)));
      rows.writeCells(records.get(id)::get);
      rows.keepAlive();
    }
    assertThat(out.size()).as("bytes sent before the end").isGreaterThan(4 << 20);
    rows.finish();

    assertThat(read(out.toByteArray()).equals(records)).isTrue();
  }

  @Test
  void filesAreTakenParentsFirstAndByNameIfTheyHaveNoMetadata() throws IOException {
    DimensionRecord camera = record("instrument", Map.of("name", "Cam"));
    List<DimensionRecord> visits = Samples.visits();

    List<DimensionRecord> read =
        read(
            zip(
                Map.of(
                    "a",
                    file(visits.subList(0, 5)),
                    "b",
                    file(visits.subList(5, 9)),
                    "z/instrument.parq",
                    plain(camera))));

    assertThat(read).startsWith(camera).containsAll(visits.subList(0, 9)).hasSize(10);
  }

  @Test
  void badFilesAreRefusedByNameAndCause() throws IOException {
    byte[] visits = file(Samples.visits());
    byte[] whole = archive(Samples.visits());

    Map.of(
            "'v': it does not end as Parquet does", zip(Map.of("v", Arrays.copyOf(visits, 500))),
            "'v': it is not Parquet", zip(Map.of("v", new byte[0])),
            "'x': neither its metadata nor its name",
                zip(Map.of("x", plain(Samples.visits().get(0)))),
            "instrument has no field 'instrument'",
                zip(Map.of("instrument", plain(Samples.visits().get(0)))),
            "the zip archive is cut short", Arrays.copyOf(whole, whole.length - 22),
            "of the namespace 'daf_butleX'",
                new String(visits, ISO_8859_1)
                    .replace("daf_butler", "daf_butleX")
                    .getBytes(ISO_8859_1))
        .forEach(
            (cause, bytes) ->
                assertThatThrownBy(() -> read(bytes))
                    .isInstanceOf(InvalidRecordException.class)
                    .hasMessageContaining(cause));
    assertThatThrownBy(() -> ExportFile.readAny(Samples.source(whole), UNIVERSE, 1000))
        .isInstanceOf(LimitExceededException.class);
  }

  @Test
  void damageAnywhereIsRefusedAsBadInputOrChangesNoRecord() throws IOException {
    List<DimensionRecord> visits = Samples.visits();
    byte[] whole = file(visits);
    int footer =
        whole.length
            - 8
            - ByteBuffer.wrap(whole).order(ByteOrder.LITTLE_ENDIAN).getInt(whole.length - 8);
    int refused = 0;
    for (int at = 4; at < whole.length; at += 5) {
      byte[] damaged = whole.clone();
      damaged[at] ^= 0x55;
      try {
        List<DimensionRecord> read = Samples.read(Samples.VISIT, damaged);
        // No checksum covers the footer.
        assertThat(at >= footer || read.equals(visits)).as("byte %d", at).isTrue();
      } catch (InvalidRecordException expected) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(footer / 6);
  }

  private static List<DimensionRecord> read(byte[] bytes) throws IOException {
    try (ExportFile files = ExportFile.readAny(Samples.source(bytes), UNIVERSE, 1 << 30)) {
      return files.batches(InsertMode.SYNC).stream()
          .flatMap(batch -> Streams.stream(batch.records()))
          .toList();
    }
  }

  private static byte[] archive(List<DimensionRecord> records) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ParquetArchive archive = new ParquetArchive(out);
    for (DimensionRecord record : records) {
      archive.write(record);
    }
    archive.finish();
    return out.toByteArray();
  }

  private static byte[] file(List<DimensionRecord> records) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    AnswerWriter<Row> rows = RowFormat.PARQUET.open(out, Answer.of(records.get(0).element()));
    for (DimensionRecord record : records) {
      rows.write(Samples.row(record));
    }
    rows.finish();
    return out.toByteArray();
  }

  private static byte[] plain(DimensionRecord record) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    AnswerWriter<Row> rows =
        RowFormat.PARQUET.open(out, record.element().recordType().fields(), false);
    rows.write(Samples.row(record));
    rows.finish();
    return out.toByteArray();
  }

  private static byte[] zip(Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue());
      }
    }
    return out.toByteArray();
  }

  private static DimensionRecord record(String element, Map<String, ?> fields) {
    return UNIVERSE.element(element).recordType().of(fields);
  }
}
