package io.armillary.core.crossmatch;

import java.util.List;
import java.util.Map;

/**
 * What a user says of a list's columns.
 *
 * @param named the column of each role that is named outright, or {@link #NONE}
 * @param keep the columns to carry into the answer
 * @param radius degrees, for a target that has no radius of its own
 */
public record ColumnChoices(Map<ColumnRole, String> named, List<String> keep, double radius) {
  /** Says that no column has a role. */
  public static final String NONE = "none";

  /** Leaves every column to be found. */
  public static ColumnChoices ofRadius(double radius) {
    return new ColumnChoices(Map.of(), List.of(), radius);
  }
}
