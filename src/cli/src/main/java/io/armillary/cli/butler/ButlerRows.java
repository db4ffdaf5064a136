package io.armillary.cli.butler;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.dimension.RecordType;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.cli.console.Failure;
import io.armillary.core.time.ButlerTimes;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the rows of one of the Butler's tables into records. */
final class ButlerRows {

  private static final Pattern RANGE = Pattern.compile("[\\[(](-?\\d+)?,(-?\\d+)?\\)");
  private final RecordType type;
  private final ResultSet rows;
  private final Map<String, Integer> columns = new HashMap<>();

  ButlerRows(RecordType type, ResultSet rows) throws SQLException {
    this.type = type;
    this.rows = rows;
    for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
      columns.put(rows.getMetaData().getColumnLabel(i), i);
    }
  }

  /** Returns the record of the current row. */
  DimensionRecord record() throws SQLException {
    @Nullable Object[] values = new Object[type.fields().size()];
    for (int i = 0; i < values.length; i++) {
      FieldSpec field = type.fields().get(i);
      try {
        values[i] =
            field.type() == FieldType.TIMESPAN
                ? timespan(field.name())
                : value(field.type(), column(field.name()));
      } catch (IllegalArgumentException e) {
        List<@Nullable Object> key =
            Arrays.asList(values).subList(0, type.element().required().size());
        throw Failure.cannot("read the " + field.name() + " of " + type.element() + " " + key, e);
      }
    }
    return type.ofValues(values);
  }

  private @Nullable Object column(String name) throws SQLException {
    Integer position = columns.get(name);
    return position == null ? null : rows.getObject(position);
  }

  private static @Nullable Object value(FieldType type, @Nullable Object stored) {
    if (stored == null) {
      return null;
    }
    return switch (type) {
      case REGION -> Region.decode(bytes(stored));
      case HASH -> Hash.of(bytes(stored));
      case BOOL -> stored instanceof Number number ? (Object) (number.longValue() != 0) : stored;
      default -> stored;
    };
  }

  private static byte[] bytes(Object stored) {
    return stored instanceof byte[] raw ? raw : Base64.getDecoder().decode(stored.toString());
  }

  private @Nullable Timespan timespan(String name) throws SQLException {
    if (!columns.containsKey(name)) {
      Object begin = column(name + "_begin");
      Object end = column(name + "_end");
      return begin == null && end == null ? null : span(begin, end);
    }
    Object range = column(name);
    if (range == null) {
      return null;
    }
    Matcher bounds = RANGE.matcher(range.toString());
    if (bounds.matches()) {
      return span(bounds.group(1), bounds.group(2));
    }
    if (range.toString().equals("empty")) {
      return Timespan.EMPTY;
    }
    throw new IllegalArgumentException(range + " is not a range of nanoseconds");
  }

  private static Timespan span(@Nullable Object first, @Nullable Object last) {
    long begin = first == null ? ButlerTimes.FIRST : Long.parseLong(first.toString());
    long end = last == null ? ButlerTimes.LAST : Long.parseLong(last.toString());
    return ButlerTimes.timespan(begin, end);
  }
}
