package io.armillary.core.table;

import com.google.common.io.CharSource;
import io.armillary.core.table.RowShape.Trait;
import io.armillary.core.table.TextHead.Line;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the table in a text. Its header and delimiter are those that give the most known columns.
 * If none is known, the shape of the lines decides.
 */
final class LayoutSearch {
  /** How many comments above a row may be its header. */
  private static final int COMMENTS_TRIED = 8;

  /** The score from which a line is a header even if some of its cells are numbers. */
  private static final int SURE_SCORE = 3;

  /** A line as a header. It fits if most of the rows below it have its shape. */
  private record Candidate(
      Line line, List<String> headings, RowShape shape, int score, boolean fits) {}

  private static final Comparator<Candidate> MERIT =
      Comparator.comparingInt(Candidate::score).thenComparing(Candidate::fits);

  private final TextHead head;
  private final KnownColumns known;
  private final boolean worksheet;
  private final List<Delimiter> delimiters;

  /** The mark that most lines have, or else spaces. */
  private final Delimiter usual;

  private LayoutSearch(CharSource text, KnownColumns known, boolean worksheet) throws IOException {
    this.head = new TextHead(text);
    this.known = known;
    this.worksheet = worksheet;
    this.delimiters = worksheet ? List.of(Delimiter.COMMA) : List.of(Delimiter.values());
    this.usual = worksheet ? Delimiter.COMMA : head.usualDelimiter();
  }

  static TextLayout of(CharSource text, KnownColumns known) throws IOException {
    LayoutSearch search = new LayoutSearch(text, known, false);
    return SextractorHeader.of(search.head).or(search::find).orElseThrow(LayoutSearch::noHeader);
  }

  /** Finds the table in a worksheet that has been written as CSV, if it has one. */
  static Optional<TextLayout> ofWorksheet(CharSource text, KnownColumns known) throws IOException {
    return new LayoutSearch(text, known, true).find();
  }

  static IllegalArgumentException noHeader() {
    return new IllegalArgumentException(
        "line 1: it is not JSON, and no line near the top is a header that names known columns");
  }

  private Optional<TextLayout> find() {
    Candidate best = null;
    List<Line> lines = head.lines();
    for (int i = 0; i < lines.size(); i++) {
      Line line = lines.get(i);
      boolean nearRows =
          lines.subList(i, Math.min(i + COMMENTS_TRIED, lines.size())).stream()
              .anyMatch(Line::isContent);
      if (best != null
          && best.fits()
          && best.score() >= SURE_SCORE
          && line.isContent()
          && isRow(line, best.shape())) {
        break;
      }
      // A header with only comments below it is still a header.
      if (line.isRule()
          || !(nearRows || i < COMMENTS_TRIED || i >= lines.size() - COMMENTS_TRIED)) {
        continue;
      }
      for (Candidate candidate : candidates(line, best == null ? 1 : best.score())) {
        boolean plain = !line.isComment() && candidate.shape().delimiter() != Delimiter.SPACES;
        if ((plain || candidate.fits()) && (best == null || MERIT.compare(candidate, best) > 0)) {
          best = candidate;
        }
      }
    }
    return best == null ? byShape() : Optional.of(layout(best));
  }

  /** Returns the ways to read a line as a header with at least some score. */
  private List<Candidate> candidates(Line line, int leastScore) {
    List<Candidate> candidates = new ArrayList<>();
    for (Delimiter delimiter : delimiters) {
      for (List<String> headings : splits(line, delimiter)) {
        // Scoring is slow, and a line with one word among its numbers is a row.
        boolean row = headings.size() - numbers(headings) < 2 && numbers(headings) > 0;
        int score =
            headings.isEmpty() || headings.size() > InputTable.MAX_COLUMNS || row
                ? -1
                : known.scoreHeadings(headings);
        boolean doubtful =
            headings.stream().anyMatch(CellText::isNumeric)
                || (delimiter == Delimiter.SPACES && usual != delimiter && !line.isComment());
        if (score < leastScore || (score < SURE_SCORE && doubtful)) {
          continue;
        }
        candidates.add(candidate(line, headings, delimiter, score));
        if (line.isComment() && headings.size() > 1) {
          // NumPy writes a header as it is given, whatever parts the cells.
          delimiters.forEach(other -> candidates.add(candidate(line, headings, other, score)));
        }
      }
    }
    return candidates;
  }

