package io.armillary.core.table;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A column of an {@link InputTable}. What the file does not say of it is the empty string.
 *
 * @param name its heading, which may be empty or repeat another's
 * @param type null where the format has no types
 * @param frame the frame of a coordinate in the file's words, such as "ICRS" or "eq_FK4 B1950"
 */
public record InputColumn(
    String name,
    @Nullable CellType type,
    String unit,
    String ucd,
    String xtype,
    String description,
    String frame) {

  /** Returns a column of which only the heading is known. */
  public static InputColumn of(String name) {
    return of(name, null, "", "");
  }

  static InputColumn of(String name, @Nullable CellType type, String unit, String description) {
    return new InputColumn(name, type, unit, "", "", description, "");
  }

  /** Returns the name of a column that has no heading, by its place from 0. */
  public static String numbered(int index) {
    return "col" + (index + 1);
  }

  public InputColumn withName(String other) {
    return new InputColumn(other, type, unit, ucd, xtype, description, frame);
  }

  public InputColumn withType(CellType other) {
    return new InputColumn(name, other, unit, ucd, xtype, description, frame);
  }

  InputColumn withUnit(String other) {
    return new InputColumn(name, type, other, ucd, xtype, description, frame);
  }

  InputColumn withFrame(String other) {
    return new InputColumn(name, type, unit, ucd, xtype, description, other);
  }

  /** Returns this column, marked as one that identifies its rows. */
  InputColumn asLabels() {
    return new InputColumn(name, type, unit, "meta.id", xtype, description, frame);
  }

  /** Returns this column, with what another account of it adds. */
  InputColumn describedBy(InputColumn other) {
    return new InputColumn(
        name,
        type,
        or(unit, other.unit),
        or(ucd, other.ucd),
        or(xtype, other.xtype),
        or(description, other.description),
        or(other.frame, frame));
  }

  /** Returns how many characters describe it. */
  int length() {
    return Stream.of(name, unit, ucd, xtype, description).mapToInt(String::length).sum();
  }

  private static String or(String first, String second) {
    return first.isEmpty() ? second : first;
  }
}
