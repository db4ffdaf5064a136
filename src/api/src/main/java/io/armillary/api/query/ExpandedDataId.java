package io.armillary.api.query;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.value.ValueJson;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.annotation.JsonbTypeSerializer;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** A data ID with its implied keys, and the records of its group's elements by name. */
public record ExpandedDataId(
    @JsonbProperty("data_id") DataCoordinate dataId,
    @JsonbTypeSerializer(ValueJson.Tree.class) Map<String, DimensionRecord> records)
    implements Serializable {
  public ExpandedDataId {
    records = Collections.unmodifiableMap(new LinkedHashMap<>(records));
  }
}
