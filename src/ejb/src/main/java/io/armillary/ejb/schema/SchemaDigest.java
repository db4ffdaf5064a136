package io.armillary.ejb.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.hash.Hashing;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.storage.TableSpec;
import io.armillary.ejb.entity.Attribute;
import io.armillary.ejb.entity.Mapping;
import io.armillary.ejb.sql.Link;
import io.armillary.ejb.sql.Sql;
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

  static Attribute of(Link link, TableSpec table) {
    List<String> facts =
        link.strings(Sql.of(FACTS, Sql.text(Sql.name(table.schema(), table.name()).toString())));
    return new Attribute(
        "digest:" + table.name(),
        Hashing.sha256()
            .hashString(facts.stream().sorted().collect(joining("\n")), UTF_8)
            .toString());
  }

  /** Returns the names of the tables that are not as the registry made them. */
  public static List<String> changed(Link link, Mapping fixed, List<TableSpec> tables) {
    Map<String, String> stored = SchemaInstaller.attributes(link, fixed);
    return tables.stream()
        .filter(
            table -> {
              Attribute now = of(link, table);
              return !now.value().equals(stored.get(now.name()));
            })
        .map(TableSpec::name)
        .toList();
  }

  public static void verify(Link link, Mapping fixed, List<TableSpec> tables) {
    List<String> changed = changed(link, fixed, tables);
    if (!changed.isEmpty()) {
      throw new IncompatibleVersionException(
          "Cannot use the registry: the columns, keys or triggers of "
              + String.join(", ", changed)
              + " were changed by hand. Undo the change, or restore a backup.");
    }
  }
}