  private List<List<String>> splits(Line line, Delimiter delimiter) {
    String text = line.uncommented();
    if (delimiter != Delimiter.SPACES) {
      List<String> cells = new ArrayList<>(delimiter.split(text));
      while (!cells.isEmpty() && cells.get(cells.size() - 1).isBlank()) {
        cells.remove(cells.size() - 1);
      }
      return List.of(
          isBoxed(line, delimiter) && !cells.isEmpty() ? cells.subList(1, cells.size()) : cells);
    }
    List<String> gapped = SpacedCells.betweenGaps(text);
    boolean aligned =
        head.rowsAfter(line.number()).stream()
            .allMatch(row -> SpacedCells.betweenGaps(row.text()).size() == gapped.size());
    List<Integer> rule = rule(line);
    return List.of(
        rule.size() > 1 ? SpacedCells.underRule(text, rule) : List.of(),
        aligned && gapped.size() > 1 ? gapped : List.of(),
        SpacedCells.headings(text));
  }

  private Candidate candidate(Line line, List<String> headings, Delimiter delimiter, int score) {
    List<Line> rows = head.rowsAfter(line.number());
    List<Integer> rule = rule(line);
    RowShape bare =
        new RowShape(
            delimiter,
            headings.size(),
            rule.size() == headings.size() ? rule : List.of(),
            Set.of());
    RowShape shape =
        worksheet
            ? bare.with(Trait.RAGGED)
            : isBoxed(line, delimiter)
                ? bare.with(Trait.BOXED)
                : hasLabels(line, rows, bare) ? bare.with(Trait.LABELLED) : bare;
    long fitting = rows.stream().filter(row -> shape.fits(shape.cells(row.text()))).count();
    boolean aboveAnother =
        !rows.isEmpty()
            && known.scoreHeadings(shape.cells(rows.get(0).text())) >= Math.max(1, score);
    // Between spaces, a row of units has no cells for the columns that have no unit.
    int needed = rows.size() / 2 + (delimiter == Delimiter.SPACES && rows.size() == 2 ? 0 : 1);
    return new Candidate(
        line, headings, shape, score, !aboveAnother && (rows.isEmpty() || fitting >= needed));
  }

  /**
   * Returns whether each row starts with a number that is in quotes, or has no heading above it.
   */
  private static boolean hasLabels(Line header, List<Line> rows, RowShape shape) {
    boolean fromZero = !rows.isEmpty() && rows.get(0).text().startsWith("0 ");
    boolean indented =
        shape.delimiter() == Delimiter.SPACES && header.text().startsWith(fromZero ? " " : "  ");
    return !rows.isEmpty()
        && rows.stream()
            .allMatch(
                row ->
                    shape.delimiter().split(row.text()).size() > shape.width()
                        && !shape.delimiter().split(row.text()).get(shape.width()).isBlank()
                        && row.text().matches(indented ? "\\d+ .*" : "\"\\d+\".*"));
  }

  private static boolean isRow(Line line, RowShape shape) {
    List<String> cells = shape.cells(line.text());
    return shape.fits(cells) && numbers(cells) > 1;
  }

  private static boolean isBoxed(Line line, Delimiter delimiter) {
    return delimiter == Delimiter.BAR && line.text().strip().startsWith("|");
  }

  /** Returns where the columns start by the rule below a header and its units, if there is one. */
  private List<Integer> rule(Line header) {
    return head.after(header.number())
        .limit(3)
        .filter(Line::isRule)
        .findFirst()
        .map(rule -> SpacedCells.starts(rule.text()))
        .orElse(List.of());
  }

