package io.armillary.store.adql;

import com.google.common.base.Ascii;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.core.algebra.Calls;
import io.armillary.core.algebra.Computations;
import io.armillary.core.algebra.Conversions;
import io.armillary.core.algebra.Routine;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.Scalar.Cell;
import io.armillary.core.algebra.Scalar.Fixed;
import io.armillary.core.algebra.ScalarType;
import io.armillary.store.sql.Sql;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a scalar as SQL, with the result that {@link Computations} gives. */
final class ScalarSql {
  private static final Pattern OPERAND = Pattern.compile("#(\\d)");

  private final AdqlRun run;

  ScalarSql(AdqlRun run) {
    this.run = run;
  }

  /**
   * Returns the condition that keeps a join's rows, with what lets it search the index of a
   * timespan.
   */
  Sql all(List<Scalar> conditions) {
    List<Sql> all = new ArrayList<>(each(conditions));
    for (Scalar condition : conditions) {
      if (condition instanceof Scalar.Invocation call && call.routine().isComparison()) {
        addTimeSearch(call.routine(), call.operands().get(0), call.operands().get(1), all);
        addTimeSearch(
            call.routine().mirrored(), call.operands().get(1), call.operands().get(0), all);
      }
    }
    return Sql.all(all);
  }

  /**
   * A timespan that has an instant after another table's MJD overlaps all time from then, and so
   * on.
   */
  private void addTimeSearch(Routine comparison, Scalar instant, Scalar mjd, List<Sql> conditions) {
    if (comparison == Routine.NE
        || EngineTerms.INSTANTS.stream().noneMatch(instant::is)
        || mjd.cells().isEmpty()
        || mjd.has(part -> part.is(Routine.RAND) || part instanceof Scalar.Subquery)) {
      return;
    }
    // An MJD whose nanoseconds would not fit gives null, which is no bound.
    Sql time =
        filled(
            "CASE WHEN #0 BETWEEN -60000 AND 140000 THEN ((#0 - "
                + Conversions.MJD_OF_1970
                + "::float8) * "
                + Conversions.NANOSECONDS_PER_DAY
                + "::float8)::int8 END",
            List.of(mjd));
    Sql slack = Sql.number((long) (EngineTerms.SLACK_DAYS * Conversions.NANOSECONDS_PER_DAY));
    conditions.add(
        Sql.of(
            "{} && int8range({}, {})",
            of(instant.operands().get(0)),
            comparison == Routine.LT || comparison == Routine.LE
                ? Sql.of("NULL")
                : Sql.of("{} - {}", time, slack),
            comparison == Routine.GT || comparison == Routine.GE
                ? Sql.of("NULL")
                : Sql.of("{} + {}", time, slack)));
  }

  Sql of(Scalar scalar) {
    if (scalar instanceof Fixed literal) {
      return SqlValues.value(scalar.type(), literal.value());
    }
    if (scalar instanceof Scalar.Subquery subquery) {
      Sql query = new QuerySql(run).of(subquery.query());
      return switch (subquery.use()) {
        case EXISTS -> Sql.of("EXISTS ({})", query);
        case IN -> Sql.of("({} IN ({}))", of(subquery.operands().get(0)), query);
        case VALUE -> Sql.of("({})", query);
      };
    }
    return scalar instanceof Scalar.Invocation call && !call.routine().needsJava()
        ? call(call)
        : fromInput(scalar);
  }

  private List<Sql> each(List<Scalar> scalars) {
    return scalars.stream().map(this::of).toList();
  }

  private Sql fromInput(Scalar scalar) {
    Optional<JoinInput> input = scalar.hasSubquery() ? Optional.empty() : run.inputOf(scalar);
    if (input.isPresent()) {
      Sql column = input.get().column(scalar);
      // Java computes it before an outer join adds rows of nulls, for which COALESCE may have a
      // value.
      Object ofNulls = Computations.ofNulls(scalar);
      return ofNulls == null
          ? column
          : Sql.of(
              "(CASE WHEN {} THEN {} ELSE {} END)",
              input.get().column(new Fixed(true, ScalarType.BOOLEAN)),
              column,
              SqlValues.value(scalar.type(), ofNulls));
    }
    List<JoinInput> sides =
        scalar.operands().stream().flatMap(operand -> run.inputOf(operand).stream()).toList();
    if (SkyTest.of(scalar).isEmpty() || sides.size() < 2) {
      throw new InvalidQueryException(
          "Cannot answer the query: here a shape must be made from the columns of one table. Make it in a subquery with DISTINCT, or test a DISTANCE.");
    }
    return pairs(scalar, sides.get(0), sides.get(1));
  }

