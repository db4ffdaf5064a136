package io.armillary.core.crossmatch;

import io.armillary.api.dimension.Words;
import io.armillary.api.query.Position;
import io.armillary.core.record.Headings;
import io.armillary.core.table.InputColumn;
import io.armillary.core.table.InputRow;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.time.TimeText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the positions that a query gives in its own JSON. Other members are ignored. */
public final class Positions {
  private static final ColumnChoices CHOICES = ColumnChoices.ofRadius(0);

  /** How many sets of members are remembered. Nearly every list has one or two. */
  private static final int MAX_LAYOUTS = 16;

  private Positions() {}

  /** Reads a list in a parsed document. A fault is an {@link IllegalArgumentException}. */
  public static List<Position> read(ParsedValue list) {
    List<Position> positions = new ArrayList<>();
    Map<List<String>, Targets> layouts = new HashMap<>();
    for (ParsedValue item : list.items()) {
      if (layouts.size() > MAX_LAYOUTS) {
        layouts.clear();
      }
      positions.add(item.naming(() -> position(item, positions.size() + 1, layouts)));
    }
    return positions;
  }

  /** Returns a position as {@link #read} takes it. */
  public static Map<String, @Nullable Object> toTree(Position position) {
    Long time = position.time();
    Map<String, @Nullable Object> tree = new LinkedHashMap<>();
    tree.put("name", position.name());
    tree.put("ra", position.point().ra());
    tree.put("dec", position.point().dec());
    tree.put("radius", position.radius());
    tree.put("time", time == null ? null : TimeText.format(time) + "/tai");
    return tree;
  }

  private static Position position(
      ParsedValue item, int number, Map<List<String>, Targets> layouts) {
    Map<String, ParsedValue> members = item.members();
    Targets targets = layouts.computeIfAbsent(List.copyOf(members.keySet()), Positions::layout);
    Position position =
        targets.read(
            new InputRow(
                0,
                members.values().stream().<@Nullable Object>map(ParsedValue::value).toList(),
                false),
            number);
    if (position == null) {
      throw item.get("ra").mustBe("an angle");
    }
    return position;
  }

  private static Targets layout(List<String> members) {
    TargetColumns columns;
    try {
      columns =
          new TargetColumns(
              members.stream().map(InputColumn::of).toList(), null, true, CHOICES, notice -> {});
    } catch (UnclearColumns e) {
      throw new IllegalArgumentException(
          "ra or dec is missing, or is not plainly in ICRS, among " + Words.show(members), e);
    }
    // A program wrote these, and would not see a notice that its radius was passed over.
    for (String member : members) {
      String plain = Headings.plain(member);
      if (columns.radii.isEmpty()
          && (plain.startsWith("radius") || TargetColumns.isMisspeltRadius(plain))) {
        throw new IllegalArgumentException(
            Words.show(member)
                + " is not a known column; write radius (in degrees), radius_arcmin or radius_arcsec");
      }
    }
    return new Targets(columns, CHOICES, notice -> {});
  }
}