  private TextLayout layout(Candidate header) {
    RowShape shape =
        head.namesStartWithHash(header.line().number())
            ? header.shape().with(Trait.UNCOMMENTED)
            : header.shape();
    List<InputColumn> columns = new ArrayList<>();
    if (shape.is(Trait.LABELLED)) {
      columns.add(InputColumn.of(""));
    }
    header
        .headings()
        .forEach(
            heading ->
                columns.add(InputColumn.of(heading.strip().replaceFirst("^# *(?=\\S)", ""))));
    long linesAbove = UnitsRows.read(head, header.line().number(), shape, columns);
    List<Line> rows = head.rowsAfter(linesAbove);
    if (columns.get(0).name().isEmpty()
        && rows.stream()
            .flatMap(row -> shape.cells(row.text()).stream().limit(1))
            .anyMatch(cell -> !cell.isBlank() && !CellText.isNumeric(cell))) {
      columns.set(0, columns.get(0).asLabels());
    }
    return new TextLayout(format(shape), columns, header.line().number(), linesAbove, shape);
  }

  /** Finds a table none of whose columns is known, which may have no header. */
  private Optional<TextLayout> byShape() {
    List<Line> content = head.lines().stream().filter(Line::isContent).toList();
    Delimiter delimiter = usual;
    List<List<String>> rows = content.stream().map(line -> guessedCells(line, delimiter)).toList();
    int most = rows.stream().mapToInt(LayoutSearch::numbers).max().orElse(0);
    // The rows start at the first line that has numbers. Where nothing has, the first is the
    // header.
    int first =
        IntStream.range(0, rows.size())
            .filter(i -> most == 0 ? i == 1 : numbers(rows.get(i)) >= Math.min(2, most))
            .findFirst()
            .orElse(rows.size());
    int width = first < rows.size() ? rows.get(first).size() : 0;
    // A row with a bad cell is still a row, and must not be passed over as a title.
    int start = first;
    while (start > 0 && rows.get(start - 1).size() == width && numbers(rows.get(start - 1)) > 0) {
      start--;
    }
    long firstLine = start < content.size() ? content.get(start).number() : Long.MAX_VALUE;
    List<Line> above =
        head.lines().stream().filter(line -> line.number() < firstLine && !line.isRule()).toList();
    Optional<Candidate> header =
        Stream.concat(
                above.stream().filter(Line::isContent),
                // Any remark may have as many words as a row has cells, so a reader that knows its
                // columns goes by those.
                known == KnownColumns.NONE
                    ? above.stream().skip(Math.max(0, above.size() - 1))
                    : Stream.empty())
            .flatMap(line -> candidates(line, 0).stream())
            .filter(candidate -> candidate.fits() && candidate.shape().delimiter() == delimiter)
            .filter(candidate -> candidate.shape().width() >= width)
            .findFirst();
    if (header.isPresent() || first == rows.size() || most == 0) {
      return header.map(this::layout);
    }
    RowShape shape =
        RowShape.of(
            delimiter,
            worksheet ? rows.stream().mapToInt(List::size).max().orElse(0) : width,
            Trait.HEADLESS);
    shape =
        worksheet
            ? shape.with(Trait.RAGGED)
            : isBoxed(content.get(first), delimiter) ? shape.with(Trait.BOXED) : shape;
    List<InputColumn> columns =
        IntStream.range(0, shape.width())
            .mapToObj(i -> InputColumn.of(InputColumn.numbered(i)))
            .toList();
    return Optional.of(
        new TextLayout(
            format(shape),
            columns,
            InputTable.NO_HEADER,
            firstLine - (isNumbering(rows.get(start)) ? 0 : 1),
            shape));
  }

  private List<String> guessedCells(Line line, Delimiter delimiter) {
    List<String> cells = delimiter.split(line.text());
    if (delimiter == Delimiter.SPACES) {
      return SpacedCells.guess(cells);
    }
    return isBoxed(line, delimiter) ? splits(line, delimiter).get(0) : cells;
  }

  /**
   * Returns whether cells are 0, 1, 2 and so on, which pandas writes for headings that it lacks.
   */
  private static boolean isNumbering(List<String> cells) {
    List<String> filled = cells.get(0).isEmpty() ? cells.subList(1, cells.size()) : cells;
    return filled.size() > 1
        && IntStream.range(0, filled.size())
            .allMatch(i -> filled.get(i).equals(Integer.toString(i)));
  }

  private static int numbers(List<String> cells) {
    return (int) cells.stream().filter(CellText::isNumeric).count();
  }

  private String format(RowShape shape) {
    return worksheet ? "xlsx" : shape.delimiter().format();
  }
}
