package io.armillary.store.schema;

import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.dimension.RecordType;
import io.armillary.store.change.ChangeLog;
import io.armillary.store.entity.SavedDefinition;
import io.armillary.store.entity.SavedGroup;
import io.armillary.store.job.JobTables;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlType;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The statements that make a registry's tables. They are the stored format. */
final class Ddl {
  /** Takes pairs of a parent's name and a query for a key that it lacks, with %I for the schema. */
  private static final String CHECK_PARENTS =
      """
      DECLARE missing text;
      BEGIN
        FOR i IN 0 .. TG_NARGS - 1 BY 2 LOOP
          EXECUTE format(TG_ARGV[i + 1], TG_TABLE_SCHEMA) INTO missing;
          IF missing IS NOT NULL THEN
            RAISE foreign_key_violation USING CONSTRAINT = TG_ARGV[i], DETAIL = missing,
              MESSAGE = format('a row of %s has no %s', TG_TABLE_NAME, TG_ARGV[i]);
          END IF;
        END LOOP;
        RETURN NULL;
      END""";

  private static final String KEEP_RECORDS =
      """
      BEGIN
        RAISE restrict_violation USING
          MESSAGE = format('records of %s are never deleted, and their keys never change', TG_TABLE_NAME);
      END""";

  private final Catalog catalog;
  private final Sql checkParents;
  private final Sql keepRecords;

  Ddl(Catalog catalog) {
    this.catalog = catalog;
    this.checkParents = Sql.name(catalog.schema(), "armillary_check_parents");
    this.keepRecords = Sql.name(catalog.schema(), "armillary_keep_records");
  }

  List<Sql> systemParts() {
    return List.of(
        Sql.of(
            "CREATE TABLE {} (name text PRIMARY KEY, value text NOT NULL)",
            Sql.name(catalog.schema(), RegistryAttributes.TABLE)),
        Sql.of(
            "CREATE TABLE {} (id int8 GENERATED ALWAYS AS IDENTITY PRIMARY KEY, dimensions text NOT NULL UNIQUE)",
            Sql.name(catalog.schema(), SavedGroup.TABLE)),
        function(checkParents, CHECK_PARENTS),
        function(keepRecords, KEEP_RECORDS));
  }

  /** Returns what schema version 1.1.0 adds. The keys arrive compressed already. */
  List<Sql> changeLog() {
    Sql log = Sql.name(catalog.schema(), ChangeLog.TABLE);
    return List.of(
        Sql.of(
            "CREATE TABLE {} (xid xid8 NOT NULL DEFAULT pg_current_xact_id(), id int8 GENERATED ALWAYS AS IDENTITY, written_at timestamptz NOT NULL DEFAULT clock_timestamp(), element text NOT NULL, kind text NOT NULL, keys bytea NOT NULL, writer text, snapshot pg_snapshot NOT NULL DEFAULT pg_current_snapshot(), PRIMARY KEY (xid, id))",
            log),
        Sql.of("CREATE INDEX ON {} (xid) WHERE kind = 'pruned'", log),
        Sql.of("ALTER TABLE {} ALTER keys SET STORAGE EXTERNAL", log));
  }

  /** Returns the table of definitions, which schema version 1.1.0 also adds. */
  Sql definitions() {
    return Sql.of(
        "CREATE TABLE {} (governor text, name text, settings text NOT NULL, PRIMARY KEY (governor, name))",
        Sql.name(catalog.schema(), SavedDefinition.TABLE));
  }

  /** Returns the tables of jobs, which schema version 1.1.0 also adds. No digest covers them. */
  List<Sql> jobs() {
    Sql jobs = Sql.name(catalog.schema(), JobTables.JOBS);
    Sql chunks = Sql.name(catalog.schema(), JobTables.CHUNKS);
    return List.of(
        Sql.of(
            "CREATE TABLE {} (id text PRIMARY KEY, owner text, run_id text, phase text NOT NULL DEFAULT 'PENDING', parameters text NOT NULL DEFAULT '', attempt int4 NOT NULL DEFAULT 0, created timestamptz NOT NULL DEFAULT now(), started timestamptz, ended timestamptz, lease timestamptz, destruction timestamptz NOT NULL, seconds int8 NOT NULL, upload_bytes int8 NOT NULL DEFAULT 0, result_bytes int8 NOT NULL DEFAULT 0, result_type text, error text)",
            jobs),
        Sql.of("CREATE INDEX ON {} (owner, created)", jobs),
        Sql.of("CREATE INDEX ON {} (destruction)", jobs),
        Sql.of("CREATE INDEX ON {} (phase) WHERE ended IS NULL", jobs),
        Sql.of(
            "CREATE TABLE {} (job text REFERENCES {} ON DELETE CASCADE, file text, number int4, bytes bytea NOT NULL, PRIMARY KEY (job, file, number))",
            chunks,
            jobs),
        // PostgreSQL compresses more slowly than a query answers.
        Sql.of("ALTER TABLE {} ALTER bytes SET STORAGE EXTERNAL", chunks));
  }

  List<Sql> create(List<ElementTable> tables) {
    return Stream.concat(
            tables.stream().map(this::createTable),
            tables.stream().flatMap(table -> keysAndTriggers(table).stream()))
        .toList();
  }

