package io.armillary.core.crossmatch;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import io.armillary.core.crossmatch.Coordinate.Axis;
import io.armillary.core.record.Angles;
import io.armillary.core.table.CellText;
import io.armillary.core.table.InputRow;
import io.armillary.core.text.ParsedValue;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns that give a target's place, and how to read them. */
sealed interface PlaceColumns {
  /** Returns the columns that are read, the longitude's first and the latitude's last. */
  List<Coordinate> coordinates();

  /** Returns a row's longitude and latitude as cells. */
  List<ParsedValue> cells(InputRow row);

  default Coordinate longitude(InputRow row) {
    return coordinates().get(0);
  }

  default Coordinate latitude(InputRow row) {
    return last();
  }

  /** Returns the latitude's column, which may be the longitude's too. */
  default Coordinate last() {
    return coordinates().get(coordinates().size() - 1);
  }

  default boolean isGalactic() {
    return coordinates().get(0).axis().isGalactic();
  }

  /** A column for each coordinate. In a row where it is blank, the next of its list stands in. */
  record Pair(List<Coordinate> longitudes, List<Coordinate> latitudes) implements PlaceColumns {
    Pair(Coordinate longitude, Coordinate latitude) {
      this(List.of(longitude), List.of(latitude));
    }

    @Override
    public List<Coordinate> coordinates() {
      return List.of(longitudes.get(0), latitudes.get(0));
    }

    @Override
    public List<ParsedValue> cells(InputRow row) {
      return List.of(longitude(row).column().cell(row), latitude(row).column().cell(row));
    }

    @Override
    public Coordinate longitude(InputRow row) {
      return filled(longitudes, row);
    }

    @Override
    public Coordinate latitude(InputRow row) {
      return filled(latitudes, row);
    }

    private static Coordinate filled(List<Coordinate> choices, InputRow row) {
      return choices.size() == 1
          ? choices.get(0)
          : choices.stream()
              .filter(one -> !CellText.isBlank(one.column().cell(row).value()))
              .findFirst()
              .orElse(choices.get(0));
    }
  }

  /** One column with both coordinates in each cell. */
  record Joined(Coordinate both) implements PlaceColumns {
    private static final Pattern BRACKETS = Pattern.compile("^(?i:point +(icrs +)?|J)|[()\\[\\]]");
    private static final List<Splitter> SEPARATORS =
        Stream.of(";", ", ", "(?<=[^eE ,]) *,? *(?=[+\u2212\u2013-])", ",")
            .map(separator -> Splitter.onPattern(separator).trimResults())
            .toList();

    @Override
    public List<Coordinate> coordinates() {
      return List.of(both);
    }

    @Override
    public List<ParsedValue> cells(InputRow row) {
      ParsedValue cell = both.column().cell(row);
      if (cell.value() == null || CellText.isBlank(cell.value())) {
        return List.of(cell, cell);
      }
      return halves(CellText.of(cell.value()))
          .map(parts -> parts.stream().map(part -> new ParsedValue(cell.path(), part)).toList())
          .orElseThrow(() -> cell.mustBe("a right ascension and a declination"));
    }

    static Optional<List<String>> halves(String cell) {
      if (cell.length() > 100) {
        return Optional.empty();
      }
      String text =
          BRACKETS.matcher(CharMatcher.whitespace().trimAndCollapseFrom(cell, ' ')).replaceAll("");
      List<String> words = Splitter.on(' ').splitToList(text);
      int half = words.size() / 2;
      return SEPARATORS.stream()
          .map(separator -> separator.splitToList(text))
          .filter(parts -> parts.size() == 2)
          .findFirst()
          .or(
              () ->
                  words.size() % 2 == 1
                      ? Optional.empty()
                      : Optional.of(
                          List.of(
                              String.join(" ", words.subList(0, half)),
                              String.join(" ", words.subList(half, words.size())))));
    }
  }

  /** Sexagesimal with a column for each part, as the CDS and the journals print it. */
  record Split(List<ListColumn> ra, @Nullable ListColumn sign, List<ListColumn> dec)
      implements PlaceColumns {
    /** Returns the parts that some columns hold, if they have at least the minutes. */
    static Optional<Split> of(List<ListColumn> columns) {
      List<ListColumn> ra = parts(columns, "ra", "h|hr|hours?");
      List<ListColumn> dec = parts(columns, "dec?", "d|deg");
      ListColumn sign =
          columns.stream()
              .filter(
                  column ->
                      column.plain().matches("(dec?)?sign|dec?sgn")
                          || column.name().matches("(?i)dec?[-_]"))
              .findFirst()
              .orElse(null);
      return ra.size() < 2 || dec.size() < 2
          ? Optional.empty()
          : Optional.of(new Split(ra, sign, dec));
    }

    private static List<ListColumn> parts(List<ListColumn> columns, String axis, String largest) {
      return Stream.of(largest, "m|min|dm", "s|sec|ds")
          .map(part -> Pattern.compile(axis + "(" + part + ")(j?2000)?"))
          .map(
              heading ->
                  columns.stream()
                      .filter(column -> heading.matcher(column.plain()).matches())
                      .findFirst())
          .takeWhile(Optional::isPresent)
          .map(Optional::orElseThrow)
          .toList();
    }

    boolean has(ListColumn column) {
      return ra.contains(column) || dec.contains(column) || column.equals(sign);
    }

    @Override
    public List<Coordinate> coordinates() {
      return List.of(coordinate(ra.get(0), Axis.RA), coordinate(dec.get(0), Axis.DEC));
    }

    @Override
    public List<ParsedValue> cells(InputRow row) {
      boolean south =
          sign != null && String.valueOf(sign.cell(row).value()).matches("[\u2212\u2013-]1?");
      return List.of(joined(ra, row, false), joined(dec, row, south));
    }

    private static Coordinate coordinate(ListColumn column, Axis axis) {
      return new Coordinate(
          column, axis, "", 0, null, Coordinate.given(column, axis).foreignFrame());
    }

    private static ParsedValue joined(List<ListColumn> parts, InputRow row, boolean negative) {
      ParsedValue first = parts.get(0).cell(row);
      if (CellText.isBlank(first.value())) {
        return first;
      }
      double value = 0;
      double unit = 1;
      for (ListColumn part : parts) {
        ParsedValue cell = part.cell(row);
        double number =
            CellText.isBlank(cell.value())
                ? 0
                : Angles.dec(cell) / (part.plain().matches("(ra|dec?)d[ms].*") ? 10 : 1);
        // Catalogues round 59.96 seconds up to 60.0.
        if (unit > 1 && !(number >= 0 && number <= 60)) {
          throw cell.mustBe("from 0 to 60");
        }
        value += Math.abs(number) / unit;
        unit *= 60;
      }
      boolean minus = negative || String.valueOf(first.value()).matches("[\u2212\u2013-].*");
      return new ParsedValue(
          first.path(),
          (minus ? -value : value) * (parts.get(0).plain().startsWith("ra") ? 15 : 1));
    }
  }
}
