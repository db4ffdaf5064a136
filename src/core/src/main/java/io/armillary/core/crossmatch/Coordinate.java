package io.armillary.core.crossmatch;

import com.google.common.base.Splitter;
import io.armillary.core.record.Headings;
import io.armillary.core.table.AngleUnit;
import io.armillary.core.table.CellType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A column that may hold a coordinate, by its UCD or its heading.
 *
 * @param family the rest of its heading, which its partner shares, as in TARGET_RA and TARGET_DEC
 * @param rank lower for a column that is more likely to be meant
 * @param unit that of its metadata, or else of its heading
 * @param foreignFrame its frame, if that is one that is not converted, or else the empty string
 */
record Coordinate(
    ListColumn column,
    Axis axis,
    String family,
    int rank,
    @Nullable AngleUnit unit,
    String foreignFrame) {
  /** What a column measures. */
  enum Axis {
    RA("pos.eq.ra", "ra|α|rightascension|alpha(?:win|peak|psf|model)?"),
    DEC("pos.eq.dec", "dec?|δ|decl|declination|delta(?:win|peak|psf|model)?"),
    GALACTIC_LONGITUDE(
        "pos.galactic.lon", "l|lii|gl|glong?|gal(?:actic)?(?:l|long?|longitude)|lgal"),
    GALACTIC_LATITUDE("pos.galactic.lat", "b|bii|gb|glat|gal(?:actic)?(?:b|lat|latitude)|bgal"),
    /** Right ascension and declination in one cell. */
    BOTH("pos.eq", "(?:icrs|j2000)*radec|coord(?:inate)?s?1?|position|pos|skycoord|equatorial");

    private final String ucd;
    private final Pattern heading;

    Axis(String ucd, String names) {
      this.ucd = ucd;
      this.heading = Pattern.compile("(?:" + names + ")((?:" + QUALIFIER + "){0,4})");
    }

    boolean isGalactic() {
      return this == GALACTIC_LONGITUDE || this == GALACTIC_LATITUDE;
    }
  }

  /** From this rank on, a heading has words that are not known. */
  static final int DOUBTFUL = 200;

  private static final String UNIT =
      "deg(?:rees?|s)?|hms|dms|h(?:ours?|rs?)|rad(?:ians?)?|hhmmss+|d?ddmmss+|arcsec|arcmin|mas";
  private static final String QUALIFIER =
      "[jb]?(?:18|19|20)\\d\\d0?|jd?|m(?=deg)|icrs|fk[45]|decimal|str(?:ing)?|sex(?:agesimal)?|"
          + UNIT;
  private static final Pattern IS_QUALIFIER =
      Pattern.compile("(?:" + QUALIFIER + "){1,4}|0|mm|ss|hh|dd");
  private static final Pattern HAS_UNIT = Pattern.compile(UNIT);
  private static final Pattern OLD_EQUINOX =
      Pattern.compile("(?i)b1[89]\\d\\d|fk4|(?<!\\d)(?:1855|1875|1900|1950)");
  private static final Pattern FOREIGN_FRAME =
      Pattern.compile(
          "(?i)fk4|ecl|gcrs|cirs|tete|geocentric|gappt|(?<![\\d.])(?!2000)(18|19|20)\\d\\d");

  /** The words of a heading whose column is about a coordinate, and is not one. */
  private static final Pattern DERIVED =
      Pattern.compile(
          "[deflnoqru]|err(or)?s?\\d?|sig(ma)?|unc(ertainty)?|pm|mu|i?var|cov|corr|off(set)?|diff|delta|min|max|rate|flags?|std|rms|resid|prec|pix(els?)?|px|image|cos|sin|dot");

  /** The families of catalogues that have several, the likeliest first. */
  private static final List<String> FAMILIES =
      List.of(
          "coord",
          "coords",
          "skycoord",
          "target",
          "targ",
          "obj",
          "object",
          "source",
          "src",
          "s",
          "mean",
          "plug");

  /** Returns what a column holds, if it seems to be a coordinate. */
  static Optional<Coordinate> of(ListColumn column) {
    String ucd = column.ucd();
    Optional<Coordinate> named =
        Arrays.stream(Axis.values())
            .flatMap(axis -> byHeading(column, axis).stream())
            .min(Comparator.comparingInt(Coordinate::rank));
    for (Axis axis : Axis.values()) {
      boolean marked =
          (ucd + ";").startsWith(axis.ucd + ";")
              && !ucd.contains("stat.")
              && !ucd.contains("arith.");
      if (axis == Axis.BOTH ? column.input().xtype().matches("(adql:)?(?i)point") : marked) {
        Coordinate found =
            named.filter(one -> one.axis == axis).orElse(of(column, axis, "", DOUBTFUL - 1, ""));
        // The main coordinates go together, whatever their headings.
        boolean main = ucd.contains("meta.main");
        return Optional.of(
            new Coordinate(
                column,
                axis,
                main ? "" : found.family,
                found.rank - (main ? 2000 : 1000),
                found.unit,
                found.foreignFrame));
      }
    }
    return named;
  }

  /** Returns a column that the user, or its place, says is a coordinate. */
  static Coordinate given(ListColumn column, Axis axis) {
    boolean galactic = column.input().frame().equalsIgnoreCase("galactic") && axis != Axis.BOTH;
    Axis actual =
        !galactic ? axis : axis == Axis.RA ? Axis.GALACTIC_LONGITUDE : Axis.GALACTIC_LATITUDE;
    return of(column).orElse(of(column, actual, "", 0, String.join(" ", column.words())));
  }

  private static Optional<Coordinate> byHeading(ListColumn column, Axis axis) {
    Matcher whole = axis.heading.matcher(column.plain());
    if (whole.matches()) {
      int common = (axis == Axis.RA ? Headings.RAS : Headings.DECS).indexOf(column.plain());
      // VizieR adds columns in degrees, named like the catalogue's own but for an underscore.
      int rank =
          2
                  * (common >= 0
                      ? common
                      : column.plain().matches("alpha.*|delta.*")
                          ? 22
                          : whole.group(1).matches(".*(str|sex|ms).*") ? 21 : 20)
              + (column.name().startsWith("_") ? 0 : 1);
      String kind = column.plain().replaceFirst("^(?:alpha|delta)(win|peak|psf|model)?.*|.*", "$1");
      return Optional.of(
          of(
              column,
              axis,
              kind,
              kind.isEmpty() ? rank : rank + (kind.equals("win") ? 2 : 4),
              whole.group(1)));
    }
    if (column.plain().equals(axis == Axis.RA ? "xworld" : axis == Axis.DEC ? "yworld" : " ")) {
      return Optional.of(of(column, axis, "world", DOUBTFUL + 1, ""));
    }
    List<String> words =
        Splitter.on(' ')
            .splitToList(
                String.join(" ", column.words())
                    .replace("right ascension", "ra")
                    .replaceFirst("\\br a\\b", "ra"));
    StringBuilder qualifiers = new StringBuilder();
    List<String> family = new ArrayList<>();
    boolean found = false;
    for (String word : words) {
      Matcher own = axis.heading.matcher(word);
      if (!found && own.matches()) {
        found = true;
        qualifiers.append(own.group(1));
      } else if (IS_QUALIFIER.matcher(word).matches()
          || (found && word.matches("[dh]"))
          || (word.matches("[ms]") && !qualifiers.isEmpty())) {
        qualifiers.append(word);
      } else if (DERIVED.matcher(word).matches()) {
        return Optional.empty();
      } else {
        family.add(word);
      }
    }
    String rest = String.join("", family).replaceFirst("^sky$", "");
    if (!found
        || (!rest.isEmpty()
            && (axis == Axis.BOTH
                || (axis.isGalactic()
                    && !FAMILIES.contains(rest)
                    && !column.input().frame().equals("galactic"))))) {
      return Optional.empty();
    }
    int rank =
        rest.isEmpty() ? 50 : FAMILIES.contains(rest) ? 100 + FAMILIES.indexOf(rest) : DOUBTFUL;
    return Optional.of(of(column, axis, rest, rank, qualifiers.toString()));
  }

  private static Coordinate of(
      ListColumn column, Axis axis, String family, int rank, String qualifiers) {
    AngleUnit unit =
        Stream.concat(
                Stream.of(
                    column.statedUnit(),
                    column.statedUnit().replaceFirst("(?i)^angle", ""),
                    column.bracketed(),
                    qualifiers),
                HAS_UNIT
                    .matcher(qualifiers)
                    .results()
                    .map(match -> match.group())
                    .filter(word -> qualifiers.indexOf(' ') < 0 || column.words().contains(word)))
            .flatMap(text -> AngleUnit.named(text).stream())
            .findFirst()
            .orElse(null);
    return new Coordinate(
        column,
        axis,
        family,
        rank,
        unit,
        axis.isGalactic() ? "" : foreignFrame(column, qualifiers));
  }

  /** A heading says most, then the metadata, and then a description. */
  private static String foreignFrame(ListColumn column, String qualifiers) {
    String frame = column.input().frame();
    String description = column.input().description();
    Matcher old = OLD_EQUINOX.matcher(qualifiers);
    if (old.find()) {
      return old.group().toUpperCase(Locale.ROOT).replaceFirst("^1", "B1");
    }
    if (column.ucd().startsWith("pos.ecl") || column.ucd().startsWith("pos.supergal")) {
      return column.ucd();
    }
    if (qualifiers.matches(".*(2000|icrs).*") || frame.matches("(?i)icrs.*")) {
      return "";
    }
    if (FOREIGN_FRAME.matcher(frame).find()) {
      return frame;
    }
    old = OLD_EQUINOX.matcher(description);
    return frame.isEmpty()
            && !description.contains("2000")
            && !description.contains("ICRS")
            && old.find()
        ? old.group()
        : "";
  }

  /** Returns the unit that its metadata state, if that is not one of angle. Text shows its own. */
  Optional<String> strangeUnit() {
    return Optional.of(column.statedUnit())
        .filter(
            stated ->
                !stated.isEmpty()
                    && column.input().type() != CellType.STRING
                    && AngleUnit.named(stated.replaceFirst("(?i)^angle", "")).isEmpty());
  }
}
