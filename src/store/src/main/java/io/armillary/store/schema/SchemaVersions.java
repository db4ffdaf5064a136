package io.armillary.store.schema;

import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.storage.VersionTuple;

/** The versions of the stored format that this release knows. */
public final class SchemaVersions {
  public static final String EXTENSION = "io.armillary.dimensions";
  public static final VersionTuple CURRENT = new VersionTuple(1, 0, 0);

  private SchemaVersions() {}

  public static void check(VersionTuple stored, boolean update) {
    if (!CURRENT.supports(stored, update)) {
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
}
