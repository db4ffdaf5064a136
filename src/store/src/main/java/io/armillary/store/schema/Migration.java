package io.armillary.store.schema;

import io.armillary.api.dimension.FieldSpec;
import io.armillary.store.change.ChangeLog;
import io.armillary.store.entity.SavedDefinition;
import io.armillary.store.job.JobTables;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.sql.SqlType;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import java.util.List;

/** Brings a registry of schema version 1.0.0 to 1.1.0, in the caller's transaction. */
final class Migration {
  private final SqlSession session;
  private final Catalog catalog;

  Migration(SqlSession session, Catalog catalog) {
    this.session = session;
    this.catalog = catalog;
  }

  /** Returns whether this user may change the schema. If not, the registry works as it is. */
  boolean isAllowed() {
    return session.exists(
        Sql.of(
            "SELECT FROM pg_class WHERE oid = to_regclass({}) AND pg_has_role(relowner, 'USAGE') AND has_schema_privilege(relnamespace, 'CREATE') AND current_setting('transaction_read_only') = 'off'",
            Sql.text(table(RegistryAttributes.TABLE).toString())));
  }

  void apply() {
    // A write that began without the log must end before any cache relies on the log.
    catalog
        .ownTables()
        .forEach(table -> session.execute(Sql.of("LOCK {} IN SHARE MODE", table.name())));
    new Ddl(catalog).changeLog().forEach(session::execute);
    shareLike(ChangeLog.TABLE, "SELECT, INSERT, DELETE", true);
    session.execute(new Ddl(catalog).definitions());
    shareLike(SavedDefinition.TABLE, "SELECT, INSERT, DELETE", true);
    new Ddl(catalog).jobs().forEach(session::execute);
    // A job is private, so the right to read records gives none to read jobs.
    shareLike(JobTables.JOBS, "SELECT, INSERT, UPDATE, DELETE", false);
    shareLike(JobTables.CHUNKS, "SELECT, INSERT, UPDATE, DELETE", false);
    catalog.ownTables().forEach(this::allowNulls);
  }

  /** Version 1.0.0 refused nulls in some fields in which a Butler stores them. */
  private void allowNulls(ElementTable table) {
    List<String> required =
        session.strings(
            Sql.of(
                "SELECT attname FROM pg_attribute WHERE attnotnull AND attrelid = to_regclass({})",
                Sql.text(table.name().toString())));
    for (FieldSpec column : table.spec().columns()) {
      if (column.nullable() && required.contains(column.name())) {
        session.execute(
            Sql.of("ALTER TABLE {} ALTER {} DROP NOT NULL", table.name(), Sql.name(column.name())));
      }
    }
  }

  /**
   * Gives a new table the registry's owner, and lets those who write records use it.
   *
   * @param forReaders whether those who only read records may read it
   */
  private void shareLike(String name, String writersRights, boolean forReaders) {
    Sql attributes = Sql.text(table(RegistryAttributes.TABLE).toString());
    String owner =
        session
            .strings(
                Sql.of(
                    "SELECT pg_get_userbyid(relowner) FROM pg_class WHERE oid = to_regclass({})",
                    attributes))
            .get(0);
    session.execute(Sql.of("ALTER TABLE {} OWNER TO {}", table(name), Sql.name(owner)));
    session
        .list(
            Sql.of(
                "SELECT grantee = 0, pg_get_userbyid(grantee), bool_or(privilege_type = 'INSERT') FROM pg_class, aclexplode(relacl) WHERE relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = to_regclass({})) AND relname = ANY ({}) GROUP BY grantee HAVING {} OR bool_or(privilege_type = 'INSERT')",
                attributes,
                Sql.array(
                    SqlType.STRING,
                    catalog.ownTables().stream().map(table -> table.element().name()).toList()),
                forReaders ? Sql.TRUE : Sql.FALSE),
            row ->
                Sql.of(
                    "GRANT {} ON {} TO {}",
                    Sql.of(row.getBoolean(3) ? writersRights : "SELECT"),
                    table(name),
                    row.getBoolean(1) ? Sql.of("PUBLIC") : Sql.name(row.getString(2))))
        .forEach(session::execute);
  }

  private Sql table(String name) {
    return Sql.name(catalog.schema(), name);
  }
}
