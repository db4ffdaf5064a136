package io.armillary.core.crossmatch;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Lists;
import io.armillary.api.value.Hash;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.record.Angles;
import io.armillary.core.table.AngleUnit;
import io.armillary.core.table.CellText;
import io.armillary.core.table.InputRow;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.UntypedText;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the place of each row, and notes what a person might have meant otherwise. */
final class Places {
  /** The Galactic axes in ICRS, by columns, as the Hipparcos catalogue defines them. */
  private static final double[][] FROM_GALACTIC = {
    {-0.054875560416, 0.494109427876, -0.867666149019},
    {-0.873437090235, -0.44482962996, -0.198076373431},
    {-0.483835015549, 0.746982244497, 0.455983776175}
  };

  /** Catalogues put -99 or -999 for both coordinates of a row that has none. */
  private static final double HIGHEST_FILLER = -99;

  private final PlaceColumns columns;
  private final Consumer<String> notices;
  private final DoubleSummaryStatistics bareRas = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics bareDecs = new DoubleSummaryStatistics();
  private boolean sawPacked;
  private boolean sawSexagesimalDegrees;

  Places(PlaceColumns columns, Consumer<String> notices) {
    this.columns = columns;
    this.notices = notices;
  }

  /** Returns a row's place in ICRS, or null if it has none. */
  @Nullable SkyPoint read(InputRow row) {
    List<ParsedValue> cells = columns.cells(row);
    ParsedValue first = spelled(cells.get(0));
    ParsedValue second = spelled(cells.get(1));
    if (first.isAbsent() && second.isAbsent()) {
      return null;
    }
    boolean galactic = columns.isGalactic();
    AngleUnit unit = columns.longitude(row).unit();
    String packed =
        galactic || !isText(first) || !isText(second) ? null : Angles.unpacked(first.string());
    String packedDec = packed == null ? null : Angles.unpacked(second.string());
    if (packedDec != null && (unit == null || unit == AngleUnit.HMS)) {
      sawPacked = true;
      first = new ParsedValue(first.path(), packed);
      second = new ParsedValue(second.path(), packedDec);
    }
    boolean sexagesimal =
        isText(first) && CharMatcher.anyOf(": ").matchesAnyOf(first.string().strip());
    sawSexagesimalDegrees |= sexagesimal && unit == AngleUnit.DEGREE && !galactic;
    double longitude = Angles.ra(first, galactic && unit == null ? AngleUnit.DEGREE : unit);
    AngleUnit latitudeUnit = columns.latitude(row).unit();
    double latitude =
        Angles.dec(
            second,
            latitudeUnit == AngleUnit.HOUR && columns instanceof PlaceColumns.Joined
                ? null
                : latitudeUnit);
    if (longitude == latitude && latitude <= HIGHEST_FILLER) {
      return null;
    }
    if (unit == null && !sexagesimal && !galactic && columns instanceof PlaceColumns.Pair) {
      bareRas.accept(longitude);
      bareDecs.accept(latitude);
    }
    SkyPoint point = SkyPoint.of(longitude, latitude);
    return galactic ? fromGalactic(point) : point;
  }

  /** Gives the notices that depend on all the rows. */
  void finish() {
    ListColumn longitude = columns.coordinates().get(0).column();
    if (columns.isGalactic()) {
      notices.accept(
          ListColumn.show(Lists.transform(columns.coordinates(), Coordinate::column))
              + " were read as Galactic coordinates, and converted to ICRS.");
    }
    if (sawPacked) {
      notices.accept(
          "Coordinates of six digits were read as packed sexagesimal, hhmmss and ddmmss.");
    }
    if (sawSexagesimalDegrees) {
      notices.accept(
          "The sexagesimal in "
              + longitude
              + " was read as degrees, as its unit says, and not as hours.");
    }
    if (bareRas.getCount() >= 5 && bareRas.getMin() >= 0 && bareRas.getMax() <= 24) {
      double spread = bareDecs.getMax() - bareDecs.getMin();
      boolean radians =
          bareRas.getMax() <= 2 * Math.PI
              && bareRas.getMax() - bareRas.getMin() > 2
              && Math.max(bareDecs.getMax(), -bareDecs.getMin()) <= Math.PI / 2;
      if (radians || spread > 30) {
        notices.accept(
            longitude
                + " was read as degrees, though its values look like "
                + (radians ? "radians" : "hours")
                + ". If they are, say so in the heading, as in "
                + (radians ? "ra (rad) and dec (rad)." : "ra (hours)."));
      }
    }
  }

  /** Returns a cell as absent if it is blank, and as text if it is bytes. */
  private static ParsedValue spelled(ParsedValue cell) {
    Object value = cell.value() instanceof Hash bytes ? CellText.of(bytes) : cell.value();
    return new ParsedValue(cell.path(), CellText.isBlank(value) ? null : value);
  }

  private static boolean isText(ParsedValue cell) {
    return cell.value() instanceof String || cell.value() instanceof UntypedText;
  }

  private static SkyPoint fromGalactic(SkyPoint point) {
    double[] turned =
        Arrays.stream(FROM_GALACTIC)
            .mapToDouble(row -> row[0] * point.x() + row[1] * point.y() + row[2] * point.z())
            .toArray();
    return SkyPoint.along(turned[0], turned[1], turned[2]);
  }
}
