package io.armillary.core.crossmatch;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.armillary.api.dimension.Words;
import io.armillary.core.table.AngleUnit;
import io.armillary.core.table.InputColumn;
import io.armillary.core.table.InputRow;
import io.armillary.core.table.KnownColumns;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that give a list's places, names, radii and times: as the user says, else by UCD,
 * else by heading. Where a role has several, a row takes the first that it has a value in.
 */
final class TargetColumns {
  private static final List<String> TIMES = List.of("time", "date", "mjd");
  private static final List<String> RADII =
      List.of("radius", "radiusdeg", "radiusdegrees", "radiusarcmin", "radiusarcsec");

  /** Finds a list of targets among titles and other tables. */
  static KnownColumns known(ColumnChoices choices) {
    return given -> {
      List<ListColumn> columns = ListColumn.of(given);
      Set<String> plain = columns.stream().map(ListColumn::plain).collect(Collectors.toSet());
      long named =
          choices.named().values().stream()
              .filter(
                  name -> given.stream().anyMatch(column -> column.name().equalsIgnoreCase(name)))
              .count();
      long roles =
          Stream.of(NameSearch.HEADINGS, TIMES, RADII)
              .filter(headings -> Iterables.any(headings, plain::contains))
              .count();
      return (int) (4 * named + roles) + new PlaceSearch(columns, true, notice -> {}).score();
    };
  }

  final PlaceColumns place;
  final List<ListColumn> names;
  final List<ListColumn> radii;
  final List<ListColumn> times;
  final List<ListColumn> kept;

  private final List<ListColumn> columns;
  private final ColumnChoices choices;
  private final Consumer<String> notices;

  /**
   * Chooses the columns.
   *
   * @param headless the first row of a list that has no header, or else null
   */
  TargetColumns(
      List<InputColumn> given,
      @Nullable InputRow headless,
      boolean keyedRows,
      ColumnChoices choices,
      Consumer<String> notices) {
    this.columns = ListColumn.of(given);
    this.choices = choices;
    this.notices = notices;
    PlaceSearch search = new PlaceSearch(columns, keyedRows, notices);
    ListColumn ra = named(ColumnRole.RA).flatMap(list -> list.stream().findFirst()).orElse(null);
    ListColumn dec = named(ColumnRole.DEC).flatMap(list -> list.stream().findFirst()).orElse(null);
    if (ra != null || dec != null) {
      place = search.named(ra, dec);
    } else if (headless != null) {
      place = search.guessed(headless);
      notices.accept(
          "The list has no header, so its positions were read from "
              + ListColumn.show(Lists.transform(place.coordinates(), Coordinate::column))
              + (headless.line() > 1 ? ", starting at line " + headless.line() : "")
              + ". To use other columns, choose with ra_column and dec_column.");
    } else {
      place = search.likeliest();
    }
    names =
        named(ColumnRole.NAME)
            .orElseGet(
                () ->
                    headless == null
                        ? NameSearch.likeliest(columns, notices)
                        : NameSearch.guessed(columns, place, headless));
    radii = named(ColumnRole.RADIUS).orElseGet(this::findRadii);
    times = named(ColumnRole.TIME).orElseGet(this::findTimes);
    kept = choices.keep().stream().map(name -> column("keep", name)).distinct().toList();
    for (ListColumn radius : radii) {
      if (radiusUnit(radius).isEmpty()) {
        throw unclear("the unit of " + radius + " is not one of angle, so it cannot be the radius");
      }
    }
  }

  /** Returns the name of the column that each role has, if it has one. */
  Map<ColumnRole, String> chosen() {
    Map<ColumnRole, String> chosen = new EnumMap<>(ColumnRole.class);
    chosen.put(ColumnRole.RA, place.coordinates().get(0).column().name());
    chosen.put(ColumnRole.DEC, place.last().column().name());
    Map.of(ColumnRole.NAME, names, ColumnRole.RADIUS, radii, ColumnRole.TIME, times)
        .forEach(
            (role, found) ->
                found.stream().limit(1).forEach(column -> chosen.put(role, column.name())));
    return chosen;
  }

