package io.armillary.core.record;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableMap;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.LimitExceededException;
import io.armillary.api.query.Position;
import io.armillary.api.query.Query;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.text.EntryReader;
import io.armillary.core.text.FileEntry;
import io.armillary.core.text.Messages;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.TextSource;
import io.armillary.core.time.TimeText;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the positions of a cross-match. Other columns, such as a magnitude, are ignored. */
public final class Positions {
  private static final List<String> NAMES =
      List.of("name", "id", "target", "targetname", "object", "objectid", "source", "sourceid");

  /** The headings of a right ascension, as {@link #plain} gives them. */
  public static final List<String> RAS =
      List.of("ra", "radeg", "radegrees", "raj2000", "raicrs", "rightascension", "rahms");

  /** The headings of a declination, as {@link #plain} gives them. */
  public static final List<String> DECS =
      List.of(
          "dec", "decdeg", "decdegrees", "decj2000", "dej2000", "deicrs", "declination", "decdms");

  private static final List<String> TIMES = List.of("time", "date", "mjd");
  private static final ImmutableMap<String, Double> RADII_PER_DEGREE =
      ImmutableMap.of(
          "radius",
          1.0,
          "radiusdeg",
          1.0,
          "radiusdegrees",
          1.0,
          "radiusarcmin",
          60.0,
          "radiusarcsec",
          3600.0);
  private static final Set<String> KNOWN =
      Stream.of(NAMES, RAS, DECS, TIMES, RADII_PER_DEGREE.keySet())
          .<String>flatMap(Collection::stream)
          .collect(Collectors.toSet());
  private static final CharMatcher PUNCTUATION = CharMatcher.anyOf(" _-.()[]");

  private Positions() {}

  /**
   * Reads a JSON, JSON Lines, CSV, TSV or Parquet file.
   *
   * @param radius degrees, for a position that has no radius of its own
   * @throws InvalidQueryException naming the line at fault
   */
  public static List<Position> read(TextSource source, double radius) throws IOException {
    List<Position> positions = new ArrayList<>();
    try (EntryReader entries = EntryReader.open(source, Positions::column)) {
      for (FileEntry entry = entries.next(); entry != null; entry = entries.next()) {
        if (positions.size() == Query.MAX_LIST_SIZE) {
          throw new LimitExceededException(
              "Cannot match more than " + Query.MAX_LIST_SIZE + " positions in one request.");
        }
        int number = positions.size() + 1;
        ParsedValue fields = new ParsedValue("", entry.fields());
        positions.add(
            new ParsedValue("position " + number + entry.place(), null)
                .naming(() -> position(fields, number, radius)));
      }
    } catch (IllegalArgumentException e) {
      throw new InvalidQueryException(Messages.cannot("read the positions", e));
    } catch (CharacterCodingException e) {
      throw new InvalidQueryException(Messages.cannot("read the positions", TextSource.failure(e)));
    }
    return positions;
  }

  /** Reads a list in a parsed document. A fault is an {@link IllegalArgumentException}. */
  public static List<Position> read(ParsedValue list) {
    List<Position> positions = new ArrayList<>();
    for (ParsedValue item : list.items()) {
      positions.add(item.naming(() -> position(item, positions.size() + 1, 0)));
    }
    return positions;
  }

  private static Position position(ParsedValue given, int number, double defaultRadius) {
    Map<String, ParsedValue> fields = new HashMap<>();
    given
        .members()
        .forEach(
            (heading, node) -> {
              String column = column(heading);
              if (column == null && resemblesRadius(plain(heading))) {
                throw new IllegalArgumentException(
                    Words.show(heading)
                        + " is not a known column; write radius (in degrees), radius_arcmin or radius_arcsec");
              }
              if (column != null && !node.isAbsent()) {
                fields.put(column, node);
              }
            });
    ParsedValue name = first(fields, NAMES);
    ParsedValue time = first(fields, TIMES);
    if (name.value() instanceof Map || name.value() instanceof List) {
      throw name.mustBe("a string");
    }
    double radius =
        RADII_PER_DEGREE.entrySet().stream()
            .filter(unit -> fields.containsKey(unit.getKey()))
            .mapToDouble(
                unit -> requireNonNull(fields.get(unit.getKey())).number() / unit.getValue())
            .findFirst()
            .orElse(defaultRadius);
    return new Position(
        String.valueOf(name.isAbsent() ? (Object) number : name.value()),
        SkyPoint.of(Angles.ra(first(fields, RAS)), Angles.dec(first(fields, DECS))),
        radius,
        time.isAbsent() ? null : time.naming(() -> instant(time)));
  }

  /** Reads a cell as a time literal, in nanoseconds of TAI. */
  public static long instant(ParsedValue time) {
    String text = String.valueOf(time.value());
    // A comma in a time can only be a decimal mark.
    return TimeText.literal(text.replace(',', '.'));
  }

  private static boolean resemblesRadius(String heading) {
    return heading.startsWith("radius") || !Words.suggest(heading, List.of("radius")).isEmpty();
  }

  private static ParsedValue first(Map<String, ParsedValue> fields, List<String> spellings) {
    return spellings.stream()
        .map(fields::get)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(new ParsedValue(spellings.get(0), null));
  }

  private static @Nullable String column(String heading) {
    String plain = plain(heading);
    return KNOWN.contains(plain) ? plain : null;
  }

  /** Returns a heading in lower case, without its spaces and punctuation. */
  public static String plain(String heading) {
    return PUNCTUATION.removeFrom(heading).toLowerCase(Locale.ROOT);
  }
}
