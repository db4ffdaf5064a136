package io.armillary.store.job;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.armillary.core.text.Json;
import io.armillary.core.text.ParsedValue;
import io.armillary.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A job as it was when it was read.
 *
 * @param id too long and random to be guessed
 * @param owner null for a caller with no token
 * @param runId the owner's own label for it
 * @param parameters empty in a list of jobs
 * @param attempt how many times a node has begun it
 * @param timeLimit how long it may run
 * @param resultType the media type of its result, once it is completed
 */
public record Job(
    String id,
    @Nullable String owner,
    @Nullable String runId,
    JobPhase phase,
    Map<String, String> parameters,
    int attempt,
    Instant created,
    @Nullable Instant started,
    @Nullable Instant ended,
    Instant destruction,
    Duration timeLimit,
    @Nullable String resultType,
    long resultBytes,
    @Nullable String error) {
  /** Returns the columns that {@link #read} takes. */
  static Sql columns(boolean withParameters) {
    return Sql.of(
        "id, owner, run_id, phase, {}, attempt, created, started, ended, destruction, seconds, result_type, result_bytes, error",
        withParameters ? Sql.name("parameters") : Sql.of("NULL::text"));
  }

  static Job read(ResultSet row) throws SQLException {
    String json = row.getString(5);
    return new Job(
        row.getString(1),
        row.getString(2),
        row.getString(3),
        JobPhase.valueOf(row.getString(4)),
        json == null
            ? Map.of()
            : ImmutableMap.copyOf(
                Maps.transformValues(Json.read(json).members(), ParsedValue::string)),
        row.getInt(6),
        row.getTimestamp(7).toInstant(),
        instant(row.getTimestamp(8)),
        instant(row.getTimestamp(9)),
        row.getTimestamp(10).toInstant(),
        Duration.ofSeconds(row.getLong(11)),
        row.getString(12),
        row.getLong(13),
        row.getString(14));
  }

  private static @Nullable Instant instant(@Nullable Timestamp time) {
    return time == null ? null : time.toInstant();
  }
}
