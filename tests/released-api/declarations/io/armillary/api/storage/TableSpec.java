package io.armillary.api.storage;

import io.armillary.api.dimension.FieldSpec;
import java.util.List;

public record TableSpec(
    String schema, String name, List<FieldSpec> columns, List<String> primaryKey) {
  public TableSpec {}
}
