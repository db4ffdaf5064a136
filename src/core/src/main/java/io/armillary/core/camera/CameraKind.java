package io.armillary.core.camera;

import static io.armillary.core.definition.SettingValues.items;
import static io.armillary.core.definition.SettingValues.number;

import io.armillary.api.definition.DefinitionKind;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.Words;
import io.armillary.core.definition.SettingValues;
import io.armillary.core.sky.Outline;
import io.armillary.core.text.ParsedValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the definition of a camera. */
public final class CameraKind implements DefinitionKind {
  /** The governor whose values cameras define. */
  public static final String GOVERNOR = "instrument";

  private static final int MAX_DETECTORS = 10_000;
  private static final int MAX_FILTERS = 1000;
  private static final int MAX_CORNERS = 256;
  private static final double MAX_DEGREES = 90;

  /** The degrees by which a corner that was written with few decimals may miss an edge. */
  private static final double TOLERANCE = 1e-6;

  private static final List<String> KEYS =
      List.of(GOVERNOR, "kind", "filters", "detectors", "outline", "night_start_hour");
  private static final List<String> FILTER_KEYS = List.of("name", "band");
  private static final List<String> DETECTOR_KEYS =
      List.of("id", "name", "raft", "name_in_raft", "purpose", "outline");

  @Override
  public String name() {
    return "camera";
  }

  @Override
  public Camera create(DimensionUniverse universe, Map<String, Object> settings) {
    ParsedValue root = new ParsedValue("", settings).only(KEYS);
    String name = SettingValues.name(root.get(GOVERNOR));
    List<ParsedValue> filters = items(root.get("filters"), 1, MAX_FILTERS);
    List<ParsedValue> detectors = items(root.get("detectors"), 1, MAX_DETECTORS);
    List<FocalPlane.Sensor> sensors = sensors(detectors);
    Camera camera =
        new Camera(
            universe,
            name,
            new FocalPlane(sensors, field(root.get("outline"), sensors)),
            bands(filters),
            nightStart(root.get("night_start_hour")));
    SettingValues.record(root.get(GOVERNOR), camera::record);
    for (ParsedValue filter : filters) {
      SettingValues.record(filter, () -> camera.filter(SettingValues.name(filter.get("name"))));
    }
    for (int i = 0; i < sensors.size(); i++) {
      FocalPlane.Sensor sensor = sensors.get(i);
      SettingValues.record(detectors.get(i), () -> camera.detector(sensor));
    }
    return camera;
  }

  private static Map<String, String> bands(List<ParsedValue> filters) {
    Map<String, String> bands = new LinkedHashMap<>();
    Map<String, String> names = new HashMap<>();
    for (ParsedValue filter : filters) {
      ParsedValue name = filter.only(FILTER_KEYS).get("name");
      bands.put(
          unique(SettingValues.name(name), name, names), SettingValues.name(filter.get("band")));
    }
    return bands;
  }

  private static List<FocalPlane.Sensor> sensors(List<ParsedValue> detectors) {
    List<FocalPlane.Sensor> sensors = new ArrayList<>();
    Map<Integer, String> ids = new HashMap<>();
    Map<String, String> names = new HashMap<>();
    for (ParsedValue detector : detectors) {
      ParsedValue idNode = detector.only(DETECTOR_KEYS).get("id");
      int id = unique(SettingValues.integer(idNode, 0, Integer.MAX_VALUE), idNode, ids);
      ParsedValue name = detector.get("name");
      sensors.add(
          new FocalPlane.Sensor(
              id,
              unique(
                  name.isAbsent() ? Integer.toString(id) : SettingValues.name(name), name, names),
              optionalName(detector.get("raft")),
              optionalName(detector.get("name_in_raft")),
              detector.get("purpose").string("SCIENCE"),
              outline(detector.get("outline"))));
    }
    return sensors;
  }

  /** Returns the outline that is given, or else the convex hull of the detectors. */
  private static Outline field(ParsedValue given, List<FocalPlane.Sensor> sensors) {
    if (given.isAbsent()) {
      Outline hull =
          new Outline(sensors.stream().flatMap(one -> one.outline().corners().stream()).toList())
              .simplified();
      if (hull.corners().size() > MAX_CORNERS) {
        throw new IllegalArgumentException(
            "the detectors' hull has more than " + MAX_CORNERS + " corners, so give an outline");
      }
      return hull;
    }
    Outline field = outline(given);
    for (int i = 0; i < sensors.size(); i++) {
      if (field.depths(sensors.get(i).outline().corners()).stream()
          .anyMatch(depth -> depth < -TOLERANCE)) {
        throw new IllegalArgumentException("outline does not hold detectors[" + i + "]");
      }
    }
    return field;
  }

  private static Outline outline(ParsedValue list) {
    List<ParsedValue> items = items(list, 3, MAX_CORNERS);
    Outline given = new Outline(items.stream().map(CameraKind::corner).toList());
    Outline hull = list.naming(given::simplified);
    List<Double> depths = hull.depths(given.corners());
    for (int i = 0; i < items.size(); i++) {
      if (depths.get(i) > TOLERANCE) {
        throw new IllegalArgumentException(
            items.get(i).path() + " is inside the other corners, and an outline must be convex");
      }
    }
    return hull;
  }

  private static Outline.Corner corner(ParsedValue pair) {
    List<ParsedValue> both = pair.items();
    if (both.size() != 2) {
      throw new IllegalArgumentException(pair.path() + " must be a pair, [x, y]");
    }
    return new Outline.Corner(
        number(both.get(0), -MAX_DEGREES, MAX_DEGREES),
        number(both.get(1), -MAX_DEGREES, MAX_DEGREES));
  }

  private static Duration nightStart(ParsedValue hour) {
    return hour.isAbsent()
        ? Camera.NOON
        : Duration.ofSeconds(Math.round(number(hour, 0, 24) * 3600));
  }

  private static @Nullable String optionalName(ParsedValue node) {
    return node.isAbsent() ? null : SettingValues.name(node);
  }

  private static <T> T unique(T value, ParsedValue node, Map<T, String> places) {
    String earlier = places.putIfAbsent(value, node.path());
    if (earlier != null) {
      throw new IllegalArgumentException(
          node.path() + " is " + Words.show(value) + ", and so is " + earlier);
    }
    return value;
  }
}
