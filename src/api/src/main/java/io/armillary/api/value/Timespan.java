package io.armillary.api.value;

import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.annotation.JsonbTypeDeserializer;
import jakarta.json.bind.annotation.JsonbTypeSerializer;
import jakarta.json.bind.annotation.JsonbVisibility;
import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Map;

/**
 * A half-open interval, in nanoseconds of TAI since 1970-01-01T00:00:00 TAI.
 *
 * @param begin the first instant, or {@link #NO_BEGIN}
 * @param end the instant after the last, or {@link #NO_END}
 */
@JsonbTypeSerializer(ValueSerializers.OfTimespan.class)
@JsonbTypeDeserializer(ValueDeserializers.ToTimespan.class)
@JsonbVisibility(ValueJson.AnnotatedOnly.class)
public record Timespan(long begin, long end) implements Serializable {
  public static final long NO_BEGIN = Long.MIN_VALUE;
  public static final long NO_END = Long.MAX_VALUE;
  public static final Timespan UNBOUNDED = new Timespan(NO_BEGIN, NO_END);

  /** Holds no instant. Every span that does not end after it begins equals this one. */
  public static final Timespan EMPTY = new Timespan(0, 0);

  public Timespan {
    if (begin >= end) {
      begin = 0;
      end = 0;
    }
  }

  public boolean isEmpty() {
    return begin == end;
  }

  /** Returns whether the span holds an instant, given in nanoseconds of TAI. */
  public boolean contains(long instant) {
    return begin <= instant && instant < end;
  }

  /** Returns whether the two spans share an instant. Spans that only touch do not. */
  public boolean overlaps(Timespan other) {
    return !isEmpty() && !other.isEmpty() && begin < other.end && other.begin < end;
  }

  /** Returns the bounds as TAI dates. */
  @Override
  public String toString() {
    return isEmpty() ? "(empty)" : "[" + show(begin) + ", " + show(end) + ") TAI";
  }

  private static String show(long bound) {
    return bound == NO_BEGIN || bound == NO_END
        ? "unbounded"
        : LocalDateTime.ofInstant(Instant.EPOCH.plusNanos(bound), ZoneOffset.UTC).toString();
  }

  @JsonbProperty("begin")
  @JsonbTypeSerializer(ValueJson.Inline.class)
  Map<String, ?> getJson() {
    return ValueJson.members(this);
  }
}
