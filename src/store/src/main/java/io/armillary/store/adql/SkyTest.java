package io.armillary.store.adql;

import io.armillary.api.relation.Column;
import io.armillary.core.algebra.Calls;
import io.armillary.core.algebra.Routine;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.Scalar.Fixed;
import io.armillary.core.algebra.ScalarType;
import io.armillary.core.algebra.TableUse;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Two regions that overlap wherever some condition holds. */
record SkyTest(Scalar first, Scalar second) {
  private static final Fixed NO_RADIUS = Fixed.of(0.0);

  /** Returns the overlaps that follow from a condition, each in both orders. */
  static List<SkyTest> of(Scalar condition) {
    List<Scalar> operands = condition.operands();
    List<SkyTest> tests = List.of();
    if (condition.is(Routine.OVERLAPS) || condition.is(Routine.WITHIN)) {
      tests = List.of(new SkyTest(operands.get(0), operands.get(1)));
    } else if ((condition.is(Routine.LE) || condition.is(Routine.LT))
        && operands.get(0).is(Routine.DISTANCE)) {
      tests = near(operands.get(0).operands(), operands.get(1));
    } else if ((condition.is(Routine.GE) || condition.is(Routine.GT))
        && operands.get(1).is(Routine.DISTANCE)) {
      tests = near(operands.get(1).operands(), operands.get(0));
    }
    return tests.isEmpty()
            || condition.hasSubquery()
            || condition.has(part -> part.is(Routine.RAND))
        ? List.of()
        : tests.stream()
            .flatMap(
                test ->
                    Stream.of(
                        test, new SkyTest(/* first= */ test.second, /* second= */ test.first)))
            .toList();
  }

  private static List<SkyTest> near(List<Scalar> coordinates, Scalar distance) {
    Scalar radius = Calls.convert(distance, ScalarType.DOUBLE);
    try {
      return List.of(
          new SkyTest(around(coordinates, 0, radius), around(coordinates, 2, NO_RADIUS)),
          new SkyTest(around(coordinates, 2, radius), around(coordinates, 0, NO_RADIUS)));
    } catch (IllegalArgumentException offTheSky) {
      return List.of();
    }
  }

  private static Scalar around(List<Scalar> coordinates, int from, Scalar radius) {
    return Calls.of(
        Routine.SURROUNDINGS,
        ScalarType.REGION,
        coordinates.get(from),
        coordinates.get(from + 1),
        radius);
  }

  /**
   * Returns a stored region that the first overlaps too: the second itself, or one whose centre
   * that is.
   */
  Optional<Column> storedSecond() {
    return stored(second);
  }

  boolean joinsStoredRegions() {
    return stored(first).isPresent()
        && stored(second).isPresent()
        && !stored(first).equals(stored(second));
  }

  static Optional<Column> stored(Scalar region) {
    List<Scalar> point = List.of();
    if (region.is(Routine.SURROUNDINGS) && region.operands().get(2).equals(NO_RADIUS)) {
      point = region.operands();
    } else if (isPoint(region) && region.operands().get(0).is(Routine.FIGURE)) {
      point = region.operands().get(0).operands();
    }
    boolean isCenter =
        !point.isEmpty()
            && point.get(0).is(Routine.CENTER_RA)
            && point.get(1).is(Routine.CENTER_DEC)
            && point.get(0).operands().equals(point.get(1).operands());
    return TableUse.storedColumn(isCenter ? point.get(0).operands().get(0) : region);
  }

  static boolean isPoint(Scalar region) {
    return region.is(Routine.TO_REGION) && region.operands().get(0).type() == ScalarType.POINT;
  }
}
