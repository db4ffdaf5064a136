package io.armillary.store.engine;

import static java.util.stream.Collectors.joining;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.api.query.Query;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.region.MocNotation;
import io.armillary.core.region.StcS;
import io.armillary.core.sky.MocShape;
import io.armillary.core.sky.Pixelization;
import io.armillary.core.sky.Shape;
import io.armillary.store.table.ElementTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.Function;

/**
 * A seeded query, both as text for the engine and as plain Java for the {@link NaiveEvaluator}. The
 * two share no parser, binder or operator.
 */
final class RandomQuery {
  /** A field of an element, or the key of a dimension if the field is null. */
  record Operand(DimensionElement element, String field, FieldType type) {
    Object in(Map<DimensionElement, DimensionRecord> row) {
      return field == null
          ? row.get(element).dataId().get(element.name())
          : row.get(element).get(field);
    }

    @Override
    public String toString() {
      return field == null ? element.name() : element + "." + field;
    }
  }

  /** A condition, whose outcome is true, false or null. */
  record Condition(
      String text, Function<Map<DimensionElement, DimensionRecord>, Boolean> outcome) {}

  record SortKey(Operand operand, boolean descending) {}

  private static final List<Map.Entry<String, String>> LIKE_AS_REGEX =
      List.of(
          Map.entry("_", "."),
          Map.entry("\\_", "_"),
          Map.entry("b%", "b.*"),
          Map.entry("%é", ".*é"),
          Map.entry("__%", "...*"),
          Map.entry("*", "\\*"));

  final DimensionGroup asked;
  final Condition condition;

  /** The elements that the query names, each of which must have a record in a row. */
  final Set<DimensionElement> named = new TreeSet<>();

  /** The pairs of regions and of timespans that the condition itself overlaps. */
  final List<List<Operand>> overlaps = new ArrayList<>();

  final List<SortKey> order = new ArrayList<>();
  final List<DataCoordinate> upload = new ArrayList<>();
  final long limit;

  private final RandomSurvey survey;
  private final Random random;
  private final List<DimensionElement> elements;
  private final Map<String, Object> binds = new HashMap<>();
  private final DimensionElement recordsOf;

  /** A query that is on the sky asks for spatial elements if it can, and tests a region. */
  RandomQuery(RandomSurvey survey, DimensionUniverse universe, boolean onSky) {
    this.survey = survey;
    this.random = survey.random;
    List<DimensionElement> all = new ArrayList<>(universe.elements());
    if (onSky && all.stream().anyMatch(element -> element.spatial().isPresent())) {
      all.removeIf(element -> element.spatial().isEmpty());
    }
    recordsOf = random.nextInt(4) == 0 ? survey.pick(all) : null;
    if (!onSky) {
      all.add(universe.element("htm1"));
    }
    asked =
        recordsOf != null
            ? recordsOf.minimalGroup()
            : groupOf(some(all, random.nextInt(1, onSky ? 3 : 4)));
    elements = asked.union(groupOf(some(all, random.nextInt(2)))).elements();
    if (recordsOf != null) {
      named.add(recordsOf);
    }
    Condition where = random.nextInt(4) == 0 ? new Condition("true", row -> true) : condition(2);
    if (onSky && random.nextInt(3) > 0) {
      where = junction(where, overlap(FieldType.REGION), false);
    }
    if (random.nextInt(3) == 0) {
      makeUpload();
    }
    if (onSky && random.nextBoolean()) {
      // The order of a key, which a search of the cache can follow.
      for (Dimension key : ElementTable.indexOrder(asked.required())) {
        if (!(key instanceof GovernorDimension) && random.nextInt(4) > 0) {
          order.add(
              new SortKey(
                  use(new Operand(key, null, key.primaryKey().type())), random.nextBoolean()));
        }
      }
    }
    for (Operand operand :
        some(
            operands(asked.elements(), FieldType.INT, FieldType.FLOAT, FieldType.STRING),
            random.nextInt(3))) {
      order.add(new SortKey(use(operand), random.nextBoolean()));
    }
    limit = random.nextInt(3) == 0 ? random.nextInt(6) : Long.MAX_VALUE;
    // Naming each governor meets the rule that a key needs one, and removes no row.
    condition =
        new Condition(
            named.stream()
                .flatMap(element -> element.governor().stream())
                .distinct()
                .map(governor -> " AND " + governor + " != ''")
                .collect(joining("", "(" + where.text() + ")", "")),
            where.outcome());
  }