  /**
   * Lists the pairs of regions for which a test holds. It is slow, but serves under OR and NOT too.
   */
  private Sql pairs(Scalar test, JoinInput first, JoinInput second) {
    Cell a = RowsInput.distinctRegions(run, first, test.operands().get(0));
    Cell b = RowsInput.distinctRegions(run, second, test.operands().get(1));
    JoinInput pairs =
        new SkyPairInput(
            run, run.inputOf(a).orElseThrow(), run.inputOf(b).orElseThrow(), new SkyTest(a, b));
    pairs.restrict(Calls.test(((Scalar.Invocation) test).routine(), a, b));
    Sql both = Sql.list(each(test.operands()));
    return Sql.of(
        "(CASE WHEN ({}) IS NOT NULL THEN ({}) IN (SELECT * FROM {}) END)",
        both,
        both,
        SqlValues.table(
            List.of(a.type(), b.type()),
            run.held().collect(sink -> pairs.stream(List.of(a, b), sink))));
  }

  private Sql call(Scalar.Invocation call) {
    List<Scalar> operands = call.operands();
    return switch (call.routine()) {
      case AND -> Sql.all(each(operands));
      case OR -> Sql.any(each(operands));
      case IN ->
          Sql.of(
              "({} = ANY ({}))",
              of(operands.get(0)),
              SqlValues.array(
                  operands.get(0).type(),
                  operands.stream()
                      .skip(1)
                      .<@Nullable Object>map(item -> ((Fixed) item).value())
                      .toList()));

      case CASE ->
          Sql.of(
              "(CASE" + " WHEN {} THEN {}".repeat(operands.size() / 2) + " ELSE {} END)",
              each(operands).toArray(Sql[]::new));
      case COALESCE -> Sql.of("coalesce({})", Sql.list(each(operands)));
      case FIGURE ->
          Sql.of(
              "(float8send({})" + " || float8send({})".repeat(operands.size() - 1) + ")",
              each(operands).toArray(Sql[]::new));
      case DISTINCT -> Sql.of("DISTINCT {}", of(operands.get(0)));
      default -> filled(template(call), operands);
    };
  }

