package io.armillary.store.adql;

import io.armillary.core.algebra.ScalarType;
import io.armillary.core.spill.RowCodec;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlType;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Carries ADQL's values to PostgreSQL and back. A figure goes as its doubles, in network order. */
final class SqlValues {
  private SqlValues() {}

  static Sql value(ScalarType type, @Nullable Object value) {
    return Sql.value(sqlType(type), packed(value));
  }

  static Sql array(ScalarType type, List<@Nullable Object> values) {
    List<@Nullable Object> items = new ArrayList<>(values.size());
    values.forEach(value -> items.add(packed(value)));
    return Sql.array(sqlType(type), items);
  }

  /** Returns rows as what follows {@code FROM}, and needs an alias. */
  static Sql table(List<ScalarType> types, List<@Nullable Object[]> rows) {
    if (types.isEmpty()) {
      return Sql.of("generate_series(1, {})", Sql.number(rows.size()));
    }
    return Sql.of(
        "unnest({})",
        Sql.list(
            IntStream.range(0, types.size())
                .mapToObj(
                    i ->
                        array(
                            types.get(i),
                            rows.stream().<@Nullable Object>map(row -> row[i]).toList()))
                .toList()));
  }

  static @Nullable Object[] read(ResultSet row, List<ScalarType> types) throws SQLException {
    @Nullable Object[] values = new Object[types.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = sqlType(types.get(i)).read(row, i + 1);
      if (values[i] instanceof byte[] bytes) {
        values[i] = RowCodec.doubles(bytes);
      }
    }
    return values;
  }

  private static @Nullable Object packed(@Nullable Object value) {
    return value instanceof double[] numbers ? RowCodec.packed(numbers) : value;
  }

  private static SqlType sqlType(ScalarType type) {
    return switch (type) {
      case BOOLEAN -> SqlType.BOOL;
      case INTEGER -> SqlType.INT;
      case DOUBLE -> SqlType.FLOAT;
      case STRING, NULL -> SqlType.STRING;
      case POINT, CIRCLE, POLYGON, ARRAY -> SqlType.BYTES;
      case REGION -> SqlType.REGION;
      case HASH -> SqlType.HASH;
      case TIMESPAN -> SqlType.TIMESPAN;
    };
  }
}
