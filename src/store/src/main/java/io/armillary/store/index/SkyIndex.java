package io.armillary.store.index;

import io.armillary.api.dimension.Words;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.value.Region;
import io.armillary.core.sky.Cap;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.sql.SqlType;
import java.util.List;
import java.util.Optional;

/** Finds the regions near a part of the sky, from one entry for each in a column of its table. */
public sealed interface SkyIndex permits CellIndex, GeographyIndex {
  /** Returns the name that a registry stores. */
  String name();

  String column();

  Sql columnType();

  /** Returns the access method of the column's index. */
  Sql method();

  /** Returns the type of an {@link #entry}, which the database casts to the column's. */
  SqlType entryType();

  Object entry(Region region);

  /** Returns the class of the column's attribute in an entity. */
  Class<?> attributeClass();

  Object attribute(Region region);

  /** Selects every region that overlaps any of the caps, and maybe some that do not. */
  Sql mayOverlap(SqlSession session, Sql table, Sql column, List<Cap> caps);

  /** Returns the index of a registry that exists. */
  static SkyIndex named(String name, SqlSession session) {
    return switch (name) {
      case CellIndex.NAME -> new CellIndex();
      case GeographyIndex.NAME ->
          GeographyIndex.find(session)
              .orElseThrow(
                  () ->
                      new IncompatibleVersionException(
                          "Cannot use the sky index postgis: the database has no PostGIS extension that this user can reach or create."));
      default ->
          throw new IncompatibleVersionException(
              "Cannot use the sky index " + Words.show(name) + ": it is postgis or cells.");
    };
  }

  /** Returns an index of some kind with no database to ask, as if PostGIS were in public. */
  static SkyIndex offline(String name) {
    return name.equals(GeographyIndex.NAME) ? new GeographyIndex("public") : new CellIndex();
  }

  /** Returns the index for a new registry: the one asked for, or else PostGIS if it can be had. */
  static SkyIndex choose(Optional<String> wanted, SqlSession session) {
    if (!wanted.equals(Optional.of(CellIndex.NAME))) {
      GeographyIndex.tryToInstall(session);
    }
    return named(
        wanted.orElseGet(
            () -> GeographyIndex.find(session).isPresent() ? GeographyIndex.NAME : CellIndex.NAME),
        session);
  }
}
