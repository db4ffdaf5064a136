package io.armillary.core.query;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.error.InvalidQueryException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Data IDs that constrain a query: distinct rows of the keys of a group's required dimensions. */
public record Upload(DimensionGroup group, Set<List<Object>> rows) {
  static Upload of(List<DataCoordinate> dataIds) {
    DimensionGroup group = dataIds.get(0).group();
    Set<List<Object>> rows = new LinkedHashSet<>();
    for (DataCoordinate dataId : dataIds) {
      if (!dataId.group().equals(group)) {
        throw new InvalidQueryException(
            "Cannot use the data ID "
                + dataId
                + ": the others in its list are of the dimensions "
                + group
                + ".");
      }
      rows.add(group.required().stream().map(dimension -> dataId.get(dimension.name())).toList());
    }
    return new Upload(group, rows);
  }
}
