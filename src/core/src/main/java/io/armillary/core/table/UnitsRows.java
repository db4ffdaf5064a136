package io.armillary.core.table;

import com.google.common.base.CharMatcher;
import io.armillary.core.table.TextHead.Line;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the rows of units and of types that may lie between a header and its table. */
final class UnitsRows {
  private static final int MOST = 3;
  private static final Pattern TYPE =
      Pattern.compile(
          "(?i)|\\d*[NS]|(string|str|char|text|u?int|integer|long|float|double|real|bool|boolean|object|date|datetime|ra|dec)\\d*");

  private UnitsRows() {}

  /** Gives the columns their units, and returns the number of the last line before the rows. */
  static long read(TextHead head, long headerLine, RowShape shape, List<InputColumn> columns) {
    List<String> sample =
        head.rowsAfter(headerLine).stream()
            .map(row -> shape.cells(row.text()))
            .filter(cells -> shape.fits(cells) && cells.stream().anyMatch(CellText::isNumeric))
            .findFirst()
            .orElse(List.of());
    int[] numeric =
        IntStream.range(0, Math.min(sample.size(), columns.size()))
            .filter(i -> CellText.isNumeric(sample.get(i)))
            .toArray();
    List<Line> below = head.after(headerLine).limit(MOST + 1).toList();
    long last = headerLine;
    for (int i = 0; i < Math.min(MOST, below.size()); i++) {
      Line line = below.get(i);
      if (line.isRule()) {
        continue;
      }
      List<String> cells = placed(shape.cells(line.uncommented()), shape, numeric);
      if (cells.stream().anyMatch(cell -> CellText.isNumeric(cell) && !cell.matches("\\d+[NS]"))) {
        break;
      }
      boolean aboveRule =
          line.number() == headerLine + 1
              && i + 1 < below.size()
              && below.get(i + 1).isRule()
              && !line.isComment();
      List<String> units =
          Arrays.stream(numeric)
              .filter(at -> at < cells.size())
              .mapToObj(cells::get)
              .filter(cell -> AngleUnit.named(cell).isPresent())
              .toList();
      // One short word, such as h, may as well be a value.
      boolean angles = units.size() > 1 || units.stream().anyMatch(unit -> unit.length() > 2);
      if (shape.fits(cells) && (angles || aboveRule) && !areTypes(cells, numeric)) {
        for (int at = 0; at < Math.min(cells.size(), columns.size()); at++) {
          columns.set(
              at, columns.get(at).withUnit(CharMatcher.anyOf("[]() ").trimFrom(cells.get(at))));
        }
      } else if (!areTypes(cells, numeric)) {
        break;
      }
      last = line.number();
    }
    return last;
  }

  private static boolean areTypes(List<String> cells, int[] numeric) {
    return cells.stream().allMatch(cell -> TYPE.matcher(cell).matches())
        && Arrays.stream(numeric)
                .filter(at -> at < cells.size() && !cells.get(at).isEmpty())
                .count()
            > 1;
  }

  /**
   * Between spaces a column with no unit has no cell, so the units go to the columns of numbers.
   */
  private static List<String> placed(List<String> cells, RowShape shape, int[] numeric) {
    boolean onlyDegrees =
        cells.stream()
            .allMatch(cell -> AngleUnit.named(cell).equals(Optional.of(AngleUnit.DEGREE)));
    if (shape.delimiter() != Delimiter.SPACES
        || cells.size() >= shape.width()
        || cells.size() > numeric.length
        || (cells.size() < numeric.length && !onlyDegrees)) {
      return cells;
    }
    List<String> placed = new ArrayList<>(Collections.nCopies(shape.width(), ""));
    for (int i = 0; i < cells.size(); i++) {
      placed.set(numeric[i], cells.get(i));
    }
    return placed;
  }
}
