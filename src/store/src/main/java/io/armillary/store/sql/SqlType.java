package io.armillary.store.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Longs;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.store.column.HashConverter;
import io.armillary.store.column.RegionConverter;
import io.armillary.store.column.TimespanConverter;
import java.nio.ByteBuffer;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How the values of each field type are held, bound, read and copied. */
public enum SqlType {
  INT("int8", Long.class),
  FLOAT("float8", Double.class),
  BOOL("bool", Boolean.class),
  STRING("text", String.class),
  HASH("bytea", byte[].class),
  REGION("bytea", byte[].class),
  TIMESPAN("int8range", String.class),
  /** Plain bytes, which no field has. */
  BYTES("bytea", byte[].class);

  private final String sqlName;
  private final Class<?> jdbcClass;

  SqlType(String sqlName, Class<?> jdbcClass) {
    this.sqlName = sqlName;
    this.jdbcClass = jdbcClass;
  }

  public static SqlType of(FieldSpec field) {
    return valueOf(field.type().name());
  }

  String sqlName() {
    return sqlName;
  }

  /** Returns the type of a column. */
  public Sql declaration() {
    return Sql.of(sqlName + collation());
  }

  /** Makes strings, whether stored or bound, compare by code point in a database of any locale. */
  String collation() {
    return this == STRING ? " COLLATE \"C\"" : "";
  }

  /** Returns what converts an entity's attribute, unless the driver takes the value as it is. */
  public Optional<Class<?>> converter() {
    return switch (this) {
      case HASH -> Optional.of(HashConverter.class);
      case REGION -> Optional.of(RegionConverter.class);
      case TIMESPAN -> Optional.of(TimespanConverter.class);
      default -> Optional.empty();
    };
  }

  /** Returns the class of the values that the driver takes. */
  Class<?> jdbcClass() {
    return jdbcClass;
  }

  public @Nullable Object toJdbc(@Nullable Object value) {
    return value == null
        ? null
        : switch (this) {
          case HASH -> ((Hash) value).bytes();
          case REGION -> ((Region) value).encoded();
          case TIMESPAN -> TimespanConverter.range((Timespan) value);
          default -> value;
        };
  }

  public @Nullable Object fromJdbc(@Nullable Object value) {
    return value == null
        ? null
        : switch (this) {
          case HASH -> Hash.of((byte[]) value);
          case REGION -> Region.decode((byte[]) value);
          case TIMESPAN -> TimespanConverter.timespan((String) value);
          default -> value;
        };
  }

  public @Nullable Object read(ResultSet row, int column) throws SQLException {
    Object value =
        switch (this) {
          case INT -> row.getLong(column);
          case FLOAT -> row.getDouble(column);
          case BOOL -> row.getBoolean(column);
          case STRING, TIMESPAN -> row.getString(column);
          case HASH, REGION, BYTES -> row.getBytes(column);
        };
    return row.wasNull() ? null : fromJdbc(value);
  }

  /** Returns a value as PostgreSQL's binary format has it. */
  byte[] binary(Object value) {
    return switch (this) {
      case INT -> Longs.toByteArray((Long) value);
      case FLOAT -> Longs.toByteArray(Double.doubleToRawLongBits((Double) value));
      case BOOL -> new byte[] {(byte) ((Boolean) value ? 1 : 0)};
      case STRING -> ((String) value).getBytes(UTF_8);
      case HASH, REGION, BYTES -> (byte[]) requireNonNull(toJdbc(value));
      case TIMESPAN -> binaryRange((Timespan) value);
    };
  }

  /** A flag byte (1 empty, 2 lower bound included, 8 no lower, 16 no upper), then each bound. */
  private static byte[] binaryRange(Timespan span) {
    if (span.isEmpty()) {
      return new byte[] {1};
    }
    boolean begins = span.begin() != Timespan.NO_BEGIN;
    boolean ends = span.end() != Timespan.NO_END;
    ByteBuffer bytes = ByteBuffer.allocate(25).put((byte) ((begins ? 2 : 8) | (ends ? 0 : 16)));
    if (begins) {
      bytes.putInt(Long.BYTES).putLong(span.begin());
    }
    if (ends) {
      bytes.putInt(Long.BYTES).putLong(span.end());
    }
    return Arrays.copyOf(bytes.array(), bytes.position());
  }
}
