package io.armillary.core.record;

import com.google.common.collect.ImmutableList;
import com.google.common.io.ByteSource;
import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.RecordType;
import io.armillary.api.query.Row;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.core.text.TextSource;
import io.armillary.core.universe.UniverseFile;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Records with the values that formats most often damage. */
public final class Samples {
  public static final DimensionUniverse UNIVERSE = UniverseFile.parse(UniverseFile.standardText());
  public static final DimensionElement VISIT = UNIVERSE.element("visit");

  private static final List<String> TEXTS =
      List.of(
          "007",
          "null",
          "yes",
          "2025-12-03T07:58:10.858",
          "=1+1",
          "'=x",
          "'",
          "",
          " padded ",
          "-5",
          "@a",
          "a,b;c\td",
          "say \"hi\" \\n",
          "two\nlines\r\n",
          "<b>&x</b>",
          "Ωμέγα 🔭",
          "\u0085\u2028\uFEFF\u007F",
          "# no comment",
          "1_000",
          "~");
  private static final List<Double> NUMBERS =
      List.of(
          30.0,
          1.234,
          -0.0,
          1e-7,
          1e22,
          0.1 + 0.2,
          Double.MIN_VALUE,
          Double.NaN,
          Double.POSITIVE_INFINITY,
          Double.NEGATIVE_INFINITY);
  private static final List<@Nullable Region> REGIONS =
      Arrays.asList(
          null,
          Region.fromPos("POLYGON 359.9 -0.1 0.1 -0.1 0 0.1"),
          Region.fromPos("CIRCLE 10 89.9 0.5"),
          Region.fromPos("RANGE 350 10 -5 5"),
          Region.fromPos("ELLIPSE 10 20 2 1 30"),
          Region.fromPos("UNION (CIRCLE 0 0 1 RANGE 1 2 3 4)"),
          Region.fromPos("INTERSECTION (CIRCLE 0 0 1 UNION (CIRCLE 1 0 1))"));
  private static final List<@Nullable Timespan> SPANS =
      Arrays.asList(
          null,
          Timespan.EMPTY,
          Timespan.UNBOUNDED,
          new Timespan(1_483_228_836_123_456_789L, 1_483_228_836_123_456_790L),
          new Timespan(Timespan.NO_BEGIN, 5),
          new Timespan(1_700_000_000_000_000_001L, Timespan.NO_END));

  private Samples() {}

  public static List<DimensionRecord> visits() {
    return IntStream.range(0, TEXTS.size())
        .mapToObj(
            i -> {
              Map<String, @Nullable Object> fields =
                  new HashMap<>(
                      Map.of(
                          "instrument",
                          "Cam",
                          "id",
                          (1L << 53) + i,
                          "physical_filter",
                          "r_1",
                          "day_obs",
                          20250101L,
                          "target_name",
                          TEXTS.get(i),
                          "exposure_time",
                          NUMBERS.get(i % NUMBERS.size())));
              fields.put("region", REGIONS.get(i % REGIONS.size()));
              fields.put("timespan", SPANS.get(i % SPANS.size()));
              return VISIT.recordType().of(fields);
            })
        .toList();
  }

  public static TextSource source(byte[] bytes) {
    return new TextSource(ByteSource.wrap(bytes), null);
  }

  public static List<DimensionRecord> read(DimensionElement element, byte[] bytes) {
    return ImmutableList.copyOf(new RecordReader(element).records(source(bytes)));
  }

  /** Returns a record as the row of a query for some of its fields, or for all. */
  public static Row row(DimensionRecord record, String... names) {
    RecordType type = record.element().recordType();
    List<FieldSpec> fields =
        names.length == 0 ? type.fields() : Stream.of(names).map(type::field).toList();
    return new Row() {
      @Override
      public List<FieldSpec> fields() {
        return fields;
      }

      @Override
      public @Nullable Object get(int index) {
        return get(fields.get(index).name());
      }

      @Override
      public @Nullable Object get(String field) {
        return record.get(field);
      }

      @Override
      public DataCoordinate dataId() {
        return record.dataId();
      }

      @Override
      public DimensionRecord record() {
        return record;
      }

      @Override
      public Map<String, DimensionRecord> records() {
        return Map.of(record.element().name(), record);
      }
    };
  }
}