  /** Returns the dimensions whose keys a row of the answer has. */
  List<Dimension> shown() {
    return recordsOf != null ? recordsOf.dimensions() : asked.keyOrder();
  }

  Query query() {
    Query query =
        (recordsOf != null ? Query.forRecords(recordsOf.name()) : Query.forDataIds(asked.names()))
            .where(condition.text())
            .orderBy(
                order.stream()
                    .map(key -> (key.descending() ? "-" : "") + key.operand())
                    .toArray(String[]::new));
    for (Map.Entry<String, Object> bind : binds.entrySet()) {
      query = query.bind(bind.getKey(), bind.getValue());
    }
    query = upload.isEmpty() ? query : query.within(upload);
    return limit == Long.MAX_VALUE ? query : query.limit(limit);
  }

  @Override
  public String toString() {
    return (recordsOf != null ? recordsOf : asked)
        + " where "
        + condition.text()
        + " "
        + binds
        + " within "
        + upload
        + " by "
        + order
        + " limit "
        + limit;
  }

  private void makeUpload() {
    List<DimensionElement> stored =
        elements.stream()
            .filter(
                element ->
                    element instanceof Dimension
                        && !survey.records.getOrDefault(element, List.of()).isEmpty())
            .toList();
    List<DimensionElement> dimensions = some(stored, 2);
    for (int i = 0; !dimensions.isEmpty() && i < 6; i++) {
      Map<String, Object> keys = new HashMap<>();
      for (Dimension key : groupOf(dimensions).required()) {
        keys.put(key.name(), survey.pick(survey.records.get(key)).dataId().get(key.name()));
      }
      upload.add(DataCoordinate.of(groupOf(dimensions), keys));
    }
  }

  private Condition condition(int depth) {
    int kind = random.nextInt(depth == 0 ? 5 : 9);
    if (kind < 5) {
      return kind < 2 ? comparison() : overlap(kind < 4 ? FieldType.REGION : FieldType.TIMESPAN);
    }
    Condition a = condition(depth - 1);
    if (kind == 5) {
      return new Condition(
          "NOT (" + a.text() + ")", a.outcome().andThen(value -> value == null ? null : !value));
    }
    return junction(a, condition(depth - 1), kind > 6);
  }

  /** Returns an OR if true is decisive, and else an AND. */
  private static Condition junction(Condition a, Condition b, Boolean decisive) {

    return new Condition(
        "(" + a.text() + (decisive ? ") OR (" : ") AND (") + b.text() + ")",
        row -> {
          List<Boolean> both = Arrays.asList(a.outcome().apply(row), b.outcome().apply(row));
          return both.contains(decisive)
              ? decisive
              : both.contains(null) ? null : (Boolean) !decisive;
        });
  }

  private Condition comparison() {
    List<Operand> texts = operands(elements, FieldType.STRING);
    if (!texts.isEmpty() && random.nextInt(8) == 0) {
      return like(use(survey.pick(texts)));
    }
    Operand left =
        use(survey.pick(operands(elements, FieldType.INT, FieldType.FLOAT, FieldType.STRING)));
    Object value =
        left.element() instanceof SkyPixDimension
            ? (Object) random.nextLong(32, 64)
            : survey.value(left.type());
    switch (random.nextInt(7)) {
      case 0:
        return new Condition(
            left + survey.pick(List.of(" != NULL", " IS NOT NULL")), row -> left.in(row) != null);
      case 1:
        List<Object> values = List.of(value, survey.value(left.type()), survey.value(left.type()));
        return test(
            left + " IN (" + bind(values) + ")",
            left,
            row -> values,
            (member, list) -> values.contains(member));
      case 2:
        Operand right = use(survey.pick(operands(elements, left.type())));
        return test(
            left + " >= " + right, left, right::in, (a, b) -> NaiveEvaluator.compare(a, b) >= 0);
      case 3:
        return test(left + " = " + bind(value), left, row -> value, Object::equals);
      case 4:
        return new Condition(left + " IS NULL", row -> left.in(row) == null);
      case 5:
        Object high = survey.value(left.type());
        boolean inside = random.nextBoolean();
        return test(
            left + (inside ? "" : " NOT") + " BETWEEN " + bind(value) + " AND " + bind(high),
            left,
            row -> value,
            (a, low) ->
                inside
                    == (NaiveEvaluator.compare(a, low) >= 0
                        && NaiveEvaluator.compare(a, high) <= 0));

      default:
        return test(
            left + " < " + bind(value),
            left,
            row -> value,
            (a, b) -> NaiveEvaluator.compare(a, b) < 0);
    }
  }

