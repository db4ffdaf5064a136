package io.armillary.store.engine;

import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.api.dimension.TopologicalFamily;
import io.armillary.api.dimension.TopologicalSpace;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.core.sky.Pixelization;
import io.armillary.core.sky.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Answers a query by the manual's rules, in nested loops over all records and with no index. */
final class NaiveEvaluator {
  private static final Map<Object, Shape> SHAPES = new IdentityHashMap<>();

  private final RandomSurvey survey;
  private final RandomQuery query;
  private final Set<DimensionElement> joined;
  private final List<List<RandomQuery.Operand>> automaticJoins = new ArrayList<>();
  private DimensionGroup group;
  private boolean ambiguous;
  private Map<List<Object>, List<Object>> answer;

  NaiveEvaluator(RandomSurvey survey, RandomQuery query) {
    this.survey = survey;
    this.query = query;
    group =
        query.named.stream()
            .map(DimensionElement::minimalGroup)
            .reduce(query.asked, DimensionGroup::union);
    query.upload.forEach(dataId -> group = group.union(dataId.group()));
    joined = new TreeSet<>(query.named);
    group.elements().stream()
        .filter(element -> element instanceof Dimension || element.alwaysJoin())
        .forEach(joined::add);
    joinFamilies(TopologicalSpace.SPATIAL, "region", FieldType.REGION);
    joinFamilies(TopologicalSpace.TEMPORAL, "timespan", FieldType.TIMESPAN);
  }

  /** Returns whether three families are left unrelated, so that the query must be refused. */
  boolean isAmbiguous() {
    return ambiguous;
  }

  /** Returns the values of the order for each data ID of the answer, before any limit. */
  Map<List<Object>, List<Object>> answer() {
    if (answer == null) {
      answer = new HashMap<>();
      loop(List.copyOf(joined), new HashMap<>(), Map.of(), answer);
    }
    return answer;
  }

  Comparator<List<Object>> order() {
    return (a, b) -> {
      int sign = 0;
      for (int i = 0; sign == 0 && i < a.size(); i++) {
        sign =
            a.get(i) == null || b.get(i) == null
                ? Boolean.compare(a.get(i) == null, b.get(i) == null)
                : compare(a.get(i), b.get(i)) * (query.order.get(i).descending() ? -1 : 1);
      }
      return sign;
    };
  }

  static int compare(Object a, Object b) {
    return a instanceof String text
        ? Arrays.compare(text.codePoints().toArray(), ((String) b).codePoints().toArray())
        : Double.compare(((Number) a).doubleValue(), ((Number) b).doubleValue());
  }

  static boolean overlap(Object a, Object b) {
    if (a instanceof Timespan x && b instanceof Timespan y) {
      return Math.max(x.begin(), y.begin()) < Math.min(x.end(), y.end());
    }
    return a != null && b != null && shape(a).overlaps(shape(b));
  }

  private static Shape shape(Object region) {
    return region instanceof Shape made
        ? made
        : SHAPES.computeIfAbsent(region, key -> Shape.of((Region) key));
  }

  private void joinFamilies(TopologicalSpace space, String field, FieldType type) {
    Map<TopologicalFamily, DimensionElement> finest = new LinkedHashMap<>();
    for (TopologicalFamily family : group.universe().families()) {
      family.members().stream()
          .map(group.universe()::element)
          .filter(member -> family.space() == space && group.contains(member))
          .findFirst()
          .ifPresent(member -> finest.put(family, member));
    }
    MutableGraph<DimensionElement> related =
        GraphBuilder.undirected().allowsSelfLoops(true).build();
    finest.values().forEach(related::addNode);
    for (List<RandomQuery.Operand> pair : query.overlaps) {
      if (pair.get(0).type() == type) {
        related.putEdge(
            finest.get(pair.get(0).element().topology().get(space)),
            finest.get(pair.get(1).element().topology().get(space)));
      }
    }
    List<DimensionElement> members = List.copyOf(finest.values());
    List<DimensionElement> uploaded =
        members.stream()
            .filter(
                member -> query.upload.stream().anyMatch(dataId -> dataId.group().contains(member)))
            .toList();
    uploaded.forEach(member -> related.putEdge(uploaded.get(0), member));
    if (members.size() > 1
        && Graphs.reachableNodes(related, members.get(0)).size() < members.size()) {
      ambiguous |= members.size() > 2;
      joined.addAll(members);
      automaticJoins.add(
          members.stream().map(member -> new RandomQuery.Operand(member, field, type)).toList());
    }
  }

  private void loop(
      List<DimensionElement> left,
      Map<DimensionElement, DimensionRecord> row,
      Map<String, Object> keys,
      Map<List<Object>, List<Object>> answer) {
    if (left.isEmpty()) {
      if (matches(row, keys)) {
        answer.put(shown(keys), query.order.stream().map(key -> key.operand().in(row)).toList());
      }
      return;
    }
    DimensionElement element = left.get(0);
    for (DimensionRecord record : survey.records.computeIfAbsent(element, NaiveEvaluator::pixels)) {
      Map<String, Object> more = new HashMap<>(keys);
      // A record's first fields are the keys of its dimensions.
      if (IntStream.range(0, element.dimensions().size())
          .allMatch(
              i ->
                  more.computeIfAbsent(element.dimensions().get(i).name(), name -> record.get(i))
                      .equals(record.get(i)))) {
        row.put(element, record);
        loop(left.subList(1, left.size()), row, more, answer);
      }
    }
  }

  private List<Object> shown(Map<String, Object> keys) {
    return query.shown().stream().map(key -> keys.get(key.name())).toList();
  }

  private boolean matches(Map<DimensionElement, DimensionRecord> row, Map<String, Object> keys) {
    return Boolean.TRUE.equals(query.condition.outcome().apply(row))
        && automaticJoins.stream()
            .allMatch(pair -> overlap(pair.get(0).in(row), pair.get(1).in(row)))
        && (query.upload.isEmpty()
            || query.upload.stream()
                .anyMatch(dataId -> keys.entrySet().containsAll(dataId.values().entrySet())));
  }

  private static List<DimensionRecord> pixels(DimensionElement level) {
    Pixelization pixels = Pixelization.of((SkyPixDimension) level);
    return LongStream.range(pixels.ids().lowerEndpoint(), pixels.ids().upperEndpoint())
        .mapToObj(id -> level.recordType().ofValues(id, pixels.region(id)))
        .toList();
  }
}