  Sql createTable(ElementTable table) {
    // Numbers go first, where they need no padding to be aligned.
    List<Sql> columns =
        new ArrayList<>(
            table.element().recordType().fields().stream()
                .sorted(
                    Comparator.comparing(
                        field -> field.type() != FieldType.INT && field.type() != FieldType.FLOAT))
                .map(Ddl::column)
                .toList());
    table
        .element()
        .spatial()
        .ifPresent(
            family ->
                columns.add(
                    Sql.of(
                        "{} {}",
                        Sql.name(catalog.skyIndex().column()),
                        catalog.skyIndex().columnType())));
    return Sql.of("CREATE TABLE {} ({})", table.name(), Sql.list(columns));
  }

  Sql add(ElementTable table, FieldSpec field) {
    return Sql.of("ALTER TABLE {} ADD COLUMN {}", table.name(), column(field));
  }

  /**
   * Returns a table's keys, indexes and triggers. They are made after all the tables, so that
   * PostgreSQL gives none of them a name that a table needs.
   */
  List<Sql> keysAndTriggers(ElementTable table) {
    List<Sql> statements = new ArrayList<>(indexes(table));
    Sql name = table.name();
    statements.add(
        Sql.of(
            "CREATE TRIGGER keep_records BEFORE DELETE OR TRUNCATE OR UPDATE OF {} ON {} EXECUTE FUNCTION {}()",
            Sql.names(table.keyColumns()),
            name,
            keepRecords));
    Sql checks =
        Sql.list(
            table.nearestParents().stream()
                .flatMap(
                    parent ->
                        Stream.of(
                            parent.name(),
                            orphans(table, Sql.of("written"), parent, parentRows(parent))
                                .toString()))
                .map(Sql::literal)
                .toList());
    if (!table.nearestParents().isEmpty()) {
      for (String event : List.of("insert", "update")) {
        statements.add(
            Sql.of(
                "CREATE TRIGGER {} AFTER {} ON {} REFERENCING NEW TABLE AS written EXECUTE FUNCTION {}({})",
                Sql.name("check_parents_on_" + event),
                Sql.of(event),
                name,
                checkParents,
                checks));
      }
    }
    return statements;
  }

  /**
   * Returns a query that finds, as JSON, one key of a parent that some rows name and the parent
   * lacks. It probes the parent once for each distinct key.
   */
  Sql orphans(ElementTable table, Sql rows, Dimension parent, Sql parentTable) {
    Sql keys =
        Sql.list(
            parent.required().stream()
                .map(
                    key -> Sql.of("{} AS {}", Sql.name(table.keyColumn(key)), Sql.name(key.name())))
                .toList());
    Sql same =
        Sql.all(
            parent.required().stream()
                .map(
                    key ->
                        Sql.of(
                            "{} = {}",
                            Sql.name("_p", catalog.table(parent).keyColumn(key)),
                            Sql.name("_k", key.name())))
                .toList());
    return Sql.of(
        "SELECT to_json(_k)::text FROM (SELECT DISTINCT {} FROM {} OFFSET 0) _k WHERE (SELECT true FROM {} _p WHERE {} LIMIT 1) IS NULL LIMIT 1",
        keys,
        rows,
        parentTable,
        same);
  }

  /** Returns a parent's keys for a trigger, with %I for its own schema, which may be renamed. */
  private Sql parentRows(Dimension parent) {
    ElementTable table = catalog.table(parent);
    Sql own = Sql.of("%I.{}", Sql.name(parent.name()));
    Sql key = Sql.names(table.keyColumns());
    return table
        .layers()
        .map(
            layers ->
                Sql.of(
                    "(SELECT {} FROM {} UNION ALL SELECT {} FROM {})",
                    key,
                    own,
                    key,
                    layers.baseTable()))
        .orElse(own);
  }

  private List<Sql> indexes(ElementTable table) {
    DimensionElement element = table.element();
    Sql name = table.name();
    List<Sql> statements =
        new ArrayList<>(
            List.of(
                Sql.of(
                    "ALTER TABLE {} ADD PRIMARY KEY ({})", name, Sql.names(table.primaryKey()))));
    for (List<String> key : table.alternateKeys()) {
      statements.add(Sql.of("ALTER TABLE {} ADD UNIQUE ({})", name, Sql.names(key)));
    }
    // A cached parent has few values, so an index on it would seldom be worth its upkeep.
    for (Dimension parent : table.parents()) {
      List<String> key = table.keyColumns(ElementTable.indexOrder(parent.required()));
      if (!parent.isCached() && Collections.indexOfSubList(table.primaryKey(), key) != 0) {
        statements.add(Sql.of("CREATE INDEX ON {} ({})", name, Sql.names(key)));
      }
    }
    if (element.spatial().isPresent()) {
      statements.add(
          Sql.of(
              "CREATE INDEX ON {} USING {} ({})",
              name,
              catalog.skyIndex().method(),
              Sql.name(catalog.skyIndex().column())));
      statements.add(
          Sql.of("ALTER TABLE {} ALTER {} SET STATISTICS 0", name, Sql.name(RecordType.REGION)));
    }
    element
        .temporal()
        .ifPresent(
            family ->
                statements.add(
                    Sql.of(
                        "CREATE INDEX ON {} USING gist ({})",
                        name,
                        Sql.name(RecordType.TIMESPAN))));
    return statements;
  }

  private static Sql column(FieldSpec field) {
    return Sql.of(
        field.nullable() ? "{} {}" : "{} {} NOT NULL",
        Sql.name(ElementTable.column(field.name())),
        SqlType.of(field).declaration());
  }

  static Sql function(Sql name, String body) {
    return Sql.of(
        "CREATE FUNCTION {}() RETURNS trigger LANGUAGE plpgsql AS {}", name, Sql.literal(body));
  }
}
