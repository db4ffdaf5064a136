package io.armillary.core.crossmatch;

import static java.util.Objects.requireNonNull;

import io.armillary.api.dimension.Words;
import io.armillary.core.crossmatch.Coordinate.Axis;
import io.armillary.core.record.Angles;
import io.armillary.core.table.CellText;
import io.armillary.core.table.InputRow;
import io.armillary.core.text.Notation;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.UntypedText;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the columns that give the places of a list's targets. */
final class PlaceSearch {
  private static final String CHOOSE = "choose with ra_column and dec_column";

  /** With no header, only an index and a name may come before the place. More is a catalogue. */
  private static final int MAX_LABELS = 2;

  private static final Comparator<Coordinate> LIKELIEST = Comparator.comparingInt(Coordinate::rank);

  private final List<ListColumn> columns;
  private final Optional<PlaceColumns.Split> split;
  private final List<Coordinate> found;
  private final Consumer<String> notices;

  /** Whether rows have keys of their own, so that ra in one may be RA in the next. */
  private final boolean keyedRows;

  PlaceSearch(List<ListColumn> columns, boolean keyedRows, Consumer<String> notices) {
    this.columns = columns;
    this.keyedRows = keyedRows;
    this.notices = notices;
    this.split = PlaceColumns.Split.of(columns);
    this.found =
        columns.stream()
            .filter(column -> split.filter(parts -> parts.has(column)).isEmpty())
            .flatMap(column -> Coordinate.of(column).stream())
            .sorted(LIKELIEST)
            .toList();
  }

  /** Returns how surely the columns give a place: 0 if they do not. */
  int score() {
    if (split.isPresent() || !paired(Axis.RA, Axis.DEC).isEmpty()) {
      return 8;
    }
    if (!paired(Axis.GALACTIC_LONGITUDE, Axis.GALACTIC_LATITUDE).isEmpty()) {
      return 6;
    }
    return found.stream().anyMatch(one -> one.axis() == Axis.BOTH)
        ? 4
        : found.stream().anyMatch(one -> !one.axis().isGalactic() && one.family().isEmpty())
            ? 1
            : 0;
  }

  /** Returns the columns that the user named, and finds the partner of one that is named alone. */
  PlaceColumns named(@Nullable ListColumn ra, @Nullable ListColumn dec) {
    if (ra != null
        && dec != null
        && split.filter(parts -> parts.has(ra) && parts.has(dec)).isPresent()) {
      return checked(split.orElseThrow());
    }
    ListColumn either = requireNonNull(ra == null ? dec : ra);
    Coordinate given =
        Coordinate.given(
            either, Objects.equals(ra, dec) ? Axis.BOTH : ra == null ? Axis.DEC : Axis.RA);
    if (Objects.equals(ra, dec) || (given.axis() == Axis.BOTH && (ra == null || dec == null))) {
      return checked(new PlaceColumns.Joined(given));
    }
    Coordinate longitude = ra == null ? partner(given, Axis.RA, Axis.GALACTIC_LONGITUDE) : given;
    Coordinate latitude =
        dec == null
            ? partner(given, Axis.DEC, Axis.GALACTIC_LATITUDE)
            : Coordinate.given(dec, Axis.DEC);
    if (longitude.axis().isGalactic() != latitude.axis().isGalactic()) {
      throw unclear(
          "of "
              + longitude.column()
              + " and "
              + latitude.column()
              + ", one is Galactic and one is not; "
              + CHOOSE);
    }
    return checked(new PlaceColumns.Pair(longitude, latitude));
  }

