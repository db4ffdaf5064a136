package io.armillary.core.crossmatch;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import io.armillary.api.dimension.Words;
import io.armillary.core.table.CellText;
import io.armillary.core.table.InputColumn;
import io.armillary.core.table.InputRow;
import io.armillary.core.text.ParsedValue;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * A column of a list, with its heading taken apart.
 *
 * @param index its place, from 0
 * @param plain its heading in lower case, with only letters and digits
 * @param words the words of its heading, in lower case
 */
record ListColumn(int index, InputColumn input, String plain, List<String> words) {
  private static final Pattern CAMEL_HUMP =
      Pattern.compile(
          "(?<=[a-z]{2})(?=[A-Z])|(?<=^[a-z])(?=[A-Z]{2})|(?<=RA|DEC)(?=[A-Z][a-z]{2})");
  private static final Pattern BRACKETS = Pattern.compile("[(\\[]([^()\\[\\]]*+)[)\\]]\\s*$");
  private static final Splitter WORDS =
      Splitter.on(CharMatcher.forPredicate(Character::isLetterOrDigit).negate()).omitEmptyStrings();

  /** No column that has a role has a longer heading. */
  private static final int LONGEST_HEADING = 80;

  private static final int LONGEST_UCD = 500;

  static List<ListColumn> of(List<InputColumn> columns) {
    List<ListColumn> all = new ArrayList<>();
    for (InputColumn column : columns) {
      String heading = column.name().length() > LONGEST_HEADING ? "" : column.name();
      List<String> words =
          WORDS.splitToList(CAMEL_HUMP.matcher(heading).replaceAll(" ").toLowerCase(Locale.ROOT));
      all.add(new ListColumn(all.size(), column, String.join("", words), words));
    }
    return all;
  }

  /** Returns the columns that have some headings, in the order of those. */
  static List<ListColumn> headed(List<ListColumn> columns, List<String> headings) {
    return columns.stream()
        .filter(column -> headings.contains(column.plain()))
        .sorted(Comparator.comparingInt(column -> headings.indexOf(column.plain())))
        .toList();
  }

  /** Returns the last word of its heading, or the empty string. */
  String lastWord() {
    return words.isEmpty() ? "" : words.get(words.size() - 1);
  }

  /** Returns its heading, or col1 or the like if it has none. */
  String name() {
    return input.name().isEmpty() ? InputColumn.numbered(index) : input.name();
  }

  /** Returns its UCD in lower case, with the spellings of UCD1 made those of UCD1+. */
  String ucd() {
    return (input.ucd().length() > LONGEST_UCD ? "" : input.ucd())
        .toLowerCase(Locale.ROOT)
        .replace(" ", "")
        .replace("_main", ";meta.main")
        .replace('_', '.')
        .replaceFirst("^id\\b", "meta.id")
        .replace("pos.gal.", "pos.galactic.");
  }

  /** Returns what its heading has in brackets at the end, or the empty string. */
  String bracketed() {
    return plain.isEmpty()
        ? ""
        : BRACKETS
            .matcher(input.name())
            .results()
            .map(match -> match.group(1).strip())
            .findFirst()
            .orElse("");
  }

  /** Returns the unit that the file states for it, unless that is one of the ways to state none. */
  String statedUnit() {
    String unit = input.unit().strip();
    return CellText.isBlank(unit)
            || unit.matches("(?i)unitless|unknown|char|string|j?2000(\\.0)?|icrs")
        ? ""
        : unit;
  }

  ParsedValue cell(InputRow row) {
    return new ParsedValue(name(), row.cells().get(index));
  }

  /** Returns the names of some columns, for a sentence. */
  static String show(Collection<ListColumn> columns) {
    List<String> names = columns.stream().limit(12).map(ListColumn::toString).toList();
    String last =
        columns.size() > names.size()
            ? (columns.size() - names.size() + 1) + " more"
            : names.isEmpty() ? "none" : names.get(names.size() - 1);
    return names.size() < 2
        ? last
        : String.join(", ", names.subList(0, names.size() - 1)) + " and " + last;
  }

  @Override
  public String toString() {
    return Words.show(name());
  }
}
