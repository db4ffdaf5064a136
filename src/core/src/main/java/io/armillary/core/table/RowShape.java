package io.armillary.core.table;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * How the lines of a text table divide into cells.
 *
 * @param width how many cells a row has
 * @param rule where the columns start, if a rule of dashes shows that
 */
record RowShape(Delimiter delimiter, int width, List<Integer> rule, Set<Trait> traits) {
  /** What sets a table's rows apart from plain ones. */
  enum Trait {
    /** A bar comes before the first cell. */
    BOXED,
    /** A label with no heading comes before the first cell, as R and pandas print one. */
    LABELLED,
    /** No header says how many cells there are. */
    HEADLESS,
    /** A row that starts with # is not commented out. */
    UNCOMMENTED,
    /** Empty cells at the end of a row are left out, as in a worksheet. */
    RAGGED,
    /**
     * A program wrote it by a standard, so no cell is joined or guarded, and a # starts a comment.
     */
    EXACT
  }

  /** The most words of a line among which cells with spaces are looked for. */
  private static final int MAX_JOINED_WORDS = 512;

  static RowShape of(Delimiter delimiter, int width, Trait... traits) {
    return new RowShape(delimiter, width, List.of(), Set.of(traits));
  }

  boolean is(Trait trait) {
    return traits.contains(trait);
  }

  RowShape with(Trait trait) {
    return new RowShape(
        delimiter,
        trait == Trait.LABELLED ? width + 1 : width,
        rule,
        Sets.union(traits, Set.of(trait)).immutableCopy());
  }

  /** Returns the cells of one line, however many there are. */
  List<String> cells(String line) {
    return arrange(line, delimiter.split(line));
  }

  /** Returns the cells of a line that its delimiter has split, however many there are. */
  List<String> arrange(String line, List<String> split) {
    if (delimiter != Delimiter.SPACES) {
      return is(Trait.BOXED) && !split.isEmpty() && split.get(0).isEmpty()
          ? split.subList(1, split.size())
          : split;
    }
    if (is(Trait.EXACT) || split.isEmpty() || split.size() > MAX_JOINED_WORDS) {
      return split;
    }
    List<String> ruled = line.indexOf('"') < 0 ? SpacedCells.underRule(line, rule) : List.of();
    if (ruled.size() == width) {
      return ruled;
    }
    if (is(Trait.LABELLED)) {
      List<String> cells = new ArrayList<>(split.subList(0, 1));
      String rest = line.strip().replaceFirst("^\\S+", "");
      cells.addAll(SpacedCells.fit(rest, split.subList(1, split.size()), width - 1));
      return cells;
    }
    List<String> guessed = is(Trait.HEADLESS) ? SpacedCells.guess(split) : List.of();
    return guessed.size() == width ? guessed : SpacedCells.fit(line, split, width);
  }

  /** Returns whether cells are those of a row: one for each column, and then only empty ones. */
  boolean fits(List<String> cells) {
    if (cells.size() <= width) {
      return cells.size() == width || (is(Trait.RAGGED) && !cells.isEmpty());
    }
    return cells.subList(width, cells.size()).stream().allMatch(String::isBlank);
  }
}
