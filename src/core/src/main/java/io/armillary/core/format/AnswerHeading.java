package io.armillary.core.format;

import io.armillary.core.notice.Notices;
import java.util.List;
import java.util.Map;

/**
 * All that a flat table says beside its rows. CSV and TSV have a place for its names alone.
 *
 * @param infos names and values, such as the text of the query
 * @param maxRows the most rows to write. One more row marks the answer as an overflow, and so does
 *     a limit of 0, as DALI demands.
 */
public record AnswerHeading(
    List<AnswerColumn> columns, Map<String, String> infos, Notices notices, long maxRows) {
  /** Returns the heading of a table with no limit. */
  public static AnswerHeading of(List<AnswerColumn> columns, Notices notices) {
    return new AnswerHeading(columns, Map.of(), notices, Long.MAX_VALUE);
  }
}
