package io.armillary.core.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.geometry.S2Point;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.RecordType;
import io.armillary.api.query.Row;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.api.value.Timespan;
import io.armillary.core.notice.Notices;
import io.armillary.core.record.RecordJson;
import io.armillary.core.sky.Shape;
import io.armillary.core.sky.SimplePolygon;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A column of a query's answer as a flat table.
 *
 * @param cell gives the column's value in a row
 */
record VoColumn(AnswerColumn column, Function<Row, @Nullable Object> cell) {

  private static final String OUTLINE = "pos.outline;obs.field";

  /** Starts a flat table of rows. */
  static AnswerWriter<Row> open(
      FlatFormat format, OutputStream out, List<VoColumn> columns, Notices notices, long maxRows)
      throws IOException {
    return format
        .open(
            out,
            new AnswerHeading(
                columns.stream().map(VoColumn::column).toList(), Map.of(), notices, maxRows))
        .converting(
            row -> {
              @Nullable Object[] cells = new Object[columns.size()];
              Arrays.setAll(cells, i -> columns.get(i).cell().apply(row));
              return cells;
            });
  }

  /** Returns the columns of an answer. A region and a timespan have two each. */
  static List<VoColumn> of(List<FieldSpec> fields) {
    List<VoColumn> columns = new ArrayList<>();
    for (int i = 0; i < fields.size(); i++) {
      int index = i;
      FieldSpec field = fields.get(i);
      Function<Row, @Nullable Object> value = row -> row.get(index);
      columns.addAll(
          switch (field.type()) {
            case REGION -> region(field, value);
            case TIMESPAN ->
                List.of(
                    time(field.name() + "_begin", "time.start", value, Timespan::begin),
                    time(field.name() + "_end", "time.end", value, Timespan::end));
            default -> List.of(new VoColumn(AnswerColumn.of(field), value));
          });
    }
    return columns;
  }

  /** Returns the three columns that Simple Cone Search demands, under its older UCDs. */
  static List<VoColumn> cone(DimensionElement element) {
    return List.of(
        // The standard wants ASCII here, and the keys have columns of their own.
        new VoColumn(
            AnswerColumn.of("_id", VoDatatype.CHAR, "The keys of the record.").withUcd("ID_MAIN"),
            row ->
                row.dataId().keyOf(element).stream()
                    .map(key -> URLEncoder.encode(key.toString(), UTF_8))
                    .collect(joining("/"))),
        new VoColumn(
            AnswerColumn.of("_ra", VoDatatype.DOUBLE, "Right ascension of the region's middle.")
                .withUnit("deg")
                .withUcd("POS_EQ_RA_MAIN"),
            row -> middle(row).ra()),
        new VoColumn(
            AnswerColumn.of("_dec", VoDatatype.DOUBLE, "Declination of the region's middle.")
                .withUnit("deg")
                .withUcd("POS_EQ_DEC_MAIN"),
            row -> middle(row).dec()));
  }

  private static SkyPoint middle(Row row) {
    S2Point center = Shape.of((Region) requireNonNull(row.get(RecordType.REGION))).cap().center();
    return SkyPoint.along(center.getX(), center.getY(), center.getZ());
  }

  private static List<VoColumn> region(FieldSpec field, Function<Row, @Nullable Object> value) {
    return List.of(
        new VoColumn(
            AnswerColumn.of(
                    field.name(), VoDatatype.DOUBLE_ARRAY, "The area of sky, if it is a polygon.")
                .withUnit("deg")
                .withUcd(OUTLINE)
                .withXtype("polygon"),
            row ->
                value.apply(row) instanceof Region.Polygon region
                    ? SimplePolygon.outline(region)
                    : null),
        new VoColumn(
            AnswerColumn.of(
                    field.name() + "_pos",
                    VoDatatype.CHAR,
                    "The area of sky as POS text, if it is no polygon.")
                .withUcd(OUTLINE),
            row -> value.apply(row) instanceof Region.Polygon ? null : value.apply(row)));
  }

  private static VoColumn time(
      String name,
      String ucd,
      Function<Row, @Nullable Object> value,
      ToLongFunction<Timespan> bound) {
    return new VoColumn(
        AnswerColumn.of(name, VoDatatype.CHAR, "In TAI; empty if unknown or unbounded.")
            .withUcd(ucd)
            .withXtype("timestamp")
            .withTimeScale("TAI"),
        row ->
            value.apply(row) instanceof Timespan span
                ? RecordJson.bound(bound.applyAsLong(span))
                : null);
  }
}
