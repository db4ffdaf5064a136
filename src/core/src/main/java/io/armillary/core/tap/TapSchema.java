package io.armillary.core.tap;

import com.google.common.base.Strings;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.format.VoDatatype;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The five tables of TAP 1.1 that describe all the tables, themselves included. */
public final class TapSchema {
  public static final String SCHEMA = "TAP_SCHEMA";

  private static final ImmutableMap<String, String> SCHEMAS =
      ImmutableMap.of(
          RegistryTables.SCHEMA,
          "The registry's records, with a table for each element.",
          ObservationModel.SCHEMA,
          "The observations, in the IVOA's data models.",
          SCHEMA,
          "The descriptions of this service's tables.");

  /** A foreign key, with the names that a query writes. */
  public record NamedKey(String id, String table, List<String> from, List<String> to) {}

  private final List<@Nullable Object[]> schemas = new ArrayList<>();
  private final List<@Nullable Object[]> tables = new ArrayList<>();
  private final List<@Nullable Object[]> columns = new ArrayList<>();
  private final List<@Nullable Object[]> keys = new ArrayList<>();
  private final List<@Nullable Object[]> keyColumns = new ArrayList<>();

  private TapSchema() {}

  /** Returns some tables, followed by those of TAP_SCHEMA. */
  public static List<PublishedTable> describing(List<PublishedTable> others) {
    TapSchema schema = new TapSchema();
    List<PublishedTable> all = Stream.concat(others.stream(), schema.ownTables().stream()).toList();
    all.stream()
        .map(PublishedTable::schema)
        .distinct()
        .forEach(name -> add(schema.schemas, name, null, description(name), schema.schemas.size()));
    all.forEach(schema::describe);
    return all;
  }

  public static String description(String schema) {
    return SCHEMAS.getOrDefault(schema, "");
  }

  /** Returns {@code table} or {@code view}. */
  public static String type(PublishedTable table) {
    return table.content() instanceof PublishedTable.View ? "view" : "table";
  }

  public static List<NamedKey> keys(PublishedTable table) {
    return table.keys().stream()
        .map(
            key ->
                new NamedKey(
                    table.schema() + "." + table.name() + ":" + String.join(",", key.from()),
                    AdqlNames.written(table.schema()) + "." + AdqlNames.written(key.table()),
                    Lists.transform(key.from(), AdqlNames::written),
                    Lists.transform(key.to(), AdqlNames::written)))
        .toList();
  }

  private void describe(PublishedTable table) {
    String name = table.written();
    add(
        tables,
        table.schema(),
        name,
        type(table),
        table.utype(),
        Strings.emptyToNull(table.description()),
        tables.size());
    int index = 0;
    for (PublishedColumn column : table.columns()) {
      AnswerColumn info = column.info();
      String size = info.arraysize();
      add(
          columns,
          name,
          AdqlNames.written(info.name()),
          info.type().word(),
          size,
          info.xtype(),
          size == null ? null : Ints.tryParse(size),
          Strings.emptyToNull(info.description()),
          info.utype(),
          info.unit(),
          info.ucd(),
          column.indexed() ? 1 : 0,
          column.principal() ? 1 : 0,
          column.standard() ? 1 : 0,
          index++);
    }
    for (NamedKey key : keys(table)) {
      add(keys, key.id(), name, key.table(), null, null);
      for (int i = 0; i < key.from().size(); i++) {
        add(keyColumns, key.id(), key.from().get(i), key.to().get(i));
      }
    }
  }

  private List<PublishedTable> ownTables() {
    PublishedColumn utype = text("utype", "Its place in a data model.");
    PublishedColumn description = column("description", VoDatatype.UNICODE_CHAR, "What it is.");
    return List.of(
        table(
            "schemas",
            "The schemas.",
            schemas,
            List.of(),
            text("schema_name", "The schema's name."),
            utype,
            description,
            number("schema_index", "Its place in a list of schemas.")),
        table(
            "tables",
            "The tables.",
            tables,
            List.of(key("schema_name", "schemas", "schema_name")),
            text("schema_name", "The schema that holds the table."),
            text("table_name", "The table's name, as a query writes it."),
            text("table_type", "Either table or view."),
            utype,
            description,
            number("table_index", "Its place in a list of tables.")),
        table(
            "columns",
            "The columns of the tables.",
            columns,
            List.of(key("table_name", "tables", "table_name")),
            text("table_name", "The table that holds the column."),
            text("column_name", "The column's name, as a query writes it."),
            text("datatype", "Its type in a VOTable."),
            text("arraysize", "How many items a cell has; * if that varies."),
            text("xtype", "What its values stand for, beyond their type."),
            number("size", "The arraysize, if that is one number."),
            description,
            utype,
            text("unit", "Its unit, as a VOUnit."),
            text("ucd", "Its Unified Content Descriptor."),
            number("indexed", "1 if an index serves conditions on it, and else 0."),
            number("principal", "1 if it is among its table's main columns, and else 0."),
            number("std", "1 if a standard defines it, and else 0."),
            number("column_index", "Its place in its table.")),
        table(
            "keys",
            "The foreign keys, by which tables are joined.",
            keys,
            List.of(
                key("from_table", "tables", "table_name"),
                key("target_table", "tables", "table_name")),
            text("key_id", "The key's name."),
            text("from_table", "The table that has the key."),
            text("target_table", "The table whose rows it names."),
            description,
            utype),
        table(
            "key_columns",
            "The columns of the foreign keys.",
            keyColumns,
            List.of(key("key_id", "keys", "key_id")),
            text("key_id", "The key's name."),
            text("from_column", "A column of the table that has the key."),
            text("target_column", "The column of the other table that equals it.")));
  }

  private static PublishedTable table(
      String name,
      String description,
      List<@Nullable Object[]> rows,
      List<PublishedTable.ForeignKey> keys,
      PublishedColumn... columns) {
    return new PublishedTable(
        SCHEMA,
        name,
        description,
        null,
        List.of(columns),
        keys,
        new PublishedTable.FixedRows(Collections.unmodifiableList(rows)));
  }

  private static PublishedTable.ForeignKey key(String from, String table, String to) {
    return new PublishedTable.ForeignKey(table, List.of(from), List.of(to));
  }

  private static PublishedColumn text(String name, String description) {
    return column(name, VoDatatype.CHAR, description);
  }

  private static PublishedColumn number(String name, String description) {
    return column(name, VoDatatype.INT, description);
  }

  private static PublishedColumn column(String name, VoDatatype type, String description) {
    return new PublishedColumn(AnswerColumn.of(name, type, description), false, true, true);
  }

  private static void add(List<@Nullable Object[]> rows, @Nullable Object... cells) {
    rows.add(cells);
  }
}
