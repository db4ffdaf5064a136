package io.armillary.store.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.ReadOnlyException;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Turns a table into one that PostgreSQL partitions by ranges of a parent's key, in the caller's
 * transaction. The rows that it has become the first partition, and none is copied. A trigger on
 * the parent makes each later partition, so every node and every kind of write finds it there.
 */
public final class RangePartitions {
  private static final int MOST_PARTITIONS = 2000;
  private static final int LONGEST_STEM = 30;
  private static final String ATTRIBUTE = "partitions:";
  private static final String FUNCTION = "armillary_partition";
  private static final BigInteger LEAST = BigInteger.valueOf(Long.MIN_VALUE);

  /**
   * Takes the table, the parent's key column, the width, the end of the first partition, and the
   * stem of the names. To attach a partition holds up no reader or writer, as to create it in place
   * would.
   */
  private static final String ADD_PARTITIONS =
      """
      DECLARE
        whole regclass := format('%I.%I', TG_TABLE_SCHEMA, TG_ARGV[0]);
        width numeric := TG_ARGV[2];
        low numeric;
        part text;
      BEGIN
        FOR low IN EXECUTE format('SELECT DISTINCT k - mod(mod(k, $1) + $1, $1) FROM (SELECT %I::numeric k FROM written) w WHERE k >= $2 ORDER BY 1', TG_ARGV[1])
            USING width, TG_ARGV[3]::numeric LOOP
          part := format('%I.%I', TG_TABLE_SCHEMA, TG_ARGV[4] || low);
          CONTINUE WHEN to_regclass(part) IS NOT NULL;
          EXECUTE format('LOCK TABLE ONLY %s IN SHARE UPDATE EXCLUSIVE MODE', whole);
          CONTINUE WHEN to_regclass(part) IS NOT NULL;
          IF (SELECT count(*) FROM pg_inherits WHERE inhparent = whole) >= MOST THEN
            RAISE too_many_columns USING MESSAGE = format('%s has MOST partitions, and these keys need more', TG_ARGV[0]);
          END IF;
          EXECUTE format('CREATE TABLE %s (LIKE %s)', part, whole);
          EXECUTE format('CREATE TRIGGER keep_records BEFORE DELETE OR TRUNCATE ON %s EXECUTE FUNCTION %I.armillary_keep_records()', part, TG_TABLE_SCHEMA);
          EXECUTE format('ALTER TABLE %s ATTACH PARTITION %s FOR VALUES FROM (%s) TO (%s)', whole, part,
            CASE WHEN low < -9223372036854775808 THEN 'MINVALUE' ELSE low::text END,
            CASE WHEN low + width > 9223372036854775807 THEN 'MAXVALUE' ELSE (low + width)::text END);
        END LOOP;
        RETURN NULL;
      END"""
          .replace("MOST", Integer.toString(MOST_PARTITIONS));

  /**
   * How a table is divided.
   *
   * @param from where the partitions of that width begin. One partition holds all smaller keys.
   */
  public record Layout(long width, BigInteger from) {}

  private final SqlSession session;
  private final Catalog catalog;
  private final ElementTable table;
  private final ElementTable parent;
  private final Dimension key;
  private final String stem;

  /**
   * Prepares to partition an element's table.
   *
   * @throws InvalidQueryException if it is not of a kind that can be
   */
  public RangePartitions(SqlSession session, Catalog catalog, DimensionElement element) {
    this.session = session;
    this.catalog = catalog;
    this.key =
        ElementTable.indexOrder(element.required()).stream()
            .filter(dimension -> !(dimension instanceof GovernorDimension))
            .findFirst()
            .filter(
                first ->
                    element.hasOwnTable()
                        && first.hasOwnTable()
                        && !first.equals(element)
                        && first.primaryKey().type() == FieldType.INT)
            .orElseThrow(
                () ->
                    new InvalidQueryException(
                        "Cannot partition "
                            + element
                            + ": its key does not start with the integer key of a parent, as that of a visit's regions does."));
    this.table = catalog.table(element);
    this.parent = catalog.table(key);
    String name = element.name();
    // No element's name starts with an underscore.
    this.stem =
        "_"
            + (name.length() <= LONGEST_STEM
                ? name
                : name.substring(0, LONGEST_STEM) + Integer.toHexString(name.hashCode()))
            + "_";
  }

  /** Returns the layouts of a schema's partitioned tables, by the names of their elements. */
  public static Map<String, Layout> layouts(SqlSession session, String schema) {
    Map<String, Layout> layouts = new HashMap<>();
    session.forEach(
        Sql.of(
            "SELECT tgargs FROM pg_trigger JOIN pg_proc p ON p.oid = tgfoid JOIN pg_namespace n ON n.oid = pronamespace WHERE nspname = {} AND starts_with(proname, {})",
            Sql.text(schema),
            Sql.text(FUNCTION)),
        row -> Splitter.on('\0').splitToList(new String(row.getBytes(1), UTF_8)),
        arguments ->
            layouts.put(
                arguments.get(0),
                new Layout(Long.parseLong(arguments.get(2)), new BigInteger(arguments.get(3)))));
    return layouts;
  }

  /** Returns the dimension whose key divides the table. */
  public Dimension key() {
    return key;
  }

