package io.armillary.core.crossmatch;

import com.google.common.base.CharMatcher;
import io.armillary.api.query.Position;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.record.TimeCells;
import io.armillary.core.table.AngleUnit;
import io.armillary.core.table.CellText;
import io.armillary.core.table.InputRow;
import io.armillary.core.text.ParsedValue;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns the rows of a list into positions, by the columns that were chosen. */
final class Targets {
  private final TargetColumns columns;
  private final ColumnChoices choices;
  private final Places places;
  private final Consumer<String> notices;
  private final List<AngleUnit> radiusUnits;
  private boolean doubtedDate;

  Targets(TargetColumns columns, ColumnChoices choices, Consumer<String> notices) {
    this.columns = columns;
    this.choices = choices;
    this.notices = notices;
    this.places = new Places(columns.place, notices);
    this.radiusUnits =
        columns.radii.stream()
            .map(column -> TargetColumns.radiusUnit(column).orElseThrow())
            .toList();
  }

  /**
   * Returns a row's position, or null if it has no place.
   *
   * @param number the row's place in the list from 1, which names it if nothing else does
   */
  @Nullable Position read(InputRow row, long number) {
    SkyPoint point = places.read(row);
    return point == null ? null : new Position(name(row, number), point, radius(row), time(row));
  }

  String name(InputRow row, long number) {
    for (ListColumn column : columns.names) {
      ParsedValue cell = column.cell(row);
      if (cell.value() instanceof Map || cell.value() instanceof List) {
        throw cell.mustBe("a string");
      }
      if (cell.value() != null) {
        return CellText.of(cell.value());
      }
    }
    return Long.toString(number);
  }

  /** Gives the notices that depend on all the rows. */
  void finish() {
    places.finish();
  }

  private double radius(InputRow row) {
    for (int i = 0; i < radiusUnits.size(); i++) {
      ParsedValue cell = columns.radii.get(i).cell(row);
      AngleUnit unit = radiusUnits.get(i);
      if (!CellText.isBlank(cell.value())) {
        return optional(
            ColumnRole.RADIUS, cell, () -> checkedRadius(unit.toDegrees(cell.number())));
      }
    }
    return choices.radius();
  }

  private static double checkedRadius(double degrees) {
    return new Position("", SkyPoint.of(0, 0), degrees, null).radius();
  }

  private @Nullable Long time(InputRow row) {
    for (ListColumn column : columns.times) {
      ParsedValue cell = column.cell(row);
      if (CellText.isBlank(cell.value())) {
        continue;
      }
      if (!doubtedDate && !column.plain().contains("jd")) {
        Optional<String> doubt = TimeCells.serialDateNotice(cell);
        doubt.ifPresent(notices);
        doubtedDate = doubt.isPresent();
      }
      boolean julian = column.words().contains("jd");
      return optional(
          ColumnRole.TIME,
          cell,
          () ->
              TimeCells.instant(
                  julian ? new ParsedValue(cell.path(), "jd/" + cell.value()) : cell));
    }
    return null;
  }

  /** Reads a cell of a column that the user may not have meant to have a role. */
  private static <T> T optional(ColumnRole role, ParsedValue cell, Supplier<T> conversion) {
    try {
      return cell.naming(conversion);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          CharMatcher.is('.').trimTrailingFrom(String.valueOf(e.getMessage()))
              + ". If that column is not the "
              + role
              + " to match, use "
              + role.option()
              + "=none",
          e);
    }
  }
}
