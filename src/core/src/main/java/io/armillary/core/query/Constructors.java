package io.armillary.core.query;

import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.api.value.Timespan;
import io.armillary.core.expression.Moment;
import io.armillary.core.expression.Operator;
import java.util.List;
import java.util.stream.IntStream;

/** The functions that make a region or a timespan from constants. */
final class Constructors {
  private Constructors() {}

  static Object build(Operator function, List<Term> operands) {
    if (function == Operator.SPAN) {
      long begin = bound(operands.get(0), Timespan.NO_BEGIN);
      long end = bound(operands.get(1), Timespan.NO_END);
      // As in the Butler, a pair of equal times is that instant, not nothing.
      return new Timespan(begin, begin == end ? end + 1 : end);
    }

    double[] v = operands.stream().mapToDouble(operand -> number(function, operand)).toArray();
    if (function == Operator.POINT && v.length == 2) {
      return Region.circle(SkyPoint.of(v[0], v[1]), 0);
    }
    if (function == Operator.CIRCLE && v.length == 3) {
      return Region.circle(SkyPoint.of(v[0], v[1]), v[2]);
    }
    if (function == Operator.BOX && v.length == 4) {
      return box(v[0], v[1], v[2], v[3]);
    }
    if (function == Operator.POLYGON && v.length % 2 == 0) {
      return Region.polygon(
          IntStream.range(0, v.length / 2)
              .mapToObj(i -> SkyPoint.of(v[2 * i], v[2 * i + 1]))
              .toList());
    }
    throw new IllegalArgumentException(
        function
            + " does not take "
            + v.length
            + " numbers; write POINT(ra, dec), CIRCLE(ra, dec, radius), BOX(ra, dec, width, height) or POLYGON(ra, dec, ...)");
  }

  private static Region box(double ra, double dec, double width, double height) {
    SkyPoint.of(ra, dec);
    if (!(width >= 0 && height >= 0)) {
      throw new IllegalArgumentException("a box's width and height are 0 or more");
    }
    return Region.box(
        width >= 360 ? 0 : ra - width / 2,
        width >= 360 ? 360 : ra + width / 2,
        Math.max(-90, dec - height / 2),
        Math.min(90, dec + height / 2));
  }

  static double number(Operator function, Term operand) {
    if (operand instanceof Term.Constant constant && constant.value() instanceof Number number) {
      return number.doubleValue();
    }
    throw new IllegalArgumentException(
        function + " takes fixed numbers of degrees, not " + operand);
  }

  private static long bound(Term operand, long ifNull) {
    if (operand instanceof Term.Constant constant && constant.value() instanceof Moment moment) {
      return moment.tai();
    }
    if (operand.type() == TermType.NULL) {
      return ifNull;
    }
    throw new IllegalArgumentException(
        "a pair is a timespan of two fixed times or NULL, not " + operand);
  }
}
