package io.armillary.store.schema;

import com.google.common.collect.Sets;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.error.ReadOnlyException;
import io.armillary.api.storage.VersionTuple;
import io.armillary.core.universe.UniverseFile;
import io.armillary.store.config.StoreSettings;
import io.armillary.store.entity.EntityMapping;
import io.armillary.store.entity.RegistryAttribute;
import io.armillary.store.index.SkyIndex;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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
  private final EntityMapping systemTables;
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
      SqlSession session,
      EntityMapping systemTables,
      StoreSettings settings,
      Consumer<DimensionUniverse> checkUniverse) {
    this.session = session;
    this.systemTables = systemTables;
    this.settings = settings;
    this.schema = settings.schema();
    this.requested =
        SchemaVersions.checkNew(settings.schemaVersion().orElse(SchemaVersions.CURRENT));
    this.checkUniverse = checkUniverse;
  }

  public Installed open() {
    UniverseUpgrade.lockSchemas(session);
    Optional<String> given = settings.universe().map(UniverseFile::text);
    List<String> present =
        session.strings(
            Sql.of(
                "SELECT relname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = {}",
                Sql.text(schema)));
    if (!present.contains(RegistryAttribute.TABLE)) {
      return new Installed(create(given, present), requested, requested);
    }
    RegistryAttributes attributes = new RegistryAttributes(session, systemTables, schema);
    SchemaVersions.check(attributes.version(), !settings.readOnly());
    Optional<BaseRegistry> base = storedBase(attributes);
    Catalog stored =
        new Catalog(
            schema,
            attributes.universe(),
            SkyIndex.named(attributes.get(RegistryAttributes.SKY_INDEX), session),
            base.map(BaseRegistry::layer).orElse(null));
    SchemaDigest.verify(
        session, attributes, stored.ownTables().stream().map(ElementTable::spec).toList());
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

  private Catalog create(Optional<String> given, List<String> present) {
    Optional<BaseRegistry> base =
        settings.baseSchema().map(name -> new BaseRegistry(session, systemTables, name));
    String text = given.orElseGet(() -> defaultUniverse(base));
    DimensionUniverse universe = UniverseFile.parse(text);
    checkUniverse.accept(universe);
    checkCanCreate(universe, present);
    Catalog catalog =
        new Catalog(
            schema,
            universe,
            SkyIndex.choose(
                settings.skyIndex().or(() -> base.map(BaseRegistry::skyIndex)), session),
            base.map(BaseRegistry::layer).orElse(null));
    base.ifPresent(under -> under.checkFits(catalog));
    // Even IF NOT EXISTS needs a right that the owner of a schema made for it may lack.
    if (!session.exists(Sql.of("SELECT FROM pg_namespace WHERE nspname = {}", Sql.text(schema)))) {
      session.execute(Sql.of("CREATE SCHEMA {}", Sql.name(schema)));
    }
    Ddl ddl = new Ddl(catalog);
    ddl.systemParts().forEach(session::execute);
    if (SchemaVersions.hasChangeLog(requested)) {
      ddl.changeLog().forEach(session::execute);
    }
    if (SchemaVersions.hasDefinitions(requested)) {
      session.execute(ddl.definitions());
    }
    if (SchemaVersions.hasJobs(requested)) {
      ddl.jobs().forEach(session::execute);
    }
    ddl.create(catalog.ownTables()).forEach(session::execute);
    RegistryAttributes attributes = new RegistryAttributes(session, systemTables, schema);
    attributes.store(RegistryAttributes.VERSION, requested.toString());
    attributes.store(RegistryAttributes.SKY_INDEX, catalog.skyIndex().name());
    attributes.store(RegistryAttributes.UNIVERSE, text);
    settings.baseSchema().ifPresent(name -> attributes.store(RegistryAttributes.BASE_SCHEMA, name));
    SchemaDigest.store(session, attributes, catalog);
    return catalog;
  }

  private void checkCanCreate(DimensionUniverse universe, List<String> present) {
    if (settings.readOnly()) {
      throw new ReadOnlyException(
          "Cannot start read-only: the schema " + schema + " holds no registry.");
    }
    if (!session.strings(Sql.of("SHOW server_encoding")).contains("UTF8")) {
      throw new IncompatibleVersionException(
          "Cannot make a registry: the database's encoding is not UTF8.");
    }
    if (!Collections.disjoint(present, universe.names())) {
      throw new IncompatibleVersionException(
          "Cannot make a registry in the schema "
              + schema
              + ": it holds other tables named "
              + Sets.intersection(universe.names(), Set.copyOf(present))
              + ". Choose another schema.");
    }
    if (settings.baseSchema().isPresent() && requested.equals(SchemaVersions.FIRST)) {
      throw new IncompatibleVersionException(
          "Cannot make a layer of schema version " + requested + ": that version has none.");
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
    return stored.map(name -> new BaseRegistry(session, systemTables, name));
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
