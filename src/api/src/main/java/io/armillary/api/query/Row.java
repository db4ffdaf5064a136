package io.armillary.api.query;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.FieldSpec;
import jakarta.json.bind.annotation.JsonbTypeSerializer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One row of an answer. Those that a registry returns are {@link java.io.Serializable}. */
@JsonbTypeSerializer(QuerySerializers.OfRow.class)
public interface Row {
  /** Returns the columns, which are the same for every row of an answer. */
  List<FieldSpec> fields();

  /**
   * Returns the value at a position of {@link #fields}.
   *
   * @throws IndexOutOfBoundsException if there is no such position
   */
  @Nullable Object get(int index);

  /**
   * Returns the value of a column.
   *
   * @throws IllegalArgumentException if there is no such column
   */
  @Nullable Object get(String field);

  /** Returns the keys that identify the row, whichever fields were chosen. */
  DataCoordinate dataId();

  /**
   * Returns the row as a record.
   *
   * @throws IllegalStateException unless the query asked for records, with all their fields
   */
  DimensionRecord record();

  /** Returns the attached records by element name; none unless the query asked for them. */
  Map<String, DimensionRecord> records();
}
