package io.armillary.store.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.api.value.Timespan;
import io.armillary.core.record.RecordJson;
import io.armillary.store.fixture.TestRegistry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A seeded universe that is unlike any real one, with a few records of each element. */
final class RandomSurvey {
  /** Strings whose order by code point is not that of a language. */
  static final List<Object> WORDS = List.of("a", "B", "Z", "b", "é", "🔭", "_");

  final Random random;
  final String universeText;
  final Map<DimensionElement, List<DimensionRecord>> records = new TreeMap<>();
  private final Map<String, Object> elements = new LinkedHashMap<>();
  private final Map<String, List<String>> spatial = new LinkedHashMap<>();
  private final Map<String, List<String>> temporal = new LinkedHashMap<>();

  RandomSurvey(long seed) {
    random = new Random(seed);
    // The first numbers of neighbouring seeds are alike.
    random.nextLong();
    for (String governor : List.of("x", "y", "z").subList(0, random.nextInt(4) == 0 ? 3 : 2)) {
      defineGovernor(governor);
    }
    universeText =
        new String(
            RecordJson.bytes(
                Map.of(
                    "namespace",
                    "random",
                    "version",
                    1,
                    "skypix",
                    Map.of(
                        "common",
                        "htm1",
                        "htm",
                        Map.of("class", "lsst.sphgeom.HtmPixelization", "max_level", 2)),
                    "elements",
                    elements,
                    "topology",
                    Map.of("spatial", spatial, "temporal", temporal))),
            UTF_8);
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  Region region() {
    double ra = random.nextDouble(-6, 6);
    double dec = random.nextDouble(-6, 6);
    double size = random.nextDouble(1, 5);
    return switch (random.nextInt(3)) {
      case 0 -> Region.circle(SkyPoint.of(ra + 360, dec), size);
      case 1 -> Region.box(ra - size, ra + size, dec - size, dec + size);
      default -> new RandomSky(random.nextLong()).polygon(SkyPoint.of(ra + 360, dec), size);
    };
  }

  Timespan timespan() {
    long begin = random.nextInt(10);
    return switch (random.nextInt(10)) {
      case 0 -> Timespan.EMPTY;
      case 1 -> new Timespan(Timespan.NO_BEGIN, begin);
      case 2 -> new Timespan(begin, Timespan.NO_END);
      default -> new Timespan(begin, begin + random.nextInt(1, 7));
    };
  }

  /**
   * Makes the records, and writes them.
   *
   * @param base where some of them go, if the registry is a layer over it; else the registry itself
   */
  void populate(TestRegistry registry, TestRegistry base) {
    Set<DimensionRecord> inBase = new HashSet<>();
    for (DimensionElement element : registry.universe().elements()) {
      if (element.hasOwnTable()) {
        records.put(element, recordsOf(element));
        List<DimensionRecord> lower =
            records.get(element).stream()
                .filter(
                    record ->
                        base != registry
                            && inBase.containsAll(parentsOf(record))
                            && random.nextInt(4) > 0)
                .toList();
        inBase.addAll(lower);
        // The layer takes some keys first, with other values, which the base's records then hide.
        Stream<DimensionRecord> hidden =
            lower.stream()
                .filter(record -> random.nextInt(4) == 0)
                .map(
                    record -> element instanceof GovernorDimension ? record : record.with("n", 99));
        registry
            .storage(element)
            .insert(
                Stream.concat(
                        hidden,
                        records.get(element).stream().filter(record -> !inBase.contains(record)))
                    .toList(),
                pick(List.of(InsertMode.values())));
        base.storage(element).insert(lower, InsertMode.INSERT);
      }
    }
    listViews(registry.universe());
  }

  private void listViews(DimensionUniverse universe) {
    for (DimensionElement view : universe.elements()) {
      view.viewOf()
          .ifPresent(
              target ->
                  records.put(
                      view,
                      records.get(target).stream()
                          .map(record -> record.get(view.name()))
                          .distinct()
                          .map(key -> view.recordType().ofValues(key))
                          .toList()));
    }
  }

  /**
   * Replaces and adds some records in one transaction, which may roll back.
   *
   * @param nodes those that must have heard of it when this returns
   */
  void change(TestRegistry registry, TestRegistry base, List<TestRegistry> nodes) {
    DimensionElement element =
        pick(
            registry.universe().elements().stream().filter(DimensionElement::hasOwnTable).toList());
    Map<List<Object>, DimensionRecord> after = new LinkedHashMap<>();
    records.get(element).forEach(record -> after.put(record.key(), record));
    List<DimensionRecord> written = new ArrayList<>();
    boolean onlyNew = random.nextBoolean();
    for (DimensionRecord record :
        element instanceof GovernorDimension ? List.<DimensionRecord>of() : recordsOf(element)) {
      boolean taken =
          onlyNew
              ? after.containsKey(record.key())
              : base != registry && base.stored(record).isPresent();
      if (!taken) {
        written.add(record);
        after.put(record.key(), record);
      }
    }
    boolean commits = random.nextInt(4) > 0;
    registry.transactions.call(
        () -> {
          registry.storage(element).insert(written, InsertMode.REPLACE);
          if (!commits) {
            registry.transactions.markRollbackOnly();
          }
          return true;
        });
    if (commits) {
      records.put(element, List.copyOf(after.values()));
      listViews(registry.universe());
    }
    // Other nodes would hear of it from the log within a second, which CommitFollowerTest shows.
    for (TestRegistry node : nodes.subList(1, nodes.size())) {
      node.store.caches().invalidate(element);
      node.store.sky().invalidate(element);
    }
  }

  /** Defines a governor, with dimensions that depend on it and maybe a view and a combination. */
  private void defineGovernor(String governor) {
    elements.put(
        governor,
        Map.of(
            "governor",
            true,
            "keys",
            List.of(Map.of("name", "name", "type", "string", "length", 8))));
    List<String> dimensions = new ArrayList<>();
    List<String> directlyUnder = new ArrayList<>();
    for (int i = random.nextInt(2, 5); i > 0; i--) {
      String name = governor + "d" + i;
      String parent = dimensions.isEmpty() || random.nextInt(3) > 0 ? governor : pick(dimensions);
      List<String> implies = new ArrayList<>();
      if (parent.equals(governor) && !directlyUnder.isEmpty() && random.nextBoolean()) {
        implies.add(pick(directlyUnder));
      }
      if (dimensions.isEmpty() && random.nextBoolean()) {
        implies.add(governor + "view");
        elements.put(
            governor + "view",
            Map.of(
                "keys",
                List.of(Map.of("name", "name", "type", "string", "length", 8)),
                "implied_union_target",
                name));
      }
      Map<String, Object> key =
          random.nextInt(4) == 0
              ? Map.of("name", "name", "type", "string", "length", 8)
              : Map.of("name", "id", "type", "int");
      elements.put(
          name,
          Map.of(
              "keys",
              List.of(key),
              "requires",
              List.of(parent),
              "implies",
              implies,
              "is_cached",
              random.nextBoolean(),
              "metadata",
              metadata()));
      dimensions.add(0, name);
      if (parent.equals(governor)) {
        directlyUnder.add(name);
      }
    }
    List<String> finestFirst = new ArrayList<>(dimensions);
    if (random.nextInt(3) > 0) {
      elements.put(
          governor + "pair",
          Map.of(
              "requires",
              dimensions.subList(0, 2),
              "always_join",
              random.nextInt(3) == 0,
              "metadata",
              metadata()));
      finestFirst.add(0, governor + "pair");
    }
    spatial.put(
        governor + "regions", finestFirst.stream().filter(name -> random.nextInt(4) > 0).toList());
    temporal.put(
        governor + "times", finestFirst.stream().filter(name -> random.nextInt(4) == 0).toList());
  }

  private List<DimensionRecord> parentsOf(DimensionRecord record) {
    Map<String, Object> keys = record.toMap();
    return record.element().dimensions().stream()
        .filter(parent -> parent.hasOwnTable() && !parent.equals(record.element()))
        .flatMap(
            parent ->
                recordsUnder(parent, keys).stream()
                    .filter(
                        stored ->
                            stored.dataId().get(parent.name()).equals(keys.get(parent.name()))))
        .toList();
  }

  private static List<Object> metadata() {
    return List.of(
        Map.of("name", "n", "type", "int"),
        Map.of("name", "f", "type", "float"),
        Map.of("name", "s", "type", "string", "length", 8));
  }

  private List<DimensionRecord> recordsOf(DimensionElement element) {
    List<Dimension> parents =
        element.required().stream().filter(key -> !key.equals(element)).toList();
    List<Map<String, Object>> owners = List.of(Map.of());
    for (Dimension parent : parents) {
      owners =
          owners.stream()
              .flatMap(
                  keys ->
                      recordsUnder(parent, keys).stream()
                          .map(
                              record ->
                                  with(keys, parent.name(), record.dataId().get(parent.name()))))
              .toList();
    }
    List<DimensionRecord> made = new ArrayList<>();
    for (Map<String, Object> owner : owners) {
      if (element instanceof Dimension dimension) {
        int count =
            dimension instanceof GovernorDimension
                ? random.nextInt(1, 3)
                : random.nextInt(parents.size() > 1 ? 0 : 2, 4);
        List<Object> keys =
            new ArrayList<>(
                dimension.primaryKey().type() == FieldType.INT ? List.of(0L, 1L, 2L, 3L) : WORDS);
        Collections.shuffle(keys, random);
        keys.subList(0, count)
            .forEach(
                key -> made.add(record(element, with(owner, dimension.primaryKey().name(), key))));
      } else if (random.nextInt(4) > 0) {
        made.add(record(element, owner));
      }
    }
    return made;
  }

  private DimensionRecord record(DimensionElement element, Map<String, Object> keys) {
    Map<String, Object> fields = new HashMap<>(keys);
    for (Dimension implied : element.implied()) {
      fields.put(
          implied.name(),
          implied.hasOwnTable()
              ? pick(recordsUnder(implied, keys)).dataId().get(implied.name())
              : pick(WORDS));
    }
    for (FieldSpec field : element.recordType().fields()) {
      if (field.nullable() && random.nextInt(8) > 0) {
        fields.put(field.name(), value(field.type()));
      }
    }
    return element.recordType().of(fields);
  }

  Object value(FieldType type) {
    return switch (type) {
      case INT -> (long) random.nextInt(4);
      case FLOAT -> random.nextInt(4) / 2.0;
      case REGION -> region();
      case TIMESPAN -> timespan();
      default -> pick(WORDS);
    };
  }

  private List<DimensionRecord> recordsUnder(Dimension dimension, Map<String, Object> keys) {
    return records.get(dimension).stream()
        .filter(
            record ->
                dimension.required().stream()
                    .allMatch(
                        key ->
                            key.equals(dimension)
                                || record.get(key.name()).equals(keys.get(key.name()))))
        .toList();
  }

  private static Map<String, Object> with(Map<String, Object> keys, String name, Object value) {
    Map<String, Object> more = new HashMap<>(keys);
    more.put(name, value);
    return more;
  }
}