  private Condition like(Operand left) {
    Map.Entry<String, String> pattern = survey.pick(LIKE_AS_REGEX);
    boolean matches = random.nextBoolean();
    return test(
        left + (matches ? "" : " NOT") + " LIKE " + bind(pattern.getKey()),
        left,
        row -> pattern.getValue(),
        (text, regex) -> matches == ((String) text).matches((String) regex));
  }

  /** Returns a MOC of a few cells of several orders, or a concave outline, where the survey is. */
  private String regionText() {
    if (random.nextInt(3) == 0) {
      return "POLYGON ICRS 0 6 -7 -5 "
          + random.nextDouble(-1, 1)
          + " "
          + random.nextDouble(-4, 4)
          + " 7 -5";
    }
    return random
        .ints(random.nextInt(1, 6), 3, 8)
        .mapToObj(
            order ->
                order
                    + "/"
                    + Pixelization.healpix(order)
                        .pixel(SkyPoint.of(random.nextDouble(-12, 12), random.nextDouble(-12, 12))))
        .collect(joining(" "));
  }

  private Condition overlap(FieldType type) {
    List<Operand> sides = some(operands(elements, type), random.nextInt(3) == 0 ? 2 : 1);
    if (sides.isEmpty()) {
      return comparison();
    }
    Operand left = use(sides.get(0));
    if (sides.size() == 2) {
      overlaps.add(sides);
      return test(
          left + " OVERLAPS " + use(sides.get(1)), left, sides.get(1)::in, NaiveEvaluator::overlap);
    }
    if (type == FieldType.REGION && random.nextInt(3) == 0) {
      String text = regionText();
      Shape shape =
          MocNotation.isMoc(text)
              ? new MocShape(MocNotation.parse(text))
              : Shape.of(StcS.parse(text));
      return test(left + " OVERLAPS " + bind(text), left, row -> shape, NaiveEvaluator::overlap);
    }
    Object fixed = survey.value(type);
    return test(left + " OVERLAPS " + bind(fixed), left, row -> fixed, NaiveEvaluator::overlap);
  }

  private static Condition test(
      String text,
      Operand left,
      Function<Map<DimensionElement, DimensionRecord>, Object> right,
      BiPredicate<Object, Object> holds) {
    return new Condition(
        text,
        row ->
            left.in(row) == null || right.apply(row) == null
                ? null
                : holds.test(left.in(row), right.apply(row)));
  }

  private String bind(Object value) {
    String name = "v" + binds.size();
    binds.put(name, value);
    return ":" + name;
  }

  private Operand use(Operand operand) {
    named.add(operand.element());
    return operand;
  }

  private static List<Operand> operands(List<DimensionElement> owners, FieldType... types) {
    List<Operand> all = new ArrayList<>();
    for (DimensionElement owner : owners) {
      if (owner instanceof Dimension dimension) {
        all.add(new Operand(owner, null, dimension.primaryKey().type()));
      }
      owner.recordType().fields().stream()
          .skip(owner.dimensions().size())
          .forEach(field -> all.add(new Operand(owner, field.name(), field.type())));
    }
    return all.stream().filter(operand -> List.of(types).contains(operand.type())).toList();
  }

  private DimensionGroup groupOf(List<DimensionElement> members) {
    return members.stream()
        .map(DimensionElement::minimalGroup)
        .reduce(
            survey.records.keySet().iterator().next().universe().group(), DimensionGroup::union);
  }

  private <T> List<T> some(List<T> choices, int count) {
    List<T> shuffled = new ArrayList<>(choices);
    Collections.shuffle(shuffled, random);
    return shuffled.subList(0, Math.min(count, shuffled.size()));
  }
}
