package io.armillary.store.registry;

import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.error.NotFoundException;
import io.armillary.store.entity.EntityMapping;
import io.armillary.store.entity.SavedGroup;
import io.armillary.store.sql.Database;
import io.armillary.store.sql.Sql;
import io.armillary.store.table.Catalog;
import java.util.Optional;

/** Gives dimension groups keys that never change. */
public final class SavedGroups {
  private final Database database;
  private final Catalog catalog;
  private final EntityMapping systemTables;

  SavedGroups(Database database, Catalog catalog, EntityMapping systemTables) {
    this.database = database;
    this.catalog = catalog;
    this.systemTables = systemTables;
  }

  /** Returns the key of a group, saving the group if it is new. */
  public long save(DimensionGroup group) {
    Sql table = Sql.name(catalog.schema(), SavedGroup.TABLE);
    Sql text = Sql.text(SavedGroup.text(catalog.universe().group(group.names())));
    Sql select = Sql.of("SELECT * FROM {} WHERE dimensions = {}", table, text);
    return database.call(
        session -> {
          session.useReadCommitted();
          if (!session.exists(select)) {
            database.checkWritable();
            session.execute(
                Sql.of(
                    "INSERT INTO {} (dimensions) VALUES ({}) ON CONFLICT DO NOTHING", table, text));
          }
          return systemTables.select(session, SavedGroup.class, select).get(0).id();
        });
  }

  public DimensionGroup load(long key) {
    return database
        .call(
            session ->
                systemTables.call(
                    session,
                    hibernate -> Optional.ofNullable(hibernate.get(SavedGroup.class, key))))
        .orElseThrow(
            () -> new NotFoundException("Cannot find a saved group with the key " + key + "."))
        .group(catalog.universe());
  }
}