  /** Returns the likeliest columns by their UCDs and headings. */
  PlaceColumns likeliest() {
    List<Coordinate> ras = paired(Axis.RA, Axis.DEC);
    List<Coordinate> usable = ras.stream().filter(one -> one.foreignFrame().isEmpty()).toList();
    boolean splitUsable =
        split.filter(parts -> parts.coordinates().get(0).foreignFrame().isEmpty()).isPresent();
    if (!usable.isEmpty() && !(splitUsable && !usable.get(0).family().isEmpty())) {
      return checked(pair(usable, Axis.DEC));
    }
    if (splitUsable) {
      return split.orElseThrow();
    }
    List<Coordinate> galactic = paired(Axis.GALACTIC_LONGITUDE, Axis.GALACTIC_LATITUDE);
    if (!galactic.isEmpty()) {
      return checked(pair(galactic, Axis.GALACTIC_LATITUDE));
    }
    Optional<Coordinate> both = found.stream().filter(one -> one.axis() == Axis.BOTH).findFirst();
    if (both.filter(one -> one.foreignFrame().isEmpty()).isPresent() && ras.isEmpty()) {
      return checked(new PlaceColumns.Joined(both.orElseThrow()));
    }
    Stream.of(ras, split.map(PlaceColumns::coordinates).orElse(List.of()), both.stream().toList())
        .flatMap(List::stream)
        .forEach(this::checkFrame);
    boolean ecliptic =
        columns.stream()
            .anyMatch(
                column ->
                    column.ucd().startsWith("pos.ecl")
                        || column.plain().matches("e(cl|cliptic)?lon.*")
                        || column.input().frame().contains("ecl"));
    throw unclear(
        (ecliptic ? "ecliptic coordinates are not converted, and " : "")
            + "no columns of right ascension and declination were found among "
            + ListColumn.show(columns)
            + "; "
            + CHOOSE);
  }

  /** Returns the first columns of a list with no header that can be a place, judging by one row. */
  PlaceColumns guessed(InputRow row) {
    List<String> cells =
        row.cells().stream().map(cell -> cell == null ? "" : CellText.of(cell)).toList();
    for (int i = 0; i < Math.min(cells.size(), MAX_LABELS + 1); i++) {
      if (isPlace(cells, i)) {
        boolean numbersFollow = i + 2 < cells.size() && CellText.isNumeric(cells.get(i + 2));
        if (numbersFollow
            && isWhole(cells.get(i))
            && !isWhole(cells.get(i + 1))
            && isPlace(cells, i + 1)) {
          continue;
        }
        if (numbersFollow && isWhole(cells.get(i))) {
          break;
        }
        return new PlaceColumns.Pair(
            Coordinate.given(columns.get(i), Axis.RA),
            Coordinate.given(columns.get(i + 1), Axis.DEC));
      }
      if (cells.get(i).contains(" ")
          && PlaceColumns.Joined.halves(cells.get(i))
              .filter(halves -> isPlace(halves, 0))
              .isPresent()) {
        return new PlaceColumns.Joined(Coordinate.given(columns.get(i), Axis.BOTH));
      }
      if (cells.get(i).matches("[+-]?\\d+[.,]\\d+")) {
        break;
      }
    }
    throw unclear(
        "the list has no header, and its first row"
            + row.place()
            + " does not show which of "
            + ListColumn.show(columns)
            + " are the right ascension and declination; add a header, or "
            + CHOOSE);
  }

  private static boolean isPlace(List<String> cells, int at) {
    if (at + 1 >= cells.size()
        || !CellText.isNumeric(cells.get(at))
        || !CellText.isNumeric(cells.get(at + 1))) {
      return false;
    }
    if (Angles.unpacked(cells.get(at)) != null && Angles.unpacked(cells.get(at + 1)) != null) {
      return true;
    }
    try {
      return Math.abs(Angles.ra(cell(cells.get(at)))) <= 360
          && Math.abs(Angles.dec(cell(cells.get(at + 1)))) <= 90;
    } catch (IllegalArgumentException notAngle) {
      return false;
    }
  }

  private static ParsedValue cell(String text) {
    return new ParsedValue("", new UntypedText(text, Notation.SEMICOLON_TABLE));
  }

  private static boolean isWhole(String cell) {
    return cell.matches("\\d+");
  }

