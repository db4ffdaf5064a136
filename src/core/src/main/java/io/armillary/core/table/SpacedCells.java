package io.armillary.core.table;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the cells of a line in which spaces part the cells, and may also be inside them. */
final class SpacedCells {
  private static final Splitter GAPS =
      Splitter.on(Pattern.compile("\\s{2,}+|\\t")).trimResults().omitEmptyStrings();
  private static final Pattern DASHES = Pattern.compile("[-=]+");
  private static final Pattern SPACED_ANGLES =
      Pattern.compile(
          "\\d\\d? [0-5]?\\d [0-5]?\\d(\\.\\d*)? [+\u2212-]?\\d\\d? [0-5]?\\d [0-5]?\\d(\\.\\d*)?");
  private static final int ANGLE_WORDS = 6;

  /** A number that is no part of a name, as the 1300 of NGC 1300 is. */
  private static final Pattern MEASURE = Pattern.compile("[+\u2212-].*|.*\\d[.,: hʰ°].*");

  private SpacedCells() {}

  /** Returns what runs of two spaces, or tabs, part. */
  static List<String> betweenGaps(String line) {
    return line.indexOf('"') >= 0 ? List.of() : GAPS.splitToList(line);
  }

  /** Returns the words of a header, each with the unit in brackets that follows it. */
  static List<String> headings(String line) {
    List<StringBuilder> headings = new ArrayList<>();
    for (String word : Delimiter.SPACES.split(line)) {
      if (!headings.isEmpty() && (word.startsWith("(") || word.startsWith("["))) {
        headings.get(headings.size() - 1).append(' ').append(word);
      } else {
        headings.add(new StringBuilder(word));
      }
    }
    return headings.stream().map(StringBuilder::toString).toList();
  }

  /** Returns where each run of a rule's dashes starts. */
  static List<Integer> starts(String rule) {
    return DASHES.matcher(rule).results().map(run -> run.start()).toList();
  }

  /** Returns what lies under each run of a rule, or nothing if a word lies across two. */
  static List<String> underRule(String line, List<Integer> starts) {
    List<String> cells = new ArrayList<>();
    int from = 0;
    for (int i = 1; i <= starts.size(); i++) {
      int to = i == starts.size() ? line.length() : Math.min(starts.get(i), line.length());
      if (to < line.length() && line.charAt(to - 1) != ' ') {
        return List.of();
      }
      cells.add(line.substring(from, to).strip());
      from = to;
    }
    return cells;
  }

  /**
   * Returns the cells of a row. Words are joined only where that gives the header's number of cells
   * in one way; otherwise they are returned as they are.
   */
  static List<String> fit(String line, List<String> words, int width) {
    if (words.size() <= width) {
      return words;
    }
    List<String> gapped = betweenGaps(line);
    if (gapped.size() == width && !line.contains("#") && !line.contains("'")) {
      return gapped;
    }
    List<String> cells = joinQuoted(withoutComment(words));
    if (cells.size() > width) {
      cells = joinAngles(cells);
    }
    if (cells.size() <= width) {
      return cells.size() == width ? cells : words;
    }
    int length = cells.size() - width + 1;
    int[] measures = countsBefore(cells, SpacedCells::isMeasure);
    int[] numbers = countsBefore(cells, CellText::isNumeric);
    int[] names =
        IntStream.range(0, width)
            .filter(
                i ->
                    measures[i + length] == measures[i]
                        && numbers[i + length] - numbers[i] < length)
            .limit(2)
            .toArray();
    cells = names.length == 1 ? join(cells, names[0], names[0] + length) : joinNames(cells);
    return cells.size() == width ? cells : words;
  }

  /** Returns the cells of a row with no header: the words before the coordinates are one name. */
  static List<String> guess(List<String> words) {
    List<String> cells = joinAngles(joinQuoted(withoutComment(words)));
    int first = 0;
    while (first < cells.size() && !isMeasure(cells.get(first))) {
      first++;
    }
    // A whole number before a lone measure is the right ascension.
    if (first + 1 >= cells.size() || !CellText.isNumeric(cells.get(first + 1))) {
      first = Math.min(first - 1, cells.size() - 2);
    }
    return first > 1 && isName(cells.subList(0, first)) ? join(cells, 0, first) : cells;
  }

  /** Returns how many words pass a test before each place, so that no word is tested twice. */
  private static int[] countsBefore(List<String> words, Predicate<String> test) {
    int[] counts = new int[words.size() + 1];
    for (int i = 0; i < words.size(); i++) {
      counts[i + 1] = counts[i] + (test.test(words.get(i)) ? 1 : 0);
    }
    return counts;
  }

  private static List<String> withoutComment(List<String> words) {
    for (int i = 2; i < words.size(); i++) {
      if (words.get(i).startsWith("#")) {
        return words.subList(0, i);
      }
    }
    return words;
  }

  /** Joins words between apostrophes, which some programs use for quotes. */
  private static List<String> joinQuoted(List<String> words) {
    List<String> cells = new ArrayList<>();
    int open = -1;
    for (String word : words) {
      open = word.startsWith("'") ? cells.size() : open;
      cells.add(word);
      if (open >= 0 && open < cells.size() - 1 && word.endsWith("'")) {
        List<String> quoted = cells.subList(open, cells.size());
        String cell = String.join(" ", quoted);
        quoted.clear();
        cells.add(cell.substring(1, cell.length() - 1));
        open = -1;
      }
    }
    return cells;
  }

  /** Joins six words into two angles. A sign or a decimal tells them from a number in a name. */
  private static List<String> joinAngles(List<String> words) {
    int found = -1;
    for (int i = 0; i + ANGLE_WORDS <= words.size(); i++) {
      if (SPACED_ANGLES.matcher(String.join(" ", words.subList(i, i + ANGLE_WORDS))).matches()) {
        found = i;
        if (isMeasure(words.get(i + 2)) || isMeasure(words.get(i + 3))) {
          break;
        }
      }
    }
    return found < 0 ? words : join(join(words, found + 3, found + ANGLE_WORDS), found, found + 3);
  }

  /** Joins each run of words that lies between measures. */
  private static List<String> joinNames(List<String> words) {
    List<String> cells = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= words.size(); i++) {
      if (i == words.size() || isMeasure(words.get(i))) {
        List<String> run = words.subList(start, i);
        cells.addAll(isName(run) ? List.of(String.join(" ", run)) : run);
        cells.addAll(words.subList(i, Math.min(i + 1, words.size())));
        start = i + 1;
      }
    }
    return cells;
  }

  private static boolean isName(List<String> words) {
    return words.stream().noneMatch(SpacedCells::isMeasure)
        && !words.stream().allMatch(CellText::isNumeric);
  }

  private static boolean isMeasure(String word) {
    return CellText.isNumeric(word) && MEASURE.matcher(word).matches();
  }

  private static List<String> join(List<String> words, int from, int to) {
    List<String> cells = new ArrayList<>(words.subList(0, from));
    cells.add(String.join(" ", words.subList(from, to)));
    cells.addAll(words.subList(to, words.size()));
    return cells;
  }
}
