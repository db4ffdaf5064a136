package io.armillary.core.query;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a query gives for each row.
 *
 * @param element the element whose records are asked for, if records are
 * @param group the dimensions whose keys tell rows apart
 * @param columns what is shown, each under the name of its field
 */
public record Answer(
    @Nullable DimensionElement element,
    DimensionGroup group,
    List<Column> columns,
    List<FieldSpec> fields,
    boolean withRecords) {
  public static Answer of(DimensionGroup group) {
    return of(group, group.keyOrder().stream().<Column>map(Column.Key::new).toList());
  }

  public static Answer of(DimensionGroup group, List<Column> columns) {
    return new Answer(null, group, columns, columns.stream().map(Column::spec).toList(), false);
  }

  public static Answer of(DimensionElement element) {
    return new Answer(
        element,
        element.minimalGroup(),
        new Relation.Records(element).columns(),
        element.recordType().fields(),
        false);
  }

  /** Returns the keys that tell rows apart. */
  public List<Column> identity() {
    return group.required().stream().<Column>map(Column.Key::new).toList();
  }

  /** Returns whether a column has one value for each row. */
  public boolean determines(Column column) {
    return group.contains(column.element());
  }
}