  /** Returns the SQL of a call, in which #0 is the first operand. */
  private static String template(Scalar.Invocation call) {
    boolean integer = call.type() == ScalarType.INTEGER;
    ScalarType given = call.operands().isEmpty() ? ScalarType.NULL : call.operands().get(0).type();
    String name = Ascii.toLowerCase(call.routine().name());
    return switch (call.routine()) {
      case NOT -> "NOT #0";
      case LIKE -> "#0 LIKE #1 ESCAPE ''";
      case IS_NULL -> "#0 IS NULL";
      case EQ -> "#0 = #1";
      case NE -> "#0 <> #1";
      case LT -> "#0 < #1";
      case LE -> "#0 <= #1";
      case GT -> "#0 > #1";
      case GE -> "#0 >= #1";
      case ADD -> "#0 + #1";
      case SUBTRACT -> "#0 - #1";
      case MULTIPLY -> integer ? "#0 * #1" : zeroIfTiny("ln(abs(#0)) + ln(abs(#1))", "#0 * #1");
      case DIVIDE ->
          integer
              ? "#0 / nullif(#1, 0)"
              : zeroIfTiny("ln(abs(#0)) - ln(abs(#1))", "#0 / nullif(#1, 0)");
      case NEGATE -> "- #0";
      // Through text, since a plain cast to a decimal keeps only 15 digits.
      case MOD ->
          integer
              ? "#0 % nullif(#1, 0)"
              : "(#0::text::numeric % nullif(#1, 0)::text::numeric)::float8";
      case ROUND, TRUNCATE ->
          (call.is(Routine.ROUND) ? "round" : "trunc")
              + "(#0::text::numeric, CASE WHEN #1 < -400 THEN -400 WHEN #1 > 400 THEN 400 ELSE #1 END::int4)::"
              + (integer ? "int8" : "float8");
      case ABS, CEILING, FLOOR, DEGREES, RADIANS, ATAN, LOWER, UPPER, MIN, MAX -> name + "(#0)";
      case EXP -> "CASE WHEN #0 < -745 THEN 0 ELSE exp(#0) END";
      case LOG -> "CASE WHEN #0 > 0 THEN ln(#0) END";
      case LOG10 -> "CASE WHEN #0 > 0 THEN log(#0) END";
      case SQRT -> "CASE WHEN #0 >= 0 THEN sqrt(#0) END";
      case SIN, COS, TAN -> "CASE WHEN abs(#0) < 'Infinity' THEN " + name + "(#0) END";
      case ASIN, ACOS -> "CASE WHEN abs(#0) <= 1 THEN " + name + "(#0) END";
      case ATAN2 -> "atan2(#0, #1)";
      case POWER ->
          "CASE WHEN NOT (#0 = 0 AND #1 < 0) AND NOT (#0 < 0 AND #1 <> floor(#1)) THEN "
              + zeroIfTiny("#1 * ln(abs(#0))", "power(#0, #1)")
              + " END";
      case RAND -> "random()";
      // Text could double in each subquery. Past the limit, this asks for a length that PostgreSQL
      // refuses.
      case CONCAT ->
          "repeat(#0 || #1, CASE WHEN length(#0) + length(#1) <= "
              + FieldSpec.MAX_STRING_LENGTH
              + " THEN 1 ELSE "
              + Integer.MAX_VALUE
              + " END)";
      case PREFIX -> "left(#0, #1::int4)";
      case TO_INTEGER ->
          given == ScalarType.STRING
              ? "CASE WHEN #0 ~ '" + Conversions.INTEGER_TEXT + "' THEN #0::int8 END"
              : given == ScalarType.BOOLEAN ? "#0::int4::int8" : "#0::int8";
      case TO_DOUBLE ->
          given == ScalarType.STRING
              ? "CASE WHEN #0 ~ '" + Conversions.NUMBER_TEXT + "' THEN #0::float8 END"
              : "#0::float8";
      case TO_TEXT ->
          (given == ScalarType.HASH ? "encode(#0, 'hex')" : "#0::text") + " COLLATE \"C\"";
      case MJD_BEGIN -> mjd("lower");
      case MJD_END -> mjd("upper");
      case MJD_MIDDLE -> "(" + mjd("lower") + " + " + mjd("upper") + ") / 2";
      case DISTANCE ->
          "CASE WHEN abs(#1) <= 90 AND abs(#3) <= 90 AND abs(#2 - #0) < 'Infinity' THEN degrees(atan2(point(cos(radians(#3)) * sin(radians(#2 - #0)),"
              + " cos(radians(#1)) * sin(radians(#3)) - sin(radians(#1)) * cos(radians(#3)) * cos(radians(#2 - #0))) <-> point(0, 0),"
              + " sin(radians(#1)) * sin(radians(#3)) + cos(radians(#1)) * cos(radians(#3)) * cos(radians(#2 - #0)))) END";
      case COUNT -> call.operands().isEmpty() ? "count(*)" : "count(#0)";
      case SUM, AVG -> name + "(#0)::" + (integer ? "int8" : "float8");
      default -> throw new IllegalStateException(call.routine() + " has no template in SQL.");
    };
  }

  /** PostgreSQL refuses a result that rounds to zero, so the result's logarithm is tested first. */
  private static String zeroIfTiny(String logarithm, String result) {
    return "CASE WHEN (CASE WHEN #0 <> 0 AND #1 <> 0 THEN "
        + logarithm
        + " END) < -744 THEN 0 ELSE "
        + result
        + " END";
  }

  private static String mjd(String bound) {
    return "("
        + bound
        + "(#0)::float8 / "
        + Conversions.NANOSECONDS_PER_DAY
        + "::float8 + "
        + Conversions.MJD_OF_1970
        + "::float8)";
  }

  /**
   * An operand that a template repeats is computed once, or nested calls would double at each
   * level.
   */
  private Sql filled(String template, List<Scalar> operands) {
    List<Sql> given = each(operands);
    List<Integer> uses =
        OPERAND.matcher(template).results().map(use -> Integer.valueOf(use.group(1))).toList();
    String holes = OPERAND.matcher(template).replaceAll("{}");
    boolean repeats =
        IntStream.range(0, given.size())
            .anyMatch(
                i ->
                    Collections.frequency(uses, i) > 1
                        && operands.get(i).depth() + (operands.get(i).hasSubquery() ? 1 : 0) > 0);
    if (!repeats) {
      return Sql.of("(" + holes + ")", uses.stream().map(given::get).toArray(Sql[]::new));
    }
    Sql result =
        Sql.of(holes, uses.stream().map(use -> Sql.name("v", "c" + use)).toArray(Sql[]::new));
    return Sql.of(
        "(SELECT {} FROM (SELECT {} OFFSET 0) {})",
        result,
        Sql.list(given),
        QuerySql.heading("v", given.size()));
  }
}
