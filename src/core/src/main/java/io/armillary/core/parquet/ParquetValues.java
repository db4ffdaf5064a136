package io.armillary.core.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import io.armillary.api.dimension.Words;
import io.armillary.api.value.Hash;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Set;
import java.util.function.Function;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;

/**
 * Gives a Parquet value its Java form: a {@code Boolean}, {@code Long}, {@code Double} or {@code
 * String}; a {@code BigInteger} past 63 bits; a {@link Hash} of other bytes; and ISO text in UTC
 * for a date or a time.
 */
final class ParquetValues {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private static final int MAX_VALUE_BYTES = 1 << 20;

  /** Arrow's widest decimal has half as many. */
  private static final int MAX_DECIMAL_BYTES = 64;

  private ParquetValues() {}

  static Function<ColumnReader, Object> conversion(SchemaElement schema) {
    // Writers state the older annotation too, wherever it can say what the newer one does.
    String older = schema.isSetConverted_type() ? schema.getConverted_type().name() : "";
    LogicalType newer = schema.isSetLogicalType() ? schema.getLogicalType() : new LogicalType();
    Type physical = schema.isSetType() ? schema.getType() : Type.BYTE_ARRAY;
    if (schema.getConverted_type() == ConvertedType.DECIMAL) {
      return reader -> decimal(new BigDecimal(unscaled(physical, reader), schema.getScale()));
    }
    return switch (physical) {
      case BOOLEAN -> ColumnReader::getBoolean;
      case FLOAT -> reader -> (double) reader.getFloat();
      case DOUBLE -> ColumnReader::getDouble;
      case INT32 ->
          switch (older) {
            case "DATE" -> reader -> LocalDate.ofEpochDay(reader.getInteger()).toString();
            case "UINT_32" -> reader -> Integer.toUnsignedLong(reader.getInteger());
            default -> reader -> (long) reader.getInteger();
          };
      case INT64 -> integer(older, newer);
      case INT96 ->
          reader -> julianTime(reader.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN));
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY ->
          (newer.isSetSTRING() || Set.of("UTF8", "ENUM", "JSON").contains(older))
              ? reader -> text(schema.getName(), bytes(reader, MAX_VALUE_BYTES))
              : reader -> Hash.of(bytes(reader, MAX_VALUE_BYTES));
    };
  }

  /**
   * Returns the class of what {@link #conversion} gives, or {@code Object} unless that is plain.
   */
  static Class<?> valueClass(SchemaElement schema) {
    String older = schema.isSetConverted_type() ? schema.getConverted_type().name() : "";
    LogicalType newer = schema.isSetLogicalType() ? schema.getLogicalType() : new LogicalType();
    boolean plain = !newer.isSetTIMESTAMP() && older.matches("|INT_\\d+|UINT_(8|16|32)");
    return switch (schema.getType()) {
      case BOOLEAN -> Boolean.class;
      case FLOAT, DOUBLE -> Double.class;
      case INT32, INT64 -> plain ? Long.class : Object.class;
      default -> newer.isSetSTRING() || older.equals("UTF8") ? String.class : Object.class;
    };
  }

  private static Function<ColumnReader, Object> integer(String older, LogicalType newer) {
    if (newer.isSetTIMESTAMP() || older.startsWith("TIMESTAMP_")) {
      String unit =
          newer.isSetTIMESTAMP()
              ? newer.getTIMESTAMP().getUnit().getSetField().name()
              : older.substring("TIMESTAMP_".length());
      ChronoUnit step = ChronoUnit.valueOf(unit);
      return reader -> Instant.EPOCH.plus(reader.getLong(), step).toString();
    }
    boolean unsigned = older.equals("UINT_64");
    return reader -> {
      long bits = reader.getLong();
      return unsigned && bits < 0 ? new BigInteger(Long.toUnsignedString(bits)) : (Object) bits;
    };
  }

  private static BigInteger unscaled(Type physical, ColumnReader reader) {
    return switch (physical) {
      case INT32 -> BigInteger.valueOf(reader.getInteger());
      case INT64 -> BigInteger.valueOf(reader.getLong());
      default -> new BigInteger(bytes(reader, MAX_DECIMAL_BYTES));
    };
  }

  private static byte[] bytes(ColumnReader reader, int most) {
    if (reader.getBinary().length() > most) {
      throw new UnreadableParquet("one value is longer than " + most + " bytes");
    }
    return reader.getBinary().getBytes();
  }

  private static Object decimal(BigDecimal number) {
    if (number.scale() != 0) {
      return number.doubleValue();
    }
    return number.unscaledValue().bitLength() < Long.SIZE
        ? (Object) number.longValue()
        : number.unscaledValue();
  }

  private static String julianTime(ByteBuffer bytes) {
    return Instant.EPOCH
        .plusNanos(bytes.getLong())
        .plus(bytes.getInt() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS)
        .toString();
  }

  private static String text(String column, byte[] bytes) {
    if (!Utf8.isWellFormed(bytes)) {
      throw new UnreadableParquet(
          "its column " + Words.show(column) + " has text that is not UTF-8");
    }
    return new String(bytes, UTF_8);
  }
}
