package io.armillary.store.column;

import io.armillary.api.value.Timespan;
import jakarta.persistence.AttributeConverter;
import org.jspecify.annotations.Nullable;

/** Holds a timespan as the text of an {@code int8range}. */
public class TimespanConverter implements AttributeConverter<Timespan, String> {
  @Override
  public @Nullable String convertToDatabaseColumn(@Nullable Timespan value) {
    return value == null ? null : range(value);
  }

  @Override
  public @Nullable Timespan convertToEntityAttribute(@Nullable String text) {
    return text == null ? null : timespan(text);
  }

  public static String range(Timespan span) {
    return span.isEmpty()
        ? "empty"
        : (span.begin() == Timespan.NO_BEGIN ? "(" : "[" + span.begin())
            + ","
            + (span.end() == Timespan.NO_END ? "" : span.end())
            + ")";
  }

  public static Timespan timespan(String range) {
    int comma = range.indexOf(',');
    int last = range.length() - 1;
    return comma < 0
        ? Timespan.EMPTY
        : new Timespan(
            comma == 1 ? Timespan.NO_BEGIN : Long.parseLong(range, 1, comma, 10),
            comma + 1 == last ? Timespan.NO_END : Long.parseLong(range, comma + 1, last, 10));
  }
}
