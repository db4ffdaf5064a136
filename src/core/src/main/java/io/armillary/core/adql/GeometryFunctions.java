package io.armillary.core.adql;

import io.armillary.core.algebra.Calls;
import io.armillary.core.algebra.Routine;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.Scalar.Fixed;
import io.armillary.core.algebra.ScalarType;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Types the functions that make and relate shapes. */
final class GeometryFunctions {
  /** FK5 at J2000 is within 0.03 arcseconds of ICRS. */
  private static final Pattern OUR_FRAME =
      Pattern.compile("(?is)\\s*((ICRS|J2000|FK5|UNKNOWN(FRAME)?)(\\s.*)?)?");

  private GeometryFunctions() {}

  /** Makes a shape from an optional frame, then numbers or points. */
  static Scalar figure(String name, List<Scalar> arguments) {
    List<Scalar> numbers = numbers(name, withoutFrame(name, arguments));
    int count = numbers.size();
    String form =
        switch (name) {
          case "POINT" -> count == 2 ? null : "POINT(ra, dec)";
          case "CIRCLE" -> count == 3 ? null : "CIRCLE(ra, dec, radius)";
          case "BOX" -> count == 4 ? null : "BOX(ra, dec, width, height)";
          default ->
              count >= 6 && count % 2 == 0
                  ? null
                  : "POLYGON(ra, dec, ...) with three corners or more";
        };
    if (form != null) {
      throw new IllegalArgumentException(
          name + " does not take " + count + " numbers; write " + form);
    }
    if (name.equals("BOX")) {
      return Calls.of(Routine.BOX, ScalarType.POLYGON, numbers);
    }
    Scalar figure = Calls.of(Routine.FIGURE, ScalarType.valueOf(name), numbers);
    // This refuses constants that make no shape, even if the figure is only shown.
    Calls.convert(figure, ScalarType.REGION);
    return figure;
  }

  private static List<Scalar> withoutFrame(String name, List<Scalar> arguments) {
    Scalar first = arguments.get(0);
    boolean isFrame =
        (first.type() == ScalarType.STRING && first instanceof Fixed)
            || (first.type() == ScalarType.NULL
                && numbers(name, arguments).size() % 2 == (name.equals("CIRCLE") ? 0 : 1));
    if (isFrame
        && !(first instanceof Fixed frame
            && OUR_FRAME.matcher(Objects.toString(frame.value(), "")).matches())) {
      throw new IllegalArgumentException(
          "the frame of " + name + " is 'ICRS', or is left out; convert other coordinates first");
    }
    return isFrame ? arguments.subList(1, arguments.size()) : arguments;
  }

  private static List<Scalar> numbers(String name, List<Scalar> arguments) {
    return arguments.stream()
        .flatMap(
            argument ->
                argument.type() == ScalarType.POINT
                    ? Calls.coordinates(argument, 2).stream()
                    : Stream.of(Operators.asDouble(name, argument)))
        .toList();
  }

  static Scalar distance(String name, List<Scalar> arguments) {
    List<Scalar> numbers =
        arguments.stream()
                .anyMatch(
                    argument -> argument.type().isGeometry() && argument.type() != ScalarType.POINT)
            ? List.of()
            : numbers(name, arguments);
    if (numbers.size() != 4) {
      throw new IllegalArgumentException(
          name + " takes two points, or their four coordinates, such as s_ra and s_dec");
    }
    return Calls.of(Routine.DISTANCE, ScalarType.DOUBLE, numbers);
  }

  /**
   * Returns CONTAINS or INTERSECTS, as 1 or 0. A point in a circle is a distance, which SQL can
   * test too.
   */
  static Scalar relation(String name, List<Scalar> arguments) {
    boolean swapped = name.equals("INTERSECTS") && arguments.get(1).type() == ScalarType.POINT;
    Scalar first = arguments.get(swapped ? 1 : 0);
    Scalar second = arguments.get(swapped ? 0 : 1);
    Scalar test;
    if (first.type() == ScalarType.POINT && second.type() == ScalarType.CIRCLE) {
      List<Scalar> circle = Calls.coordinates(second, 3);
      test =
          Calls.test(
              Routine.LE,
              distance(name, List.of(first, circle.get(0), circle.get(1))),
              circle.get(2));
    } else {
      test =
          Calls.test(
              name.equals("INTERSECTS") || first.type() == ScalarType.POINT
                  ? Routine.OVERLAPS
                  : Routine.WITHIN,
              Operators.as(ScalarType.REGION, name, first),
              Operators.as(ScalarType.REGION, name, second));
    }
    return Calls.convert(test, ScalarType.INTEGER);
  }

  static Scalar frame(String name, List<Scalar> arguments) {
    Operators.as(ScalarType.REGION, name, arguments.get(0));
    return Operators.choice(
        List.of(Calls.test(Routine.IS_NULL, arguments.get(0))),
        List.of(new Fixed(null, ScalarType.STRING), new Fixed("ICRS", ScalarType.STRING)));
  }
}