  /** Gives each later partition {@code width} values of the key, unless that is so already. */
  public void apply(RegistryAttributes attributes, long width) {
    Optional<String> stored = attributes.find(ATTRIBUTE + table.element());
    if (stored.equals(Optional.of(Long.toString(width)))) {
      return;
    }
    if (stored.isPresent()) {
      throw refusal("it is partitioned already, with the width " + stored.get());
    }
    checkAllowed();
    SchemaDigest.verify(
        session, attributes, catalog.ownTables().stream().map(ElementTable::spec).toList());
    // A wait for a lock holds up every later query of the table.
    session.execute(Sql.of("SET LOCAL lock_timeout = '5s'"));
    session.execute(Sql.of("LOCK {} IN SHARE ROW EXCLUSIVE MODE", parent.name()));
    Optional<BigInteger> end =
        session
            .strings(
                Sql.of(
                    "SELECT max({}) FROM {} HAVING count(*) > 0",
                    Sql.name(parent.keyColumn(key)),
                    parent.name()))
            .stream()
            .map(Long::parseLong)
            .map(
                last ->
                    BigInteger.valueOf(Math.floorDiv(last, width))
                        .add(BigInteger.ONE)
                        .multiply(BigInteger.valueOf(width)))
            .findFirst();
    divide(attributes, new Layout(width, end.orElse(LEAST)));
    SchemaDigest.store(session, attributes, catalog);
  }

  /** Partitions the table, whose parent has no key at or past the layout's {@code from}. */
  void divide(RegistryAttributes attributes, Layout layout) {
    replaceTable(Optional.of(layout.from()).filter(end -> !end.equals(LEAST)));
    addTrigger(layout.width(), layout.from());
    attributes.store(ATTRIBUTE + table.element(), Long.toString(layout.width()));
  }

  private void checkAllowed() {
    if (parent.layers().isPresent()) {
      throw refusal("this layer is not told when its base gains a " + key);
    }
    if (!session.exists(
        Sql.of(
            "SELECT FROM pg_class WHERE oid = {} AND pg_has_role(relowner, 'USAGE')",
            oid(table.name())))) {
      throw new ReadOnlyException(
          "Cannot partition " + table.element() + ": the database user does not own it.");
    }
    List<String> views =
        session.strings(
            Sql.of(
                "SELECT DISTINCT ev_class::regclass::text FROM pg_depend JOIN pg_rewrite r ON r.oid = objid WHERE classid = 'pg_rewrite'::regclass AND refobjid = {}",
                oid(table.name())));
    if (!views.isEmpty()) {
      throw refusal(
          "the views "
              + views
              + " would see only its first partition. Drop them, and make them again afterwards");
    }
  }

  private void replaceTable(Optional<BigInteger> end) {
    Sql first = Sql.name(catalog.schema(), stem + "first");
    session.execute(Sql.of("ALTER TABLE {} RENAME TO {}", table.name(), Sql.name(stem + "first")));
    session.execute(
        Sql.of(
            "CREATE TABLE {} (LIKE {}) PARTITION BY RANGE ({})",
            table.name(),
            first,
            Sql.name(table.keyColumn(key))));
    session.execute(Sql.of("ALTER TABLE {} OWNER TO {}", table.name(), ownerOf(first)));
    session
        .list(
            Sql.of(
                "SELECT privilege_type, grantee = 0, pg_get_userbyid(grantee) FROM pg_class, aclexplode(relacl) WHERE oid = {}",
                oid(first)),
            row ->
                Sql.of(
                    "GRANT {} ON {} TO {}",
                    Sql.of(row.getString(1)),
                    table.name(),
                    row.getBoolean(2) ? Sql.of("PUBLIC") : Sql.name(row.getString(3))))
        .forEach(session::execute);
    new Ddl(catalog).keysAndTriggers(table).forEach(session::execute);
    session.execute(
        end.map(
                bound ->
                    Sql.of(
                        "ALTER TABLE {} ATTACH PARTITION {} FOR VALUES FROM (MINVALUE) TO ({})",
                        table.name(),
                        first,
                        bound.bitLength() < Long.SIZE
                            ? Sql.number(bound.longValue())
                            : Sql.of("MAXVALUE")))
            .orElse(Sql.of("DROP TABLE {}", first)));
    session.execute(Sql.of("ANALYZE {}", table.name()));
  }

  /** The function runs as the table's owner, since a writer need not be that. */
  private void addTrigger(long width, BigInteger from) {
    Sql function = Sql.name(catalog.schema(), FUNCTION + stem);
    session.execute(
        Sql.of(
            "{} SECURITY DEFINER SET search_path = pg_catalog, pg_temp",
            Ddl.function(function, ADD_PARTITIONS)));
    session.execute(
        Sql.of(
            "CREATE TRIGGER {} AFTER INSERT ON {} REFERENCING NEW TABLE AS written EXECUTE FUNCTION {}({})",
            Sql.name("partition" + stem),
            parent.name(),
            function,
            Sql.list(
                Stream.of(table.element().name(), parent.keyColumn(key), width, from, stem)
                    .map(String::valueOf)
                    .map(Sql::literal)
                    .toList())));
    session.execute(Sql.of("REVOKE ALL ON FUNCTION {}() FROM PUBLIC", function));
    session.execute(Sql.of("ALTER FUNCTION {}() OWNER TO {}", function, ownerOf(table.name())));
  }

  private Sql ownerOf(Sql name) {
    return Sql.name(
        session
            .strings(
                Sql.of("SELECT pg_get_userbyid(relowner) FROM pg_class WHERE oid = {}", oid(name)))
            .get(0));
  }

  private static Sql oid(Sql name) {
    return Sql.of("to_regclass({})", Sql.text(name.toString()));
  }

  private IncompatibleVersionException refusal(String why) {
    return new IncompatibleVersionException(
        "Cannot partition " + table.element() + ": " + why + ".");
  }
}
