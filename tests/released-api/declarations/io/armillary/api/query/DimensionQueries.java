package io.armillary.api.query;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.api.value.SkyPoint;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

public interface DimensionQueries {
  String JNDI_NAME = "java:global/dimensions/queries";

  void forEach(Query query, Consumer<Row> action);

  void forEach(Relation relation, List<Column> columns, Consumer<List<@Nullable Object>> action);

  List<Row> list(Query query);

  Page page(Query query, @Nullable String cursor);

  long count(Query query);

  boolean any(Query query);

  Explanation explain(Query query);

  ExpandedDataId expand(DataCoordinate dataId);

  long pixel(String dimension, SkyPoint point);
}
