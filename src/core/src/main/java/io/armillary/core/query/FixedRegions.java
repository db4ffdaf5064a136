package io.armillary.core.query;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.expression.Operator;
import io.armillary.core.notice.Notices;
import io.armillary.core.region.MocCount;
import io.armillary.core.region.MocFile;
import io.armillary.core.region.MocNotation;
import io.armillary.core.region.StcS;
import io.armillary.core.sky.CellRanges;
import io.armillary.core.sky.MocShape;
import io.armillary.core.sky.SimplePolygon;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Makes the fixed regions of one query, and notes where one may not be what was meant. */
final class FixedRegions {

  private static final double USUAL_LEVEL = 0.9;
  private static final Pattern POS_POLYGON =
      Pattern.compile("(?i)POLYGON((?:\\s++[-+.\\d][-+.\\dE]*+)++)");

  private final Notices notices;

  /** What has been made from each text or file, which an expression may name many times. */
  private final Map<Object, Term> made = new HashMap<>();

  private final MocCount mocs = new MocCount();

  FixedRegions(Notices notices) {
    this.notices = notices;
  }

  /** Returns the region of POS, STC-S or a MOC. */
  Term ofText(String text) {
    return made.computeIfAbsent(
        text,
        first ->
            MocNotation.isMoc(text)
                ? moc(MocNotation.parse(text))
                : Term.Constant.of(StcS.isStcS(text) ? StcS.parse(text) : pos(text)));
  }

  Term ofCells(CellRanges cells) {
    return made.computeIfAbsent(cells, first -> moc(cells));
  }

  /** Returns the cells of a file, or the usual credible region if it is a map of probability. */
  Term ofFile(MocFile file) {
    return file.cells()
        .map(this::ofCells)
        .orElseGet(
            () -> {
              Term region = credible(file, USUAL_LEVEL);
              notices.add(
                  "Took the credible region at level 0.9 of the map of probability, "
                      + region
                      + ". For another level, write as in MOC(:name, 0.5).");
              return region;
            });
  }

  Term credible(MocFile file, double level) {
    return made.computeIfAbsent(List.of(file, level), first -> moc(file.credibleRegion(level)));
  }

  /** Returns the value of {@code REGION} or {@code MOC} with one operand. */
  Term ofFunction(Operator function, List<Term> operands) {
    if (operands.size() == 1 && operands.get(0) instanceof Term.Constant constant) {
      if (constant.value() instanceof MocShape) {
        return constant;
      }
      if (constant.value() instanceof String text) {
        return function == Operator.MOC && !MocNotation.isMoc(text)
            ? moc(MocNotation.parse(text))
            : ofText(text);
      }
    }
    throw new IllegalArgumentException(
        function == Operator.REGION
            ? "REGION takes one string of IVOA POS text, STC-S or a MOC"
            : "MOC takes a MOC as a string or a bound file, or a bound map of probability and a credible level");
  }

  /** Returns the value of {@code POLYGON}. */
  Term hull(List<Term> operands) {
    Term hull = Typing.apply(Operator.POLYGON, operands);
    noteHull(
        "POLYGON()",
        operands.stream()
            .mapToDouble(operand -> Constructors.number(Operator.POLYGON, operand))
            .toArray());
    return hull;
  }

  private Region pos(String text) {
    Region region = Region.fromPos(text);
    POS_POLYGON
        .matcher(text)
        .results()
        .forEach(
            polygon ->
                noteHull(
                    "A POLYGON with no frame",
                    Splitter.on(CharMatcher.whitespace())
                        .omitEmptyStrings()
                        .splitToStream(polygon.group(1))
                        .mapToDouble(Double::parseDouble)
                        .toArray()));
    return region;
  }

  private void noteHull(String what, double[] degrees) {
    List<SkyPoint> outline =
        IntStream.range(0, degrees.length / 2)
            .mapToObj(i -> SkyPoint.of(degrees[2 * i], degrees[2 * i + 1]))
            .toList();
    if (!SimplePolygon.isOwnHull(outline)) {
      notices.add(
          what
              + " is the convex hull of its points, but this outline is concave or crosses itself. For the inside of a concave outline, write REGION('POLYGON ICRS ra dec ...').");
    }
  }

  private Term moc(CellRanges cells) {
    mocs.add(cells.size());
    return Term.Constant.of(new MocShape(cells));
  }
}
