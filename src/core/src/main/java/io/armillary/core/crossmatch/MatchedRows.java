package io.armillary.core.crossmatch;

import static java.util.Objects.requireNonNull;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.dimension.Words;
import io.armillary.api.query.AbstractRow;
import io.armillary.api.query.Position;
import io.armillary.api.query.Row;
import io.armillary.core.table.InputColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a cross-match, with the list's own columns and with rows for the targets that nothing
 * covers. Names may repeat, so the query's positions are named by their places in the list.
 */
public final class MatchedRows {
  private final TargetList list;
  private final List<FieldSpec> fields = new ArrayList<>();
  private final List<@Nullable Object[]> kept = new ArrayList<>();
  private final int ownWidth;

  /**
   * Converts the kept cells.
   *
   * @param matched the fields of the query's answer, the position's name first
   * @param withUnmatched whether there may be rows that have no keys
   */
  public MatchedRows(
      TargetList list, List<FieldSpec> matched, boolean withUnmatched, Consumer<String> notices) {
    this.list = list;
    List<InputColumn> columns = list.reading().kept();
    this.ownWidth = 1 + columns.size();
    fields.addAll(withKept(columns, matched, withUnmatched, notices));
    for (ListedTarget target : list.targets()) {
      kept.add(target.values(columns));
    }
  }

  /** Returns the positions to query with. */
  public static List<Position> numbered(TargetList list) {
    return IntStream.range(0, list.targets().size())
        .mapToObj(
            i -> {
              Position position = list.targets().get(i).position();
              return new Position(
                  Integer.toString(i), position.point(), position.radius(), position.time());
            })
        .toList();
  }

  /** Returns the place in the list of the target that a row of the query matches. */
  public static int target(Row row) {
    return Integer.parseInt(String.valueOf(row.get(0)));
  }

  /** Returns the fields of an answer with kept columns, which follow the position's name. */
  public static List<FieldSpec> withKept(
      List<InputColumn> kept,
      List<FieldSpec> matched,
      boolean withUnmatched,
      Consumer<String> notices) {
    List<FieldSpec> fields = new ArrayList<>(matched.subList(0, 1));
    for (InputColumn column : kept) {
      String name = column.name();
      while (isTaken(name, matched) || isTaken(name, fields)) {
        name = Position.COLUMN + "_" + name;
      }
      if (!name.equals(column.name())) {
        notices.accept(
            "The list's column "
                + Words.show(column.name())
                + " is called "
                + Words.show(name)
                + " in the answer, which has a column of that name.");
      }
      String doc =
          column.description() + (column.unit().isEmpty() ? "" : " (unit: " + column.unit() + ")");
      fields.add(new FieldSpec(name, type(column), 0, true, doc.strip()));
    }
    matched.stream()
        .skip(1)
        .map(
            field ->
                new FieldSpec(
                    field.name(),
                    field.type(),
                    field.length(),
                    field.nullable() || withUnmatched,
                    field.doc()))
        .forEach(fields::add);
    return fields;
  }

  public List<FieldSpec> fields() {
    return fields;
  }

  /** Returns a row of the query with its target's name and columns. */
  public Row of(Row matched) {
    return new TargetRow(target(matched), matched);
  }

  /** Returns the row of a target that nothing covers. */
  public Row unmatched(int target) {
    return new TargetRow(target, null);
  }

  /**
   * Flat formats spread a region or a timespan over columns with suffixes, and FITS ignores case.
   */
  private static boolean isTaken(String name, List<FieldSpec> fields) {
    String lower = name.toLowerCase(Locale.ROOT);
    return fields.stream()
        .anyMatch(
            field ->
                field.name().equalsIgnoreCase(name)
                    || ((field.type() == FieldType.REGION || field.type() == FieldType.TIMESPAN)
                        && lower.startsWith(field.name().toLowerCase(Locale.ROOT) + "_")));
  }

  private static FieldType type(InputColumn column) {
    return switch (requireNonNull(column.type())) {
      case LONG -> FieldType.INT;
      case DOUBLE -> FieldType.FLOAT;
      case BOOLEAN -> FieldType.BOOL;
      case STRING, DOUBLES -> FieldType.STRING;
    };
  }

  private final class TargetRow extends AbstractRow {
    private final int target;
    private final @Nullable Row matched;

    TargetRow(int target, @Nullable Row matched) {
      this.target = target;
      this.matched = matched;
    }

    @Override
    public List<FieldSpec> fields() {
      return fields;
    }

    @Override
    public @Nullable Object get(int index) {
      if (index < ownWidth) {
        return index == 0
            ? list.targets().get(target).position().name()
            : kept.get(target)[index - 1];
      }
      return matched == null ? null : matched.get(index - ownWidth + 1);
    }

    @Override
    public DataCoordinate dataId() {
      return match().dataId();
    }

    @Override
    public DimensionRecord record() {
      return match().record();
    }

    @Override
    public Map<String, DimensionRecord> records() {
      return matched == null ? Map.of() : matched.records();
    }

    private Row match() {
      if (matched == null) {
        throw new IllegalStateException("Cannot give the keys of a target that nothing covers.");
      }
      return matched;
    }
  }
}
