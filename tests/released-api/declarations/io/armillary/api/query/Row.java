package io.armillary.api.query;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.FieldSpec;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

public interface Row {
  List<FieldSpec> fields();

  @Nullable Object get(int index);

  @Nullable Object get(String field);

  DataCoordinate dataId();

  DimensionRecord record();

  Map<String, DimensionRecord> records();
}
