package io.armillary.store.schema;

import com.google.common.collect.ImmutableList;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.storage.VersionTuple;
import io.armillary.api.value.Region;

/** The versions of the stored format that this release knows. */
public final class SchemaVersions {
  public static final String EXTENSION = "io.armillary.dimensions";
  public static final VersionTuple FIRST = new VersionTuple(1, 0, 0);
  public static final VersionTuple CURRENT = new VersionTuple(1, 1, 0);

  /** The versions that this release can make, read and write. */
  public static final ImmutableList<VersionTuple> ALL = ImmutableList.of(FIRST, CURRENT);

  private SchemaVersions() {}

  public static boolean hasChangeLog(VersionTuple version) {
    return version.minor() >= 1;
  }

  static boolean hasJobs(VersionTuple version) {
    return version.minor() >= 1;
  }

  public static boolean hasDefinitions(VersionTuple version) {
    return version.minor() >= 1;
  }

  /**
   * Checks that a schema can hold a record. A release that knows no ellipse, union or intersection
   * opens version 1.0.0, and refuses every later one.
   */
  public static DimensionRecord checkHolds(VersionTuple version, DimensionRecord record) {
    if (version.equals(FIRST)
        && record
            .region()
            .filter(region -> region instanceof Region.Ellipse || region instanceof Region.Compound)
            .isPresent()) {
      throw new IncompatibleVersionException(
          "Cannot write "
              + record
              + ": a registry of schema version "
              + FIRST
              + " holds no ellipse, union or intersection. Let its owner migrate it to "
              + CURRENT
              + ".");
    }
    return record;
  }

  /** Checks that this release can read a schema or, with {@code update}, write it. */
  public static void check(VersionTuple stored, boolean update) {
    if (ALL.stream().noneMatch(known -> known.supports(stored, update))) {
      throw new IncompatibleVersionException(
          "Cannot "
              + (update ? "write" : "read")
              + " a registry of schema version "
              + stored
              + ": this release of Armillary has version "
              + CURRENT
              + ". Use the release that made it, or a later one.");
    }
  }

  /** Checks that this release can make a registry of some version, and returns it. */
  public static VersionTuple checkNew(VersionTuple requested) {
    if (!ALL.contains(requested)) {
      throw new IncompatibleVersionException(
          "Cannot make a registry of schema version "
              + requested
              + ": this release makes "
              + ALL
              + ".");
    }
    return requested;
  }
}
