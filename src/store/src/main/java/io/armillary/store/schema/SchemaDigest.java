package io.armillary.store.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.hash.Hashing;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.storage.TableSpec;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import java.util.List;
import java.util.Optional;

/**
 * Digests what the database says of a table: columns, unique keys and triggers. Plain indexes are
 * left out, so that an operator may add some, and so is all that a dump and restore changes.
 */
public final class SchemaDigest {
  private static final String FACTS =
      """
      WITH t AS (SELECT to_regclass({}) AS id)
      SELECT concat_ws(' ', 'column', attname, typname, attnotnull, collname)
        FROM t JOIN pg_attribute ON attrelid = id JOIN pg_type y ON y.oid = atttypid
        LEFT JOIN pg_collation c ON c.oid = attcollation WHERE attnum > 0 AND NOT attisdropped
      UNION ALL SELECT concat_ws(' ', 'unique', indisvalid, indpred IS NULL,
          (SELECT string_agg(attname, ',' ORDER BY attname) FROM pg_attribute
            WHERE attrelid = id AND attnum = ANY (indkey)))
        FROM t JOIN pg_index ON indrelid = id WHERE indisunique
      UNION ALL SELECT concat_ws(' ', 'trigger', tgname, tgtype, tgenabled, encode(tgargs, 'hex'), prosrc)
        FROM t JOIN pg_trigger ON tgrelid = id JOIN pg_proc p ON p.oid = tgfoid WHERE NOT tgisinternal""";

  private SchemaDigest() {}

  /** Records the present state of all of a registry's tables as the right one. */
  static void store(SqlSession session, RegistryAttributes attributes, Catalog catalog) {
    catalog.ownTables().stream()
        .map(ElementTable::spec)
        .forEach(table -> attributes.store(attributeOf(table), of(session, table)));
  }

  /** Returns the names of the tables that are not as the registry made them. */
  static List<String> changed(
      SqlSession session, RegistryAttributes attributes, List<TableSpec> tables) {
    return tables.stream()
        .filter(
            table -> !attributes.find(attributeOf(table)).equals(Optional.of(of(session, table))))
        .map(TableSpec::name)
        .toList();
  }

  private static String attributeOf(TableSpec table) {
    return "digest:" + table.name();
  }

  private static String of(SqlSession session, TableSpec table) {
    List<String> facts =
        session.strings(Sql.of(FACTS, Sql.text(Sql.name(table.schema(), table.name()).toString())));
    return Hashing.sha256()
        .hashString(facts.stream().sorted().collect(joining("\n")), UTF_8)
        .toString();
  }

  /** Refuses tables that are not as the registry made them. */
  public static void verify(
      SqlSession session, RegistryAttributes attributes, List<TableSpec> tables) {
    List<String> changed = changed(session, attributes, tables);
    if (!changed.isEmpty()) {
      throw new IncompatibleVersionException(
          "Cannot use the registry: the columns, keys or triggers of "
              + String.join(", ", changed)
              + " were changed by hand. Undo the change, or restore a backup.");
    }
  }
}
