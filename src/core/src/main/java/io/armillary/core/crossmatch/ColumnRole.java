package io.armillary.core.crossmatch;

import java.util.Locale;

/** What a column says of a target. */
public enum ColumnRole {
  RA,
  DEC,
  NAME,
  RADIUS,
  TIME;

  /** Returns the option that names the role's column. */
  public String option() {
    return this + "_column";
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
