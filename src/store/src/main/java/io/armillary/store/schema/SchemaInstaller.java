package io.armillary.store.schema;

import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.error.ReadOnlyException;
import io.armillary.api.storage.VersionTuple;
import io.armillary.core.universe.UniverseFile;
import io.armillary.store.change.ChangeLog;
import io.armillary.store.config.StoreSettings;
import io.armillary.store.entity.SavedDefinition;
import io.armillary.store.index.SkyIndex;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.logging.Logger;

/**
 * Opens the registry in a schema, making, migrating or upgrading it if need be, all in one
 * transaction.
 */
public final class SchemaInstaller {

  /**
   * An open registry.
   *
   * @param requested the version that the settings ask for, which a registry may be older or newer
   *     than
   */
  public record Installed(Catalog catalog, VersionTuple version, VersionTuple requested) {}

  private final SqlSession session;

  private final StoreSettings settings;
  private final String schema;
  private final VersionTuple requested;
  private final Consumer<DimensionUniverse> checkUniverse;

  /**
   * Prepares to open a registry.
   *
   * @param checkUniverse throws for a universe that this deployment cannot serve, before anything
   *     is stored
   */
  public SchemaInstaller(
      SqlSession session, StoreSettings settings, Consumer<DimensionUniverse> checkUniverse) {

    this.session = session;

    this.settings = settings;
    this.schema = settings.schema();
    this.requested =
        SchemaVersions.checkNew(settings.schemaVersion().orElse(SchemaVersions.CURRENT));
    this.checkUniverse = checkUniverse;
  }

  public Installed open() {
    UniverseUpgrade.lockSchemas(session);
    Optional<String> given = settings.universe().map(UniverseFile::text);
    List<String> present = NewRegistry.relations(session, schema);
    if (!present.contains(RegistryAttributes.TABLE)) {
      return new Installed(create(given), requested, requested);
    }
    RegistryAttributes attributes = new RegistryAttributes(session, schema);
    SchemaVersions.check(attributes.version(), !settings.readOnly());
    checkNoneMissing(attributes.version(), present);
    Optional<BaseRegistry> base = storedBase(attributes);
    Catalog stored = attributes.catalog();
    Catalog open =
        given
            .or(() -> settings.upgrade() ? Optional.of(defaultUniverse(base)) : Optional.empty())
            .map(text -> upgrade(stored, attributes, text))
            .orElse(stored);
    base.ifPresent(under -> under.checkFits(open));
    checkUniverse.accept(open.universe());
    migrate(open, attributes);
    return new Installed(open, attributes.version(), requested);
  }

  private Catalog create(Optional<String> given) {
    Optional<BaseRegistry> base =
        settings.baseSchema().map(name -> new BaseRegistry(session, name));
    String text = given.orElseGet(() -> defaultUniverse(base));
    DimensionUniverse universe = UniverseFile.parse(text);
    checkUniverse.accept(universe);
    checkCanCreate();
    Catalog catalog =
        new Catalog(
            schema,
            universe,
            SkyIndex.choose(
                settings.skyIndex().or(() -> base.map(BaseRegistry::skyIndex)), session),
            base.map(BaseRegistry::layer).orElse(null));
    base.ifPresent(under -> under.checkFits(catalog));
    NewRegistry registry = new NewRegistry(session, catalog, requested, text);
    catalog.ownTables().forEach(registry::addKeys);
    registry.finish();
    return catalog;
  }

  private void checkCanCreate() {
    if (settings.readOnly()) {
      throw new ReadOnlyException(
          "Cannot start read-only: the schema " + schema + " holds no registry.");
    }

    if (settings.baseSchema().isPresent() && requested.equals(SchemaVersions.FIRST)) {
      throw new IncompatibleVersionException(
          "Cannot make a layer of schema version " + requested + ": that version has none.");
    }
  }

  /** The tables of jobs are left out, since a registry can do all else without them. */
  private void checkNoneMissing(VersionTuple version, List<String> present) {
    List<String> missing = new ArrayList<>();
    if (SchemaVersions.hasChangeLog(version)) {
      missing.add(ChangeLog.TABLE);
    }
    if (SchemaVersions.hasDefinitions(version)) {
      missing.add(SavedDefinition.TABLE);
    }
    missing.removeAll(present);

    if (!missing.isEmpty()) {
      throw new IncompatibleVersionException(
          "Cannot use the registry: the schema "
              + schema
              + " lacks "
              + String.join(" and ", missing)
              + ", which its schema version, "
              + version
              + ", has. Restore a backup, or make a whole registry from it with armillary copy.");
    }
  }

  private static String defaultUniverse(Optional<BaseRegistry> base) {
    return base.map(BaseRegistry::universeText).orElseGet(UniverseFile::standardText);
  }

  private Optional<BaseRegistry> storedBase(RegistryAttributes attributes) {
    Optional<String> stored = attributes.find(RegistryAttributes.BASE_SCHEMA);
    if (settings.baseSchema().isPresent() && !settings.baseSchema().equals(stored)) {
      throw new IncompatibleVersionException(
          "Cannot put the schema "
              + schema
              + " over "
              + settings.baseSchema().get()
              + ": it was made with "
              + stored.map(name -> "the base " + name).orElse("no base")
              + ". Choose a new schema for a new layer.");
    }
    return stored.map(name -> new BaseRegistry(session, name));
  }

  private Catalog upgrade(Catalog stored, RegistryAttributes attributes, String text) {
    Catalog wanted = stored.with(UniverseFile.parse(text));
    UniverseUpgrade upgrade = new UniverseUpgrade(stored, wanted);
    if (!upgrade.additions().isEmpty()) {
      if (!settings.upgrade() || settings.readOnly()) {
        throw new IncompatibleVersionException(
            "Cannot open the registry with this universe: "
                + String.join("; ", upgrade.additions())
                + ". Start once with --upgrade, and not read-only, to apply that.");
      }
      upgrade.apply(session, attributes, text);
    }
    return wanted;
  }

  /** Brings the registry to the requested version, if it is older and this node may. */
  private void migrate(Catalog catalog, RegistryAttributes attributes) {
    VersionTuple version = attributes.version();
    if (version.minor() >= requested.minor() || settings.readOnly()) {
      return;
    }
    Migration migration = new Migration(session, catalog);
    if (migration.isAllowed()) {
      migration.apply();
      attributes.store(RegistryAttributes.VERSION, requested.toString());
      SchemaDigest.store(session, attributes, catalog);
    } else {
      Logger.getLogger(SchemaInstaller.class.getName())
          .warning(
              "The registry stays at schema version "
                  + version
                  + ", since only its owner can migrate it, on the primary.");
    }
  }
}
