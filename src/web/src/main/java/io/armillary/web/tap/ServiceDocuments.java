package io.armillary.web.tap;

import com.google.common.base.Strings;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.NotFoundException;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.tap.AdqlNames;
import io.armillary.core.tap.ExampleQueries;
import io.armillary.core.tap.PublishedColumn;
import io.armillary.core.tap.PublishedTable;
import io.armillary.core.tap.TapSchema;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The documents of VOSI and DALI for the service's state, tables and examples. */
final class ServiceDocuments {
  private ServiceDocuments() {}

  static byte[] availability(boolean available) {
    return new XmlDocument()
        .open("vosi:availability", "xmlns:vosi", "http://www.ivoa.net/xml/VOSIAvailability/v1.0")
        .add("vosi:available", available)
        .add("vosi:note", available ? null : "The database does not answer.")
        .bytes();
  }

  /** Lists the tables by schema, in detail with their columns and keys. */
  static byte[] tables(List<PublishedTable> tables, boolean detail) {
    XmlDocument xml = root("vosi:tableset", null);
    Multimaps.index(tables, PublishedTable::schema)
        .asMap()
        .forEach(
            (schema, members) -> {
              xml.open("schema")
                  .add("name", schema)
                  .add("description", TapSchema.description(schema));
              members.forEach(
                  table ->
                      describe(xml.open("table", "type", TapSchema.type(table)), table, detail)
                          .close());
              xml.close();
            });
    return xml.bytes();
  }

  static byte[] table(List<PublishedTable> tables, String name) {
    PublishedTable found =
        Stream.concat(
                tables.stream().filter(table -> table.written().equals(name)),
                tables.stream()
                    .filter(table -> (table.schema() + "." + table.name()).equalsIgnoreCase(name)))
            .findFirst()
            .orElseThrow(
                () ->
                    new NotFoundException(
                        "Cannot find the table "
                            + Words.show(name)
                            + "."
                            + Words.suggest(
                                name, Lists.transform(tables, PublishedTable::written))));
    return describe(root("vosi:table", TapSchema.type(found)), found, true).bytes();
  }

  static byte[] examples(List<ExampleQueries.NamedQuery> examples) {
    XmlDocument xml =
        new XmlDocument()
            .open("html", "xmlns", "http://www.w3.org/1999/xhtml", "lang", "en")
            .open("head")
            .add("title", "Examples of ADQL")
            .close()
            .open("body", "vocab", "http://www.ivoa.net/rdf/examples#")
            .add("h1", "Examples of ADQL");
    int number = 0;
    for (ExampleQueries.NamedQuery example : examples) {
      number++;
      xml.open(
              "div",
              "id",
              "example-" + number,
              "resource",
              "#example-" + number,
              "typeof",
              "example")
          .add("h2", example.name(), "property", "name")
          .add("pre", example.adql(), "property", "query");
      example.tables().forEach(table -> xml.add("p", table, "property", "table"));
      xml.close();
    }
    return xml.bytes();
  }

  private static XmlDocument root(String name, @Nullable String type) {
    return new XmlDocument()
        .open(
            name,
            "type",
            type,
            "xmlns:vosi",
            "http://www.ivoa.net/xml/VOSITables/v1.0",
            "xmlns:vs",
            "http://www.ivoa.net/xml/VODataService/v1.1",
            "xmlns:xsi",
            XmlDocument.XSI);
  }

  private static XmlDocument describe(XmlDocument xml, PublishedTable table, boolean detail) {
    xml.add("name", table.written())
        .add("description", Strings.emptyToNull(table.description()))
        .add("utype", table.utype());
    if (!detail) {
      return xml;
    }
    for (PublishedColumn column : table.columns()) {
      AnswerColumn info = column.info();
      xml.open("column", "std", String.valueOf(column.standard()))
          .add("name", AdqlNames.written(info.name()))
          .add("description", Strings.emptyToNull(info.description()))
          .add("unit", info.unit())
          .add("ucd", info.ucd())
          .add("utype", info.utype())
          .add(
              "dataType",
              info.type().word(),
              "xsi:type",
              "vs:VOTableType",
              "arraysize",
              info.arraysize(),
              "extendedType",
              info.xtype())
          .add("flag", column.indexed() ? "indexed" : null)
          .add("flag", column.principal() ? "principal" : null)
          .close();
    }
    for (TapSchema.NamedKey key : TapSchema.keys(table)) {
      xml.open("foreignKey").add("targetTable", key.table());
      for (int i = 0; i < key.from().size(); i++) {
        xml.open("fkColumn")
            .add("fromColumn", key.from().get(i))
            .add("targetColumn", key.to().get(i))
            .close();
      }
      xml.close();
    }
    return xml;
  }
}
