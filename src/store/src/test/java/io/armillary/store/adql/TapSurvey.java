package io.armillary.store.adql;

import com.google.common.geometry.S2Point;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.api.value.Timespan;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.format.VoDatatype;
import io.armillary.core.sky.RegionMeasures;
import io.armillary.core.tap.PublishedColumn;
import io.armillary.core.tap.PublishedTable;
import io.armillary.core.tap.RegistryTables;
import io.armillary.store.fixture.TestRegistry;
import io.armillary.store.sql.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A seeded survey around one point, with nulls in every column that may have them, and an uploaded
 * list. It also keeps each table as plain rows, with the values that ADQL should show.
 */
final class TapSurvey implements AutoCloseable {
  static final List<String> WORDS = List.of("a", "B", "Z", "b", "é", "a_b", "it's");
  static final double FIRST_MJD = 60_000;

  final Random random;
  final TestRegistry registry = TestRegistry.create(null);
  final AdqlEngine engine = new AdqlEngine(registry.engine);
  final Map<String, List<Map<String, Object>>> rows = new HashMap<>();
  final List<PublishedTable> tables = new ArrayList<>(RegistryTables.of(registry.universe()));

  private final SkyPoint middle;
  private final Map<String, List<DimensionRecord>> records = new LinkedHashMap<>();

