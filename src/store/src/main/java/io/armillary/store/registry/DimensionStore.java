package io.armillary.store.registry;

import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.store.cache.CommitFollower;
import io.armillary.store.cache.RecordCaches;
import io.armillary.store.change.ChangeFeed;
import io.armillary.store.change.ChangeLog;
import io.armillary.store.config.StoreSettings;
import io.armillary.store.definition.SavedDefinitions;
import io.armillary.store.engine.QueryEngine;
import io.armillary.store.entity.EntityMapping;
import io.armillary.store.entity.RecordEntities;
import io.armillary.store.export.Exporter;
import io.armillary.store.job.Jobs;
import io.armillary.store.schema.SchemaInstaller;
import io.armillary.store.schema.SchemaVersions;
import io.armillary.store.sql.DataSources;
import io.armillary.store.sql.Database;
import io.armillary.store.storage.RecordTables;
import io.armillary.store.storage.StorageLookup;
import io.armillary.store.storage.WriteRetries;
import io.armillary.store.table.Catalog;
import io.armillary.store.tile.SkyCache;
import io.armillary.store.transaction.Transactions;
import io.armillary.store.write.TableStatistics;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.function.Consumer;

/**
 * Opens a registry, builds the parts that serve it, and closes them. Callers take the part that
 * they need, and keep no reference to this.
 */
public final class DimensionStore implements AutoCloseable {
  private final Database database;
  private final EntityMapping systemTables;
  private final SchemaInstaller.Installed installed;
  private final RecordEntities entities;
  private final ChangeLog log;
  private final CommitFollower follower;
  private final RecordCaches caches;
  private final SkyCache sky;
  private final ElementRegistrar registrar;
  private final Jobs jobs;

  /**
   * Opens the registry that the settings name, making or upgrading it if need be.
   *
   * @param threads makes the threads that watch the database for as long as the store is open
   * @param checkUniverse throws for a universe that the caller cannot serve, before it is stored
   */
  public DimensionStore(
      StoreSettings settings,
      DataSources sources,
      Transactions transactions,
      ThreadFactory threads,
      Consumer<DimensionUniverse> checkUniverse) {
    String schema = settings.schema();
    long hoursKept = settings.changeLogHours();
    long skyBudget = settings.skyCacheBytes();
    database = new Database(sources, transactions, settings, threads);
    Deque<Runnable> undo = new ArrayDeque<>(List.of(database::close));
    try {
      jobs = new Jobs(database, settings);
      systemTables = EntityMapping.ofSystemTables(sources.primary(), schema);
      undo.push(systemTables::close);
      installed =
          database.call(session -> new SchemaInstaller(session, settings, checkUniverse).open());
      entities = new RecordEntities(sources.primary(), catalog());
    } catch (RuntimeException e) {
      undo.forEach(Runnable::run);
      throw e;
    }
    log = ChangeLog.of(schema, SchemaVersions.hasChangeLog(installed.version()), hoursKept);
    follower = new CommitFollower(database, catalog(), log);
    caches = new RecordCaches(database, entities, follower);
    sky = new SkyCache(database, catalog(), log, follower, skyBudget);
    registrar = new ElementRegistrar(database, catalog(), entities, log, checkUniverse);
    follower.start(List.of(caches, sky), registrar::follow);
  }

  public Catalog catalog() {
    return installed.catalog();
  }

  public RecordTables tables() {
    return new RecordTables(database, catalog(), entities, log, installed.version());
  }

  public WriteRetries retries() {
    return new WriteRetries(database, catalog());
  }

  public TableStatistics statistics() {
    return new TableStatistics(database, catalog());
  }

  public RecordCaches caches() {
    return caches;
  }

  public SkyCache sky() {
    return sky;
  }

  public CommitFollower follower() {
    return follower;
  }

  public ChangeFeed feed() {
    return new ChangeFeed(database, catalog(), log);
  }

  public ElementRegistrar registrar() {
    return registrar;
  }

  public SavedDefinitions definitions() {
    return new SavedDefinitions(database, catalog(), systemTables, installed.version());
  }

  public Jobs jobs() {
    return jobs;
  }

  public SavedGroups groups() {
    return new SavedGroups(database, catalog(), systemTables);
  }

  public Diagnostics diagnostics() {
    return new Diagnostics(database, installed, caches, follower);
  }

  /** Builds a query engine. The storages come later than the store, since they call it. */
  public QueryEngine engine(StorageLookup storages) {
    return new QueryEngine(database, catalog(), entities, storages, sky);
  }

  public Exporter exporter(QueryEngine engine) {
    return new Exporter(database, catalog(), engine);
  }

  @Override
  public void close() {
    database.close();
    entities.close();
    systemTables.close();
  }
}
