package io.armillary.ejb.registry;

import io.armillary.store.cache.CommitFollower;
import io.armillary.store.cache.RecordCaches;
import io.armillary.store.change.ChangeFeed;
import io.armillary.store.config.StoreSettings;
import io.armillary.store.definition.SavedDefinitions;
import io.armillary.store.job.Jobs;
import io.armillary.store.registry.Diagnostics;
import io.armillary.store.registry.DimensionStore;
import io.armillary.store.registry.ElementRegistrar;
import io.armillary.store.registry.SavedGroups;
import io.armillary.store.storage.RecordTables;
import io.armillary.store.storage.WriteRetries;
import io.armillary.store.table.Catalog;
import io.armillary.store.tile.SkyCache;
import io.armillary.store.write.TableStatistics;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;

/** Lets each bean inject just the parts of the store that it uses. */
@Dependent
public class StoreProducers {
  @Inject private DimensionStore store;

  @Produces
  Catalog catalog() {
    return store.catalog();
  }

  @Produces
  RecordTables tables() {
    return store.tables();
  }

  @Produces
  WriteRetries retries() {
    return store.retries();
  }

  @Produces
  TableStatistics statistics() {
    return store.statistics();
  }

  @Produces
  RecordCaches caches() {
    return store.caches();
  }

  @Produces
  SkyCache sky() {
    return store.sky();
  }

  @Produces
  CommitFollower follower() {
    return store.follower();
  }

  @Produces
  ChangeFeed feed() {
    return store.feed();
  }

  @Produces
  ElementRegistrar registrar() {
    return store.registrar();
  }

  @Produces
  SavedDefinitions definitions() {
    return store.definitions();
  }

  @Produces
  Jobs jobs() {
    return store.jobs();
  }

  @Produces
  StoreSettings settings() {
    return ConfiguredDataSource.settings();
  }

  @Produces
  SavedGroups groups() {
    return store.groups();
  }

  @Produces
  Diagnostics diagnostics() {
    return store.diagnostics();
  }
}
