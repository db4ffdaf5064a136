package io.armillary.core.camera;

import static io.armillary.core.definition.SettingValues.number;

import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.definition.SettingValues;
import io.armillary.core.record.Angles;
import io.armillary.core.record.FieldValues;
import io.armillary.core.record.Headings;
import io.armillary.core.record.TimeCells;
import io.armillary.core.table.AngleUnit;
import io.armillary.core.text.FileEntry;
import io.armillary.core.text.Messages;
import io.armillary.core.text.ParsedValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns the rows of a log into one camera's pointings. Columns of no known name are ignored. */
final class PointingReader {
  private static final double MAX_SECONDS = 1_000_000;
  private static final Map<String, List<String>> SPELLINGS =
      Map.of(
          "id", List.of("id", "visit", "visitid"),
          "ra", Headings.RAS,
          "dec", Headings.DECS,
          "rotation", List.of("rotation", "rotationdeg", "skyangle"),
          "start", List.of("start", "starttime"),
          "exposure_time", List.of("exposuretime", "exposuretimes", "exptime"),
          "filter", List.of("filter", "physicalfilter"));

  private final Camera camera;
  private final Consumer<String> notices;
  private final List<FieldSpec> details;
  private final Map<String, String> columns = new HashMap<>();

  PointingReader(Camera camera, Consumer<String> notices) {
    this.notices = notices;
    this.camera = camera;
    details =
        camera.visitElement().recordType().fields().stream()
            .filter(field -> !Camera.POINTED_FIELDS.contains(field.name()))
            .toList();
    details.forEach(field -> columns.put(Headings.plain(field.name()), field.name()));
    SPELLINGS.forEach((column, names) -> names.forEach(name -> columns.put(name, column)));
  }

  /** Returns the column that a heading stands for, or null if it is not one of a log. */
  @Nullable String column(String heading) {
    return columns.get(Headings.plain(heading));
  }

  /**
   * Converts a row.
   *
   * @param number the row's place in the log, from 1
   * @throws InvalidRecordException naming the line and the column
   */
  Pointing read(FileEntry entry, long number) {
    try {
      ParsedValue row = byColumn(entry);
      ParsedValue start = row.get("start");
      if (start.isAbsent()) {
        throw start.mustBe("a time");
      }
      if (number == 1) {
        TimeCells.serialDateNotice(start).ifPresent(notices);
      }
      String seconds = entry.units().getOrDefault("exposure_time", "s");
      if (!seconds.matches("(?i)s|secs?|seconds?")) {
        throw new IllegalArgumentException(
            "exposure_time must be in seconds, not in " + Words.show(seconds));
      }
      ParsedValue rotation = row.get("rotation");
      AngleUnit turn = Objects.requireNonNullElse(unit(entry, "rotation"), AngleUnit.DEGREE);
      return new Pointing(
          row.get("id").integer(),
          boresight(row, entry),
          number(
              turn == AngleUnit.DEGREE
                  ? rotation
                  : new ParsedValue("rotation", turn.toDegrees(rotation.number())),
              -360,
              360),
          start.naming(() -> TimeCells.instant(start)),
          number(row.get("exposure_time"), 1e-9, MAX_SECONDS),
          filter(row.get("filter")),
          details(row));
    } catch (IllegalArgumentException e) {
      throw new InvalidRecordException(
          Messages.cannot("read pointing " + number + entry.place(), e), e);
    }
  }

  private ParsedValue byColumn(FileEntry entry) {
    Map<String, Object> values = new HashMap<>();
    entry
        .fields()
        .forEach(
            (heading, value) -> {
              String column = column(heading);
              if (column != null && value != null && values.put(column, value) != null) {
                throw new IllegalArgumentException("two fields stand for " + column);
              }
            });
    return new ParsedValue("", values);
  }

  /** Returns the unit that a log states for a column of angles, if it states one. */
  private static @Nullable AngleUnit unit(FileEntry entry, String column) {
    String stated = entry.units().get(column);
    return stated == null
        ? null
        : AngleUnit.named(stated)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        column
                            + " is in "
                            + Words.show(stated)
                            + ", which is not a known unit of angle"));
  }

  private static SkyPoint boresight(ParsedValue row, FileEntry entry) {
    return SkyPoint.of(
        number(new ParsedValue("ra", Angles.ra(row.get("ra"), unit(entry, "ra"))), -360, 360),
        number(new ParsedValue("dec", Angles.dec(row.get("dec"), unit(entry, "dec"))), -90, 90));
  }

  private String filter(ParsedValue node) {
    String filter = SettingValues.name(node);
    if (!camera.filterNames().contains(filter)) {
      throw node.mustBe("one of the camera's " + Words.show(camera.filterNames()));
    }
    return filter;
  }

  private Map<String, Object> details(ParsedValue row) {
    Map<String, Object> values = new HashMap<>();
    for (FieldSpec field : details) {
      Object value = field.check(FieldValues.read(field.type(), row.get(field.name())));
      if (value != null) {
        values.put(field.name(), value);
      }
    }
    return values;
  }
}
