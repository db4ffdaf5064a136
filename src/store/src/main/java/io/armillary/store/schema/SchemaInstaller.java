package io.armillary.store.schema;

import com.google.common.collect.Sets;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.error.ReadOnlyException;
import io.armillary.api.storage.VersionTuple;
import io.armillary.core.universe.UniverseChanges;
import io.armillary.core.universe.UniverseFile;
import io.armillary.store.config.StoreSettings;
import io.armillary.store.entity.EntityMapping;
import io.armillary.store.entity.RegistryAttribute;
import io.armillary.store.index.SkyIndex;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.logging.Logger;
import java.util.stream.Collectors;

/**
 * Opens the registry in a schema, making, migrating or upgrading it if need be, all in one
 * transaction.
 */
public final class SchemaInstaller {
  private static final String VERSION = "version:" + SchemaVersions.EXTENSION;
  private static final String UNIVERSE = "universe";
  private static final String SKY_INDEX = "sky_index";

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

  static Map<String, String> attributes(SqlSession session, EntityMapping systemTables) {
    return systemTables.all(session, RegistryAttribute.class).stream()
        .collect(Collectors.toMap(RegistryAttribute::name, RegistryAttribute::value));
  }

  public Installed open() {
    session.useReadCommitted();
    // Nodes that start together take turns, and the later ones find what the first made.
    session.execute(Sql.of("SELECT pg_advisory_xact_lock(hashtext('armillary schema'))"));
    Optional<String> given = settings.universe().map(UniverseFile::text);
    List<String> present =
        session.strings(
            Sql.of(
                "SELECT relname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = {}",
                Sql.text(schema)));
    if (!present.contains(RegistryAttribute.TABLE)) {
      return new Installed(
          create(given.orElseGet(UniverseFile::standardText), present), requested, requested);
    }
    Map<String, String> attributes = attributes(session, systemTables);
    VersionTuple version = VersionTuple.parse(stored(attributes, VERSION));
    SchemaVersions.check(version, !settings.readOnly());
    Catalog catalog =
        new Catalog(
            schema,
            UniverseFile.parse(stored(attributes, UNIVERSE)),
            SkyIndex.named(stored(attributes, SKY_INDEX), session));
    SchemaDigest.verify(
        session, systemTables, catalog.ownTables().stream().map(ElementTable::spec).toList());
    Optional<String> wanted =
        given.or(
            () -> settings.upgrade() ? Optional.of(UniverseFile.standardText()) : Optional.empty());
    Catalog open = wanted.map(text -> upgrade(catalog, text)).orElse(catalog);
    checkUniverse.accept(open.universe());
    return new Installed(open, migrate(open, version), requested);
  }

  /**
   * Returns the version that the registry has, after bringing it to the requested one if it may.
   */
  private VersionTuple migrate(Catalog catalog, VersionTuple version) {
    if (version.minor() >= requested.minor() || settings.readOnly()) {
      return version;
    }
    Migration migration = new Migration(session, catalog);
    if (!migration.isAllowed()) {
      Logger.getLogger(SchemaInstaller.class.getName())
          .warning(
              "The registry stays at schema version "
                  + version
                  + ", since only its owner can migrate it, on the primary.");
      return version;
    }
    migration.apply();
    store(List.of(new RegistryAttribute(VERSION, requested.toString())));
    storeDigests(catalog);
    return requested;
  }

  private Catalog create(String text, List<String> present) {
    DimensionUniverse universe = UniverseFile.parse(text);
    checkUniverse.accept(universe);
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
    Catalog catalog = new Catalog(schema, universe, SkyIndex.choose(settings.skyIndex(), session));
    // Even IF NOT EXISTS needs a right that the owner of a schema made for it may lack.
    if (!session.exists(Sql.of("SELECT FROM pg_namespace WHERE nspname = {}", Sql.text(schema)))) {
      session.execute(Sql.of("CREATE SCHEMA {}", Sql.name(schema)));
    }
    new Ddl(catalog).systemParts().forEach(session::execute);
    if (SchemaVersions.hasDefinitions(requested)) {
      session.execute(new Ddl(catalog).definitions());
    }
    if (SchemaVersions.hasChangeLog(requested)) {
      new Ddl(catalog).changeLog().forEach(session::execute);
    }
    createTables(catalog, catalog.ownTables());
    store(
        List.of(
            new RegistryAttribute(VERSION, requested.toString()),
            new RegistryAttribute(SKY_INDEX, catalog.skyIndex().name())));
    storeDescription(catalog, text);
    return catalog;
  }

  private Catalog upgrade(Catalog stored, String text) {
    Catalog wanted = new Catalog(schema, UniverseFile.parse(text), stored.skyIndex());
    UniverseChanges changes = UniverseChanges.between(stored.universe(), wanted.universe());
    if (!changes.obstacles().isEmpty()) {
      throw new IncompatibleVersionException(
          "Cannot open the registry with this universe: "
              + String.join("; ", changes.obstacles())
              + ". An upgrade only adds elements and nullable fields.");
    }
    if (changes.additions().isEmpty()) {
      return wanted;
    }
    if (!settings.upgrade() || settings.readOnly()) {
      throw new IncompatibleVersionException(
          "Cannot open the registry with this universe: "
              + String.join("; ", changes.additions())
              + ". Start once with --upgrade, and not read-only, to apply that.");
    }
    List<ElementTable> fresh = new ArrayList<>();
    for (ElementTable table : wanted.ownTables()) {
      stored
          .universe()
          .find(table.element().name())
          .ifPresentOrElse(
              old ->
                  table.element().metadata().stream()
                      .filter(field -> !old.recordType().names().contains(field.name()))
                      .forEach(field -> session.execute(new Ddl(wanted).add(table, field))),
              () -> fresh.add(table));
    }
    createTables(wanted, fresh);
    storeDescription(wanted, text);
    return wanted;
  }

  private void createTables(Catalog catalog, List<ElementTable> tables) {
    Ddl ddl = new Ddl(catalog);
    tables.forEach(table -> session.execute(ddl.create(table)));
    tables.forEach(table -> ddl.keysAndTriggers(table).forEach(session::execute));
  }

  private void storeDescription(Catalog catalog, String universe) {
    store(List.of(new RegistryAttribute(UNIVERSE, universe)));
    storeDigests(catalog);
  }

  private void storeDigests(Catalog catalog) {
    store(
        catalog.ownTables().stream().map(table -> SchemaDigest.of(session, table.spec())).toList());
  }

  private void store(List<RegistryAttribute> attributes) {
    Set<String> known = attributes(session, systemTables).keySet();
    systemTables.run(
        session,
        hibernate ->
            attributes.forEach(
                attribute -> {
                  if (known.contains(attribute.name())) {
                    hibernate.update(attribute);
                  } else {
                    hibernate.insert(attribute);
                  }
                }));
  }

  private static String stored(Map<String, String> attributes, String name) {
    String value = attributes.get(name);
    if (value == null) {
      throw new IncompatibleVersionException(
          "Cannot use the registry: "
              + RegistryAttribute.TABLE
              + " has no row named "
              + name
              + ".");
    }
    return value;
  }
}