  TapSurvey(long seed, SkyPoint middle, List<String> instruments) {
    this.random = new Random(seed);
    this.middle = middle;
    instruments.forEach(this::observe);
    add("skymap", "name", "map");
    for (long tract = 0; tract < 2; tract++) {
      add("tract", "skymap", "map", "id", tract, "region", region(3));
      for (long patch = 0; patch < 4; patch++) {
        add(
            "patch",
            "skymap",
            "map",
            "tract",
            tract,
            "id",
            patch,
            "cell_x",
            orNull(patch % 2),
            "region",
            orNull(region(1.5)));
      }
    }
    registry.universe().elements().stream()
        .filter(element -> records.containsKey(element.name()))
        .forEach(
            element ->
                registry.storage(element).insert(records.get(element.name()), InsertMode.INSERT));
    upload();
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  SkyPoint point() {
    return near(middle, 3 * Math.sqrt(random.nextDouble()), random.nextDouble(360));
  }

  /** Returns the point at some degrees and bearing from another. */
  static SkyPoint near(SkyPoint from, double degrees, double bearing) {
    double ra = Math.toRadians(from.ra());
    S2Point center = new S2Point(from.x(), from.y(), from.z());
    S2Point east = new S2Point(-Math.sin(ra), Math.cos(ra), 0);
    S2Point way =
        east.mul(Math.sin(Math.toRadians(bearing)))
            .add(center.crossProd(east).mul(Math.cos(Math.toRadians(bearing))));
    S2Point to = center.add(way.mul(Math.tan(Math.toRadians(degrees))));
    return SkyPoint.along(to.getX(), to.getY(), to.getZ());
  }

  List<List<Object>> ask(String adql) {
    AdqlAnswer answer = engine.prepare(adql, tables);
    List<List<Object>> found = new ArrayList<>();
    answer.run(
        Long.MAX_VALUE,
        new Cancellation(),
        row -> found.add(Arrays.asList(row).subList(0, answer.columns().size())));
    return found;
  }

  private void observe(String instrument) {
    add("instrument", "name", instrument);
    for (String band : List.of("g", "r")) {
      add("physical_filter", "instrument", instrument, "name", band + "1", "band", band);
    }
    add("day_obs", "instrument", instrument, "id", 1L);
    for (long detector = 0; detector < 3; detector++) {
      add(
          "detector",
          "instrument",
          instrument,
          "id",
          detector,
          "full_name",
          "d" + detector,
          "raft",
          orNull(pick(WORDS)));
    }
    for (long visit = 0; visit < 6; visit++) {
      String band = pick(List.of("g", "r"));
      add(
              "visit",
              "instrument",
              instrument,
              "id",
              visit,
              "name",
              "v" + visit,
              "physical_filter",
              band + "1",
              "day_obs",
              1L,
              "seq_num",
              orNull((long) random.nextInt(-2, 4)),
              "exposure_time",
              orNull(random.nextInt(-1, 5) / 2.0),
              "target_name",
              orNull(pick(WORDS)),
              "region",
              orNull(region(2)),
              "timespan",
              orNull(timespan()))
          .put("band", band);
      for (long detector = random.nextInt(3); detector < 3 && visit > 0; detector++) {
        add(
                "visit_detector_region",
                "instrument",
                instrument,
                "visit",
                visit,
                "detector",
                detector,
                "region",
                orNull(region(1)))
            .put("band", band);
      }
    }
  }

  private void upload() {
    List<Object[]> cells = new ArrayList<>();
    for (long i = 0; i < 7; i++) {
      SkyPoint at = point();
      Object[] row = {
        i % 6, orNull(at.ra()), at.dec(), orNull(random.nextDouble(2)), orNull(pick(WORDS))
      };
      int copies = i == 2 ? 2 : 1;
      cells.addAll(Collections.nCopies(copies, row));
    }
    List<AnswerColumn> columns =
        List.of(
            AnswerColumn.of("n", VoDatatype.LONG, ""),
            AnswerColumn.of("ra", VoDatatype.DOUBLE, ""),
            AnswerColumn.of("dec", VoDatatype.DOUBLE, ""),
            AnswerColumn.of("r", VoDatatype.DOUBLE, ""),
            AnswerColumn.of("word", VoDatatype.UNICODE_CHAR, ""));
    publish("TAP_UPLOAD", "list", columns, new PublishedTable.FixedRows(cells));
    for (Object[] cell : cells) {
      Map<String, Object> row = new HashMap<>();
      IntStream.range(0, cell.length).forEach(i -> row.put(columns.get(i).name(), cell[i]));
      rows.computeIfAbsent("list", first -> new ArrayList<>()).add(row);
    }
  }

  void publish(
      String schema, String name, List<AnswerColumn> columns, PublishedTable.TableContent content) {
    tables.add(
        new PublishedTable(
            schema,
            name,
            "",
            null,
            columns.stream()
                .map(column -> new PublishedColumn(column, false, true, false))
                .toList(),
            List.of(),
            content));
  }

  private Map<String, Object> add(String element, Object... fields) {
    Map<String, Object> row = new HashMap<>();
    for (int i = 0; i < fields.length; i += 2) {
      row.put((String) fields[i], fields[i + 1]);
    }
    records
        .computeIfAbsent(element, first -> new ArrayList<>())
        .add(registry.universe().element(element).recordType().of(row));
    if (row.get("region") instanceof Region region) {
      SkyPoint center = RegionMeasures.center(region).orElseThrow();
      row.putAll(Map.of("s_region", region, "s_ra", center.ra(), "s_dec", center.dec()));
    }
    if (row.get("timespan") instanceof Timespan span && !span.isEmpty()) {
      Double begin = span.begin() == Timespan.NO_BEGIN ? null : mjd(span.begin());
      Double end = span.end() == Timespan.NO_END ? null : mjd(span.end());
      row.put("t_min", begin);
      row.put("t_max", end);
      row.put("t_mid", begin == null || end == null ? null : (begin + end) / 2);
    }
    rows.computeIfAbsent(element, first -> new ArrayList<>()).add(row);
    return row;
  }

  private static Double mjd(long tai) {
    return 40_587 + tai / 1e9 / 86_400;
  }

  private Object orNull(Object value) {
    return random.nextInt(7) == 0 ? null : value;
  }

  private Timespan timespan() {
    long begin = (long) ((FIRST_MJD - 40_587 + random.nextDouble(8)) * 86_400e9);
    return switch (random.nextInt(8)) {
      case 0 -> Timespan.EMPTY;
      case 1 -> new Timespan(Timespan.NO_BEGIN, begin);
      case 2 -> new Timespan(begin, Timespan.NO_END);
      default -> new Timespan(begin, begin + (long) (random.nextDouble(3) * 86_400e9));
    };
  }

  private Region region(double size) {
    SkyPoint center = point();
    double radius = size * random.nextDouble(0.5, 1.2);
    double turn = random.nextDouble(360);
    return random.nextInt(5) == 0
        ? Region.circle(center, radius)
        : Region.polygon(
            IntStream.range(0, 4)
                .mapToObj(i -> near(center, radius, turn + 90 * i + random.nextDouble(30)))
                .toList());
  }

  @Override
  public void close() {
    registry.close();
  }
}