  /** Returns the longitudes that have a latitude to go with them, the likeliest first. */
  private List<Coordinate> paired(Axis longitude, Axis latitude) {
    Set<String> families =
        found.stream()
            .filter(one -> one.axis() == latitude)
            .map(Coordinate::family)
            .collect(Collectors.toSet());
    return found.stream()
        .filter(one -> one.axis() == longitude && families.contains(one.family()))
        .toList();
  }

  private PlaceColumns pair(List<Coordinate> longitudes, Axis axis) {
    Coordinate longitude = sole(longitudes);
    List<Coordinate> latitudes = partners(longitude, axis);
    Coordinate latitude = sole(latitudes);
    List<ListColumn> others =
        Stream.concat(longitudes.stream().skip(1), latitudes.stream().skip(1))
            .map(Coordinate::column)
            .toList();
    if (!others.isEmpty() || longitude.rank() >= Coordinate.DOUBTFUL) {
      notices.accept(
          "The positions were read from "
              + longitude.column()
              + " and "
              + latitude.column()
              + (others.isEmpty() ? "" : ", not from " + ListColumn.show(others))
              + ". To use other columns, "
              + CHOOSE
              + ".");
    }
    return new PlaceColumns.Pair(standIns(longitudes), standIns(latitudes));
  }

  private static List<Coordinate> standIns(List<Coordinate> ranked) {
    return ranked.stream()
        .filter(
            one ->
                one.equals(ranked.get(0))
                    || (one.family().isEmpty()
                        && one.foreignFrame().isEmpty()
                        && one.strangeUnit().isEmpty()))
        .toList();
  }

  private Coordinate partner(Coordinate given, Axis equatorial, Axis galactic) {
    Axis axis = given.axis().isGalactic() ? galactic : equatorial;
    List<Coordinate> partners = partners(given, axis);
    if (partners.isEmpty()) {
      throw unclear("no column goes with " + given.column() + "; " + CHOOSE);
    }
    return sole(partners);
  }

  /**
   * Returns the columns of an axis in a coordinate's family, those in its frame if there are any.
   */
  private List<Coordinate> partners(Coordinate given, Axis axis) {
    List<Coordinate> family =
        found.stream()
            .filter(one -> one.axis() == axis && one.family().equals(given.family()))
            .toList();
    List<Coordinate> alike =
        family.stream()
            .filter(one -> one.foreignFrame().isEmpty() == given.foreignFrame().isEmpty())
            .toList();
    return alike.isEmpty() ? family : alike;
  }

  private Coordinate sole(List<Coordinate> ranked) {
    Coordinate best = ranked.get(0);
    List<ListColumn> tied =
        ranked.stream().filter(one -> one.rank() == best.rank()).map(Coordinate::column).toList();
    if (tied.size() > 1 && !(keyedRows && best.family().isEmpty())) {
      throw unclear(ListColumn.show(tied) + " could each be the same coordinate; " + CHOOSE);
    }
    return best;
  }

  private PlaceColumns checked(PlaceColumns place) {
    for (Coordinate coordinate : place.coordinates()) {
      checkFrame(coordinate);
      Optional<String> unit = coordinate.strangeUnit();
      if (unit.isPresent() && place instanceof PlaceColumns.Pair) {
        throw unclear(
            coordinate.column()
                + " is in "
                + Words.show(unit.get())
                + ", which is not a known unit of angle; use deg, rad or hourangle");
      }
    }
    return place;
  }

  private void checkFrame(Coordinate coordinate) {
    if (!coordinate.foreignFrame().isEmpty()) {
      throw unclear(
          coordinate.column()
              + " is in the frame "
              + Words.show(coordinate.foreignFrame())
              + ", which is not converted; give ICRS, J2000 or Galactic coordinates");
    }
  }

  private UnclearColumns unclear(String why) {
    return new UnclearColumns(why, columns.stream().map(ListColumn::name).toList());
  }
}
