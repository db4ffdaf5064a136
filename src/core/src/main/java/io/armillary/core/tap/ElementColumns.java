package io.armillary.core.tap;

import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.RecordType;
import io.armillary.api.relation.Column;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Finds the columns of an element's table by what they hold, and spells them for a query. */
record ElementColumns(PublishedTable table, PublishedTable.ElementRecords records) {
  /** Returns the published elements by name, in the universe's order. */
  static Map<String, ElementColumns> of(List<PublishedTable> tables) {
    Map<String, ElementColumns> all = new LinkedHashMap<>();
    for (PublishedTable table : tables) {
      if (table.content() instanceof PublishedTable.ElementRecords records) {
        all.put(table.name(), new ElementColumns(table, records));
      }
    }
    return all;
  }

  DimensionElement element() {
    return records.element();
  }

  /** Returns the column of a dimension that the element requires or implies. */
  PublishedColumn key(Dimension dimension) {
    return column(new Column.Key(dimension), PublishedTable.Part.WHOLE);
  }

  PublishedColumn region(PublishedTable.Part part) {
    return column(Column.of(element(), RecordType.REGION), part);
  }

  PublishedColumn time(PublishedTable.Part part) {
    return column(Column.of(element(), RecordType.TIMESPAN), part);
  }

  /** Returns the condition that joins this table to that of a dimension of its element. */
  String joinTo(String alias, ElementColumns parent, String parentAlias) {
    return parent.element().required().stream()
        .map(key -> written(alias, key(key)) + " = " + written(parentAlias, parent.key(key)))
        .collect(Collectors.joining(" AND "));
  }

  static String written(PublishedColumn column) {
    return AdqlNames.written(column.info().name());
  }

  static String written(String alias, PublishedColumn column) {
    return alias + "." + written(column);
  }

  private PublishedColumn column(Column stored, PublishedTable.Part part) {
    return table.columns().get(records.origins().indexOf(new PublishedTable.Origin(stored, part)));
  }
}
