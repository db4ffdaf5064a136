package io.armillary.core.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Lists;
import com.google.common.geometry.S2Point;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.dimension.RecordType;
import io.armillary.api.query.Row;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.api.value.Timespan;
import io.armillary.core.record.RecordJson;
import io.armillary.core.sky.Shape;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.DescribedValue;
import uk.ac.starlink.votable.VOStarTable;

/**
 * A column of a VOTable.
 *
 * @param cell gives the column's value in a row, whose {@code toString} is the cell's text
 */
record VoColumn(ColumnInfo info, Function<Row, @Nullable Object> cell) {
  /** A universe states units only in the docs of its fields. */
  private static final Pattern UNIT = Pattern.compile("\\b(?:in |\\()(degrees|radians|seconds)\\b");

  private static final Map<String, String> UNITS =
      Map.of("degrees", "deg", "radians", "rad", "seconds", "s");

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
            default -> List.of(plain(field, value));
          });
    }
    return columns;
  }

  /** Returns the three columns that Simple Cone Search demands, under its older UCDs. */
  static List<VoColumn> cone(DimensionElement element) {
    ColumnInfo id = info("_id", String.class, "The keys of the record.", null, "ID_MAIN");
    id.setAuxDatum(new DescribedValue(VOStarTable.DATATYPE_INFO, "char"));
    return List.of(
        // The standard wants ASCII here, and the keys have columns of their own.
        new VoColumn(
            id,
            row ->
                row.dataId().keyOf(element).stream()
                    .map(key -> URLEncoder.encode(key.toString(), UTF_8))
                    .collect(joining("/"))),
        new VoColumn(
            info(
                "_ra",
                Double.class,
                "Right ascension of the region's middle.",
                "deg",
                "POS_EQ_RA_MAIN"),
            row -> middle(row).ra()),
        new VoColumn(
            info(
                "_dec",
                Double.class,
                "Declination of the region's middle.",
                "deg",
                "POS_EQ_DEC_MAIN"),
            row -> middle(row).dec()));
  }

  private static SkyPoint middle(Row row) {
    S2Point center = Shape.of((Region) requireNonNull(row.get(RecordType.REGION))).cap().center();
    return SkyPoint.along(center.getX(), center.getY(), center.getZ());
  }

  private static VoColumn plain(FieldSpec field, Function<Row, @Nullable Object> value) {
    Matcher stated = UNIT.matcher(field.doc());
    String unit =
        field.type() == FieldType.FLOAT && stated.find() ? UNITS.get(stated.group(1)) : null;
    String ucd = unit == null ? null : unit.equals("s") ? "time.duration" : "pos";
    ColumnInfo info =
        info(
            field.name(),
            field.type() == FieldType.HASH ? String.class : field.type().javaType(),
            field.doc(),
            unit,
            field.type() == FieldType.FLOAT || field.nullable() ? ucd : "meta.id");
    if (field.type() == FieldType.STRING) {
      info.setAuxDatum(new DescribedValue(VOStarTable.DATATYPE_INFO, "unicodeChar"));
    }
    return new VoColumn(info, value);
  }

  private static List<VoColumn> region(FieldSpec field, Function<Row, @Nullable Object> value) {
    ColumnInfo polygon =
        info(
            field.name(),
            double[].class,
            "The area of sky, if it is a polygon.",
            "deg",
            "pos.outline;obs.field");
    polygon.setShape(new int[] {-1});
    polygon.setXtype("polygon");
    ColumnInfo other =
        info(
            field.name() + "_pos",
            String.class,
            "The area of sky as POS text, if it is no polygon.",
            null,
            "pos.outline;obs.field");
    return List.of(
        new VoColumn(
            polygon,
            row -> value.apply(row) instanceof Region.Polygon region ? outline(region) : null),
        new VoColumn(
            other, row -> value.apply(row) instanceof Region.Polygon ? null : value.apply(row)));
  }

  /**
   * DALI winds counter-clockwise as seen from inside the sphere, and a region as seen from outside.
   */
  private static String outline(Region.Polygon polygon) {
    return Lists.reverse(polygon.vertices()).stream()
        .map(vertex -> vertex.ra() + " " + vertex.dec())
        .collect(joining(" "));
  }

  private static VoColumn time(
      String name,
      String ucd,
      Function<Row, @Nullable Object> value,
      ToLongFunction<Timespan> bound) {
    ColumnInfo info = info(name, String.class, "In TAI; empty if unknown or unbounded.", null, ucd);
    info.setXtype("timestamp");
    info.setAuxDatum(new DescribedValue(VOStarTable.TIMESYS_TIMESCALE_INFO, "TAI"));
    info.setAuxDatum(new DescribedValue(VOStarTable.TIMESYS_REFPOSITION_INFO, "TOPOCENTER"));
    return new VoColumn(
        info,
        row ->
            value.apply(row) instanceof Timespan span
                ? RecordJson.bound(bound.applyAsLong(span))
                : null);
  }

  private static ColumnInfo info(
      String name, Class<?> type, String doc, @Nullable String unit, @Nullable String ucd) {
    ColumnInfo info = new ColumnInfo(name, type, doc);
    info.setUnitString(unit);
    info.setUCD(ucd);
    return info;
  }
}
