package io.armillary.web.feed;

import io.armillary.store.change.FeedPage;
import io.armillary.web.access.Guard;
import io.armillary.web.exchange.ProblemDetails;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One reader who waits: for a page with a change in it, or for events without end. */
final class FeedReader {
  /**
   * Proxies close a stream that is silent for long, and only a write shows that a client is gone.
   */
  private static final Duration KEEP_ALIVE = Duration.ofSeconds(15);

  private static final Duration LONGEST_STALL = Duration.ofSeconds(60);

  private final AsyncAnswer answer;
  private final FeedFormat format;
  private final long deadline;
  private final Instant expiry;
  private FeedQuery query;

  /** The feed's state before the last read that left nothing more to give. */
  private @Nullable Object caughtUpAt;

  FeedReader(
      AsyncAnswer answer, FeedFormat format, FeedQuery query, Duration wait, Instant expiry) {
    this.expiry = expiry;
    this.answer = answer;
    this.format = format;
    this.query = query;
    this.deadline = System.nanoTime() + wait.toNanos();
  }

  FeedQuery query() {
    return query;
  }

  /** Returns whether the feed may have something for this reader, who is ready to take it. */
  boolean isDue(Object state) {
    return !state.equals(caughtUpAt) && answer.isIdle() && !hasExpired();
  }

  /**
   * Passes on what a read found.
   *
   * @param bytes gives the page in a format, and is shared by all who get it
   */
  void take(FeedPage page, Object state, Function<FeedFormat, byte[]> bytes) {
    query = query.after(page);
    caughtUpAt = page.changes().size() < query.limit() ? state : null;
    if (!page.changes().isEmpty()) {
      answer.send(bytes.apply(format), format == FeedFormat.PAGE);
    }
  }

  void fail(ProblemDetails problem) {
    answer.fail(problem, format.write(problem));
  }

  /** Does what time demands, and returns whether the reader is gone. */
  boolean tick() {
    if (!answer.isIdle()) {
      if (answer.silence().compareTo(LONGEST_STALL) > 0) {
        answer.close();
      }
    } else if (format == FeedFormat.EVENTS && hasExpired()) {
      fail(ProblemDetails.of(Guard.expired()));
    } else if (format == FeedFormat.PAGE
        ? System.nanoTime() - deadline > 0 || hasExpired()
        : answer.silence().compareTo(KEEP_ALIVE) > 0) {
      sendCursor(format == FeedFormat.PAGE);
    }
    return answer.isClosed();
  }

  /** Ends the answer with the reader's cursor, from which another node can go on. */
  void close() {
    if (answer.isIdle()) {
      sendCursor(true);
    }
    answer.close();
  }

  private boolean hasExpired() {
    return !Instant.now().isBefore(expiry);
  }

  private void sendCursor(boolean last) {
    answer.send(format.write(new FeedPage(List.of(), query.cursor())), last);
  }
}
