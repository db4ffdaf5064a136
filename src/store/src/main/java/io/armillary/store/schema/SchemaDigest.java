package io.armillary.store.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.hash.Hashing;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.storage.TableSpec;
import io.armillary.store.entity.EntityMapping;
import io.armillary.store.entity.RegistryAttribute;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import java.util.List;
import java.util.Map;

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

  static RegistryAttribute of(SqlSession session, TableSpec table) {
    List<String> facts =
        session.strings(Sql.of(FACTS, Sql.text(Sql.name(table.schema(), table.name()).toString())));
    return new RegistryAttribute(
        "digest:" + table.name(),
        Hashing.sha256()
            .hashString(facts.stream().sorted().collect(joining("\n")), UTF_8)
            .toString());
  }

  /** Returns the names of the tables that are not as the registry made them. */
  public static List<String> changed(
      SqlSession session, EntityMapping systemTables, List<TableSpec> tables) {
    Map<String, String> stored = SchemaInstaller.attributes(session, systemTables);
    return tables.stream()
        .filter(
            table -> {
              RegistryAttribute now = of(session, table);
              return !now.value().equals(stored.get(now.name()));
            })
        .map(TableSpec::name)
        .toList();
  }

  public static void verify(
      SqlSession session, EntityMapping systemTables, List<TableSpec> tables) {
    List<String> changed = changed(session, systemTables, tables);
    if (!changed.isEmpty()) {
      throw new IncompatibleVersionException(
          "Cannot use the registry: the columns, keys or triggers of "
              + String.join(", ", changed)
              + " were changed by hand. Undo the change, or restore a backup.");
    }
  }
}
