package io.armillary.api.query;

import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.api.value.ValueJson;
import jakarta.json.bind.serializer.JsonbSerializer;
import jakarta.json.bind.serializer.SerializationContext;
import jakarta.json.stream.JsonGenerator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Has JSON-B write a row as in the answer of the query route, and a query as in its body. */
final class QuerySerializers {
  private QuerySerializers() {}

  public static final class OfRow implements JsonbSerializer<Row> {
    @Override
    public void serialize(Row row, JsonGenerator json, SerializationContext context) {
      ValueJson.write(members(row), json, context);
    }
  }

  public static final class OfQuery implements JsonbSerializer<Query> {
    @Override
    public void serialize(Query query, JsonGenerator json, SerializationContext context) {
      ValueJson.write(members(query), json, context);
    }
  }

  static Map<String, ?> members(Row row) {
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    for (int i = 0; i < row.fields().size(); i++) {
      members.put(row.fields().get(i).name(), row.get(i));
    }
    if (!row.records().isEmpty()) {
      members.put("_records", row.records());
    }
    return members;
  }

  static Map<String, ?> members(Query query) {
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("where", query.expression());
    query
        .element()
        .ifPresentOrElse(
            element -> members.put("records", element),
            () -> members.put("dimensions", query.dimensions()));
    Map<String, @Nullable Object> binds = new LinkedHashMap<>();
    query.binds().forEach((name, value) -> binds.put(name, bound(value)));
    members.put("bind", binds);
    members.put("data_id", query.keys());
    query.dataIds().ifPresent(ids -> members.put("data_ids", ids));
    query
        .positions()
        .ifPresent(
            all -> members.put("positions", all.stream().map(QuerySerializers::position).toList()));
    members.put("order_by", query.order());
    members.put("fields", query.fieldNames());
    query.maxRows().ifPresent(limit -> members.put("limit", limit));
    members.put("with_records", query.attachesRecords());
    return members;
  }

  /** The route takes no point, and a query treats one as a circle of no radius. */
  private static @Nullable Object bound(@Nullable Object value) {
    return value instanceof SkyPoint point ? Region.circle(point, 0) : value;
  }

  private static Map<String, Object> position(Position position) {
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("name", position.name());
    members.put("ra", position.point().ra());
    members.put("dec", position.point().dec());
    members.put("radius", position.radius());
    if (position.time() != null) {
      members.put("time", ValueJson.date(position.time()) + "/tai");
    }
    return members;
  }
}
