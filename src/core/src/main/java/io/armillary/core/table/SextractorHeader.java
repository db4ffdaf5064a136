package io.armillary.core.table;

import com.google.common.base.CharMatcher;
import io.armillary.core.table.TextHead.Line;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The header of SExtractor's text catalogues: a comment for each column, with its number. */
final class SextractorHeader {
  private static final Pattern COLUMN =
      Pattern.compile("# *(\\d{1,4}) +([A-Za-z]\\w{0,255}+)(?!\\w)(.*)");
  private static final Pattern UNIT = Pattern.compile("\\[([^\\[\\]]*+)]$");

  private SextractorHeader() {}

  static Optional<TextLayout> of(TextHead head) {
    List<InputColumn> columns = new ArrayList<>();
    for (Line line : head.lines()) {
      Matcher parts =
          COLUMN.matcher(CharMatcher.whitespace().trimAndCollapseFrom(line.text(), ' '));
      if (!line.isComment()) {
        List<String> cells = Delimiter.SPACES.split(line.text());
        if (columns.size() < 2
            || cells.size() < columns.size()
            || cells.stream().filter(CellText::isNumeric).count() < 2) {
          break;
        }
        InputTable.checkWidth(cells.size());
        extend(columns, cells.size());
        return Optional.of(
            new TextLayout(
                "SExtractor",
                columns,
                0,
                line.number() - 1,
                RowShape.of(Delimiter.SPACES, columns.size(), RowShape.Trait.EXACT)));
      }
      if (parts.matches()) {
        int number = Integer.parseInt(parts.group(1));
        if (columns.isEmpty() ? number != 1 : number <= columns.size()) {
          break;
        }
        extend(columns, number - 1);
        String description = parts.group(3).strip();
        Matcher unit = UNIT.matcher(description);
        boolean hasUnit = unit.find();
        columns.add(
            InputColumn.of(
                parts.group(2),
                null,
                hasUnit ? unit.group(1) : "",
                hasUnit ? description.substring(0, unit.start()).strip() : description));
      }
    }
    return Optional.empty();
  }

  /** A vector has one comment for all its columns. */
  private static void extend(List<InputColumn> columns, int size) {
    int last = columns.size() - 1;
    while (columns.size() < size) {
      columns.add(
          columns.get(last).withName(columns.get(last).name() + "_" + (columns.size() - last)));
    }
  }
}
