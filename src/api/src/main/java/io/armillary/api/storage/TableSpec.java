package io.armillary.api.storage;

import io.armillary.api.dimension.FieldSpec;
import java.io.Serializable;
import java.util.List;

/**
 * A table of the registry, for those who join their own SQL to it.
 *
 * @param columns the columns that hold record fields
 * @param primaryKey the names of the columns of the primary key
 */
public record TableSpec(
    String schema, String name, List<FieldSpec> columns, List<String> primaryKey)
    implements Serializable {
  public TableSpec {
    columns = List.copyOf(columns);
    primaryKey = List.copyOf(primaryKey);
  }
}
