package io.armillary.core.adql;

import io.armillary.api.dimension.Words;
import io.armillary.core.algebra.Calls;
import io.armillary.core.algebra.Routine;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.Scalar.Fixed;
import io.armillary.core.algebra.ScalarType;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Types ADQL's functions of a row. What does not fit is an {@link IllegalArgumentException}. */
final class AdqlFunctions {
  /** A function, with the fewest and the most arguments that it takes. */
  private record Signature(int fewest, int most, BiFunction<String, List<Scalar>, Scalar> call) {}

  private static final int MANY = Integer.MAX_VALUE;
  private static final Map<String, Signature> FUNCTIONS = new TreeMap<>();

  static {
    for (String name :
        List.of(
            "DEGREES", "RADIANS", "EXP", "LOG", "LOG10", "SQRT", "SIN", "COS", "TAN", "ASIN",
            "ACOS", "ATAN")) {
      define(name, 1, 1, AdqlFunctions::ofDoubles);
    }
    define("ATAN2", 2, 2, AdqlFunctions::ofDoubles);
    define("POWER", 2, 2, AdqlFunctions::ofDoubles);
    define(
        "COT",
        1,
        1,
        (name, x) ->
            Calls.number(
                Routine.DIVIDE,
                Fixed.of(1.0),
                Calls.number(Routine.TAN, Operators.asDouble(name, x.get(0)))));
    define("PI", 0, 0, (name, x) -> Fixed.of(Math.PI));
    // ADQL does not say what a seed does.
    define("RAND", 0, 1, (name, x) -> Calls.number(Routine.RAND));
    define("ABS", 1, 1, (name, x) -> Operators.arithmetic(Routine.ABS, name, x));
    define("MOD", 2, 2, (name, x) -> Operators.arithmetic(Routine.MOD, name, x));
    for (String name : List.of("CEILING", "FLOOR")) {
      define(
          name,
          1,
          1,
          (own, x) -> x.get(0).type() == ScalarType.INTEGER ? x.get(0) : ofDoubles(own, x));
    }
    define("ROUND", 1, 2, AdqlFunctions::rounded);
    define("TRUNCATE", 1, 2, AdqlFunctions::rounded);
    for (String name : List.of("LOWER", "UPPER", "URL_ENCODE")) {
      define(
          name,
          1,
          1,
          (own, x) ->
              Calls.of(
                  Routine.valueOf(own),
                  ScalarType.STRING,
                  Operators.as(ScalarType.STRING, own, x.get(0))));
    }
    define(
        "NULLIF",
        2,
        2,
        (name, x) ->
            Operators.choice(
                List.of(Operators.compare(Routine.EQ, x.get(0), x.get(1))),
                List.of(new Fixed(null, ScalarType.NULL), x.get(0))));
    define("COALESCE", 1, MANY, (name, x) -> Operators.coalesce(x));
    for (String name : List.of("POINT", "CIRCLE", "BOX", "POLYGON")) {
      define(name, 1, MANY, GeometryFunctions::figure);
    }
    define(
        "REGION",
        1,
        1,
        (name, x) ->
            Calls.convert(Operators.as(ScalarType.STRING, name, x.get(0)), ScalarType.REGION));
    define("CONTAINS", 2, 2, GeometryFunctions::relation);
    define("INTERSECTS", 2, 2, GeometryFunctions::relation);
    define("DISTANCE", 2, 4, GeometryFunctions::distance);
    define("AREA", 1, 1, (name, x) -> Calls.number(Routine.AREA, region(name, x)));
    define("DIAMETER", 1, 1, (name, x) -> Calls.number(Routine.DIAMETER, region(name, x)));
    define(
        "CENTROID",
        1,
        1,
        (name, x) -> Calls.of(Routine.CENTROID, ScalarType.POINT, region(name, x)));
    define(
        "COORD1",
        1,
        1,
        (name, x) -> Calls.coordinate(Operators.as(ScalarType.POINT, name, x.get(0)), 0));
    define(
        "COORD2",
        1,
        1,
        (name, x) -> Calls.coordinate(Operators.as(ScalarType.POINT, name, x.get(0)), 1));
    define("COORDSYS", 1, 1, GeometryFunctions::frame);
  }

  private AdqlFunctions() {}

  /** Returns the call of a function, whose name is in capitals. */
  static Scalar call(String name, List<Scalar> arguments) {
    Signature function = FUNCTIONS.get(name);
    if (function == null) {
      List<String> known =
          Stream.concat(FUNCTIONS.keySet().stream(), Aggregates.ALL.stream().map(Routine::name))
              .toList();
      throw new IllegalArgumentException(
          "there is no function " + Words.show(name) + "." + Words.suggest(name, known));
    }
    if (arguments.size() < function.fewest() || arguments.size() > function.most()) {
      String most =
          function.most() == MANY
              ? " or more"
              : function.most() > function.fewest() ? " to " + function.most() : "";
      throw new IllegalArgumentException(
          name
              + " takes "
              + function.fewest()
              + most
              + (function.most() == 1 ? " argument" : " arguments")
              + ", not "
              + arguments.size());
    }
    return function.call().apply(name, arguments);
  }

  /** Returns the unit of a function's result, if that is always the same. */
  static @Nullable String unit(String name) {
    return switch (name) {
      case "DISTANCE", "DIAMETER", "COORD1", "COORD2", "DEGREES" -> "deg";
      case "RADIANS", "ASIN", "ACOS", "ATAN", "ATAN2" -> "rad";
      case "AREA" -> "deg**2";
      default -> null;
    };
  }

  private static void define(
      String name, int fewest, int most, BiFunction<String, List<Scalar>, Scalar> call) {
    FUNCTIONS.put(name, new Signature(fewest, most, call));
  }

  private static Scalar ofDoubles(String name, List<Scalar> arguments) {
    return Calls.of(
        Routine.valueOf(name),
        ScalarType.DOUBLE,
        arguments.stream().map(argument -> Operators.asDouble(name, argument)).toList());
  }

  private static Scalar rounded(String name, List<Scalar> arguments) {
    Scalar number =
        arguments.get(0).type() == ScalarType.INTEGER
            ? arguments.get(0)
            : Operators.asDouble(name, arguments.get(0));
    Scalar decimals =
        arguments.size() == 1
            ? Fixed.of(0)
            : Operators.as(ScalarType.INTEGER, name, arguments.get(1));
    return Calls.of(Routine.valueOf(name), number.type(), number, decimals);
  }

  private static Scalar region(String name, List<Scalar> arguments) {
    return Operators.as(ScalarType.REGION, name, arguments.get(0));
  }
}
