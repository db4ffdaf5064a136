package io.armillary.core.export;

import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.RecordType;
import io.armillary.api.value.Timespan;
import io.armillary.core.time.TimeText;
import io.armillary.core.universe.UniverseFile;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What changed in the records of the Butler's own namespace between two of its universes. */
final class RecordUpgrade {
  /**
   * Records of a newer element that older records stand for.
   *
   * @param fields gives such a record's fields from those of a {@code source} record, with a null
   *     if there is none
   */
  record Derivation(
      String source, String target, UnaryOperator<Map<String, @Nullable Object>> fields) {}

  private static final String VISIT = "visit";
  private static final String EXPOSURE = "exposure";
  private static final String DAY_OBS = "day_obs";
  private static final String VISIT_SYSTEM = "visit_system";

  private final int from;
  private final DimensionUniverse universe;

  RecordUpgrade(int from, DimensionUniverse universe) {
    this.from = from;
    this.universe = universe;
  }

  List<Derivation> derivations() {
    List<Derivation> derivations = new ArrayList<>();
    if (upgradesAcross(2)) {
      derivations.add(
          new Derivation(
              VISIT,
              "visit_system_membership",
              visit -> {
                Map<String, @Nullable Object> membership = child(visit, VISIT, visit.get("id"));
                membership.put(VISIT_SYSTEM, visit.get(VISIT_SYSTEM));
                return membership;
              }));
    }
    if (upgradesAcross(6)) {
      derivations.add(
          new Derivation(EXPOSURE, "group", exposure -> child(exposure, "name", group(exposure))));
      for (String source : List.of(EXPOSURE, VISIT)) {
        derivations.add(
            new Derivation(
                source, DAY_OBS, observation -> child(observation, "id", day(observation))));
      }
    }
    return derivations;
  }

  /** Changes the fields of an old record, whose timespan is already read, into those of today's. */
  void apply(String element, Map<String, @Nullable Object> fields) {
    if (element.equals(VISIT) && upgradesAcross(1)) {
      fields.remove("seeing");
    }
    if ((element.equals(VISIT) || element.equals(EXPOSURE))
        && (upgradesAcross(1) || upgradesAcross(6))) {
      fields.put(DAY_OBS, day(fields));
    }
    if ((element.equals(VISIT) || element.equals("visit_definition")) && upgradesAcross(2)) {
      fields.remove(VISIT_SYSTEM);
    }
    if (element.equals(EXPOSURE) && upgradesAcross(6)) {
      fields.put("group", group(fields));
      fields.keySet().removeAll(List.of("group_name", "group_id"));
    }
  }

  private boolean upgradesAcross(int version) {
    return universe.namespace().equals(UniverseFile.STANDARD_NAMESPACE)
        && from < version
        && version <= universe.version();
  }

  private static @Nullable Object day(Map<String, @Nullable Object> observation) {
    Object stated = observation.get(DAY_OBS);
    if (stated == null
        && observation.get(RecordType.TIMESPAN) instanceof Timespan span
        && !span.isEmpty()
        && span.begin() != Timespan.NO_BEGIN) {
      return Long.valueOf(TimeText.dateTime(span.begin()).format(DateTimeFormatter.BASIC_ISO_DATE));
    }
    return stated;
  }

  private static @Nullable Object group(Map<String, @Nullable Object> exposure) {
    return Stream.of("group_name", "group", "id")
        .map(exposure::get)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private static Map<String, @Nullable Object> child(
      Map<String, @Nullable Object> source, String field, @Nullable Object value) {
    Map<String, @Nullable Object> fields = new HashMap<>();
    fields.put("instrument", source.get("instrument"));
    fields.put(field, value);
    return fields;
  }
}