  /** Returns the unit of a column of radii, which is degrees unless it says, if it is of angle. */
  static Optional<AngleUnit> radiusUnit(ListColumn column) {
    String stated = column.statedUnit().isEmpty() ? column.bracketed() : column.statedUnit();
    if (!stated.isEmpty()) {
      return AngleUnit.named(stated);
    }
    String suffix =
        column.plain().startsWith("radius")
            ? column.plain().substring("radius".length())
            : column.words().size() > 1 ? column.lastWord() : "";
    return AngleUnit.named(suffix.isEmpty() ? column.name().replaceFirst("^[\\w ]*", "") : suffix)
        .or(() -> Optional.of(AngleUnit.DEGREE));
  }

  /** Returns whether a heading is a slip of the keyboard away from radius. */
  static boolean isMisspeltRadius(String plain) {
    return !plain.startsWith("radius") && plain.matches("r[adius]{4,6}");
  }

  private Optional<List<ListColumn>> named(ColumnRole role) {
    return Optional.ofNullable(choices.named().get(role))
        .map(
            name ->
                name.equalsIgnoreCase(ColumnChoices.NONE)
                    ? List.of()
                    : List.of(column(role.option(), name)));
  }

  /** Finds a column by its heading, in another case if need be, or else by its number. */
  private ListColumn column(String option, String name) {
    Stream<Predicate<ListColumn>> tests =
        Stream.of(
            column -> column.name().equals(name),
            column -> column.name().equalsIgnoreCase(name),
            column -> InputColumn.numbered(column.index()).matches("(col)?" + Pattern.quote(name)));
    List<ListColumn> found =
        tests
            .map(test -> columns.stream().filter(test).toList())
            .filter(list -> !list.isEmpty())
            .findFirst()
            .orElse(List.of());
    if (found.size() > 1) {
      throw unclear(
          option
              + " names "
              + Words.show(name)
              + ", and "
              + found.size()
              + " columns have that name; give its place, such as "
              + InputColumn.numbered(found.get(0).index()));
    }
    if (found.isEmpty()) {
      throw unclear(
          option
              + " names "
              + Words.show(name)
              + ", which is not among the list's columns, "
              + ListColumn.show(columns));
    }
    return found.get(0);
  }

  private List<ListColumn> findRadii() {
    Stream<ListColumn> withUnit =
        columns.stream()
            .filter(
                column ->
                    column.plain().startsWith("radius")
                        && AngleUnit.named(column.plain().substring("radius".length()))
                            .isPresent());
    List<ListColumn> found =
        Stream.concat(ListColumn.headed(columns, RADII).stream(), withUnit)
            .distinct()
            .filter(column -> radiusUnit(column).isPresent())
            .toList();
    List<ListColumn> alike =
        columns.stream()
            .filter(
                column -> column.plain().startsWith("radius") || isMisspeltRadius(column.plain()))
            .toList();
    if (!found.isEmpty()) {
      notices.accept(
          found.get(0)
              + " was read as each target's radius on the sky, in "
              + radiusUnit(found.get(0)).orElseThrow()
              + ". To turn that off, use radius_column=none.");
    } else if (!alike.isEmpty()) {
      notices.accept(
          "No radius on the sky was read from "
              + ListColumn.show(alike)
              + ". To use a column of angles, choose with radius_column.");
    }
    return found;
  }

  private List<ListColumn> findTimes() {
    // A time in seconds or hours is a length of time.
    List<ListColumn> found =
        ListColumn.headed(columns, TIMES).stream()
            .filter(
                column ->
                    !column.statedUnit().matches("(?i)m?s|sec(onds?)?|min(utes?)?|h|hr|hours?|ks"))
            .toList();
    if (!found.isEmpty()) {
      notices.accept(
          found.get(0)
              + " was read as each target's time, so only what was observed at that instant matches. To turn that off, use time_column=none.");
    }
    return found;
  }

  private UnclearColumns unclear(String why) {
    return new UnclearColumns(why, columns.stream().map(ListColumn::name).toList());
  }
}
