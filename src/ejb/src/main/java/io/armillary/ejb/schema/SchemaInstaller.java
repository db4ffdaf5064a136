package io.armillary.ejb.schema;

import com.google.common.collect.Sets;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.error.ReadOnlyException;
import io.armillary.api.storage.VersionTuple;
import io.armillary.core.universe.UniverseChanges;
import io.armillary.core.universe.UniverseFile;
import io.armillary.ejb.config.Settings;
import io.armillary.ejb.entity.Attribute;
import io.armillary.ejb.entity.Mapping;
import io.armillary.ejb.index.SkyIndex;
import io.armillary.ejb.sql.Link;
import io.armillary.ejb.sql.Sql;
import io.armillary.ejb.table.Catalog;
import io.armillary.ejb.table.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Opens the registry in a schema, making or upgrading it if need be, all in one transaction. */
public final class SchemaInstaller {
  private static final String VERSION = "version:" + SchemaVersions.EXTENSION;
  private static final String UNIVERSE = "universe";
  private static final String SKY_INDEX = "sky_index";
  private static final Pattern SCHEMA_NAME = Pattern.compile("(?!pg_)[A-Za-z_][A-Za-z0-9_-]{0,62}");

  /** An open registry. */
  public record Installed(Catalog catalog, VersionTuple version) {}

  private final Link link;
  private final Mapping fixed;
  private final Settings settings;
  private final String schema;
  private final Consumer<DimensionUniverse> vet;

  /**
   * Prepares to open a registry.
   *
   * @param vet throws for a universe that this deployment cannot serve, before anything is stored
   */
  public SchemaInstaller(
      Link link, Mapping fixed, Settings settings, Consumer<DimensionUniverse> vet) {
    this.link = link;
    this.fixed = fixed;
    this.settings = settings;
    this.schema = settings.schema();
    this.vet = vet;
  }

  /** Returns the name of the schema, if it is one that a registry can have. */
  public static String schema(Settings settings) {
    if (!SCHEMA_NAME.matcher(settings.schema()).matches()) {
      throw new IllegalArgumentException(
          "Cannot use the schema "
              + Words.show(settings.schema())
              + ": its name is up to 63 letters, digits, underscores and hyphens, and does not start with a digit or pg_.");
    }
    return settings.schema();
  }

  static Map<String, String> attributes(Link link, Mapping fixed) {
    return fixed.all(link, Attribute.class).stream()
        .collect(Collectors.toMap(Attribute::name, Attribute::value));
  }

  public Installed open() {
    // Nodes that start together take turns, and the later ones find what the first made.
    link.execute(Sql.of("SELECT pg_advisory_xact_lock(hashtext('armillary schema'))"));
    Optional<String> given = settings.universe().map(UniverseFile::text);
    List<String> present =
        link.strings(
            Sql.of(
                "SELECT relname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = {}",
                Sql.text(schema)));
    if (!present.contains(Attribute.TABLE)) {
      return new Installed(
          create(given.orElseGet(UniverseFile::standardText), present), SchemaVersions.CURRENT);
    }
    Map<String, String> attributes = attributes(link, fixed);
    VersionTuple version = VersionTuple.parse(stored(attributes, VERSION));
    SchemaVersions.check(version, !settings.readOnly());
    Catalog catalog =
        new Catalog(
            schema,
            UniverseFile.parse(stored(attributes, UNIVERSE)),
            SkyIndex.named(stored(attributes, SKY_INDEX), link));
    SchemaDigest.verify(link, fixed, catalog.ownTables().stream().map(Table::spec).toList());
    Optional<String> wanted =
        given.or(
            () -> settings.upgrade() ? Optional.of(UniverseFile.standardText()) : Optional.empty());
    Catalog open = wanted.map(text -> upgrade(catalog, text)).orElse(catalog);
    vet.accept(open.universe());
    return new Installed(open, version);
  }

  private Catalog create(String text, List<String> present) {
    DimensionUniverse universe = UniverseFile.parse(text);
    vet.accept(universe);
    if (settings.readOnly()) {
      throw new ReadOnlyException(
          "Cannot start read-only: the schema " + schema + " holds no registry.");
    }
    if (!link.strings(Sql.of("SHOW server_encoding")).contains("UTF8")) {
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
    Catalog catalog = new Catalog(schema, universe, SkyIndex.choose(settings.skyIndex(), link));
    // Even IF NOT EXISTS needs a right that the owner of a schema made for it may lack.
    if (!link.exists(Sql.of("SELECT FROM pg_namespace WHERE nspname = {}", Sql.text(schema)))) {
      link.execute(Sql.of("CREATE SCHEMA {}", Sql.name(schema)));
    }
    new Ddl(catalog).fixedParts().forEach(link::execute);
    createTables(catalog, catalog.ownTables());
    store(
        List.of(
            new Attribute(VERSION, SchemaVersions.CURRENT.toString()),
            new Attribute(SKY_INDEX, catalog.skyIndex().name())));
    describe(catalog, text);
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
    List<Table> fresh = new ArrayList<>();
    for (Table table : wanted.ownTables()) {
      stored
          .universe()
          .find(table.element().name())
          .ifPresentOrElse(
              old ->
                  table.element().metadata().stream()
                      .filter(field -> !old.recordType().names().contains(field.name()))
                      .forEach(field -> link.execute(new Ddl(wanted).add(table, field))),
              () -> fresh.add(table));
    }
    createTables(wanted, fresh);
    describe(wanted, text);
    return wanted;
  }

  private void createTables(Catalog catalog, List<Table> tables) {
    Ddl ddl = new Ddl(catalog);
    tables.forEach(table -> link.execute(ddl.create(table)));
    tables.forEach(table -> ddl.guards(table).forEach(link::execute));
  }

  private void describe(Catalog catalog, String universe) {
    store(
        Stream.concat(
                Stream.of(new Attribute(UNIVERSE, universe)),
                catalog.ownTables().stream().map(table -> SchemaDigest.of(link, table.spec())))
            .toList());
  }

  private void store(List<Attribute> attributes) {
    Set<String> known = attributes(link, fixed).keySet();
    fixed.run(
        link,
        session ->
            attributes.forEach(
                attribute -> {
                  if (known.contains(attribute.name())) {
                    session.update(attribute);
                  } else {
                    session.insert(attribute);
                  }
                }));
  }

  private static String stored(Map<String, String> attributes, String name) {
    String value = attributes.get(name);
    if (value == null) {
      throw new IncompatibleVersionException(
          "Cannot use the registry: " + Attribute.TABLE + " has no row named " + name + ".");
    }
    return value;
  }
}
