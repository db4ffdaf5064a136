package io.armillary.store.change;

import java.util.Collections;
import java.util.List;

/** Lets the fuzzer reach the cursors of the feed of changes. */
public final class FeedCursors {
  private FeedCursors() {}

  /** Returns a cursor of some number of logs. */
  public static String sample(int logs) {
    LogView seen = new LogView(700, 9, 1_700_000_000_000_000L, 4, List.of(698L, 699L));
    LogCursor cursor = new LogCursor(-5, 3, seen, new LogView(800, 12, 1, 0, List.of()), 10, 2);
    return LogCursor.encode(Collections.nCopies(logs, cursor));
  }

  /** Reads a cursor, and returns it as it would be given out again. */
  public static String rewritten(String cursor) {
    List<LogCursor> parts = LogCursor.decode(cursor);
    parts.forEach(part -> part.target().covers(part.seen()));
    return LogCursor.encode(parts);
  }
}
