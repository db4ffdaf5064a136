package io.armillary.api.query;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.FieldSpec;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What stands for a row in a stream.
 *
 * @param asRecord the row as a record, or null if it is not one
 */
record RowForm(
    List<FieldSpec> fields,
    List<@Nullable Object> values,
    DataCoordinate dataId,
    @Nullable DimensionRecord asRecord,
    Map<String, DimensionRecord> records)
    implements Serializable {
  RowForm {
    fields = List.copyOf(fields);
    values = new ArrayList<>(values);
    records = new LinkedHashMap<>(records);
    if (values.size() != fields.size()) {
      throw new IllegalArgumentException("a row has one value for each column");
    }
    for (int i = 0; i < values.size(); i++) {
      if (values.get(i) != null && !fields.get(i).type().javaType().isInstance(values.get(i))) {
        throw new IllegalArgumentException(
            fields.get(i).name() + " must be of type " + fields.get(i).type());
      }
    }
  }

  static RowForm of(Row row) {
    List<@Nullable Object> values = new ArrayList<>();
    for (int i = 0; i < row.fields().size(); i++) {
      values.add(row.get(i));
    }
    return new RowForm(row.fields(), values, row.dataId(), recordOf(row), row.records());
  }

  Row toRow() {
    return new AbstractRow() {
      @Override
      public List<FieldSpec> fields() {
        return fields;
      }

      @Override
      public @Nullable Object get(int index) {
        return values.get(index);
      }

      @Override
      public DataCoordinate dataId() {
        return dataId;
      }

      @Override
      public DimensionRecord record() {
        if (asRecord == null) {
          throw notARecord();
        }
        return asRecord;
      }

      @Override
      public Map<String, DimensionRecord> records() {
        return Collections.unmodifiableMap(records);
      }
    };
  }

  private static @Nullable DimensionRecord recordOf(Row row) {
    try {
      return row.record();
    } catch (IllegalStateException notARecord) {
      return null;
    }
  }

  private Object readResolve() {
    return toRow();
  }
}
