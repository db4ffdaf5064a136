package io.armillary.web.feed;

import io.armillary.api.error.UnavailableException;
import io.armillary.store.change.ChangeFeed;
import io.armillary.store.change.FeedPage;
import io.armillary.web.exchange.ProblemDetails;
import io.armillary.web.exchange.Threads;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;

/**
 * Serves all the readers who wait, from one thread. It asks the database whether anything has
 * committed, and then reads once for all those who are at the same cursor.
 */
@ApplicationScoped
public class FeedReaders {
  private static final Logger LOG = Logger.getLogger(FeedReaders.class.getName());
  private static final int MAX_READERS = 10_000;
  private static final Duration POLL = Duration.ofMillis(100);

  private final Set<FeedReader> readers = ConcurrentHashMap.newKeySet();

  @Inject private ChangeFeed feed;
  @Inject private Threads threads;
  private volatile boolean stopped;

  @PostConstruct
  void start() {
    Future<?> unused = threads.spawn(this::run);
  }

  @PreDestroy
  void stop() {
    stopped = true;
    readers.forEach(FeedReader::close);
  }

  public int count() {
    return readers.size();
  }

  /**
   * Takes over a request, which then holds no thread.
   *
   * @param first what the query has found so far. A stream of events begins with it.
   * @param wait how long a page waits for its first change
   * @param expiry when the reader's token ends, and the answer with it
   */
  public void add(
      HttpServletRequest request,
      HttpServletResponse response,
      FeedFormat format,
      FeedQuery query,
      FeedPage first,
      Duration wait,
      Instant expiry)
      throws IOException {
    if (readers.size() >= MAX_READERS) {
      throw new UnavailableException(
          "Cannot wait for changes: " + MAX_READERS + " readers do so already. Try again.");
    }
    response.setContentType(format.mediaType());
    // nginx would hold events back until its buffer is full.
    response.setHeader("X-Accel-Buffering", "no");
    AsyncAnswer answer = AsyncAnswer.start(request, response);
    if (format == FeedFormat.EVENTS) {
      answer.send(format.write(first), false);
    }
    readers.add(new FeedReader(answer, format, query.after(first), wait, expiry));
  }

  private void run() {
    while (!stopped && !Thread.currentThread().isInterrupted()) {
      boolean more = false;
      try {
        more = !readers.isEmpty() && deliver();
      } catch (RuntimeException | OutOfMemoryError e) {
        LOG.log(Level.FINE, "The readers of changes wait until the log can be read.", e);
      }
      readers.removeIf(FeedReader::tick);
      if (!more) {
        LockSupport.parkNanos(POLL.toNanos());
      }
    }
  }

  /** Gives one page to each reader who is due, and returns whether any has more to come. */
  private boolean deliver() {
    Object state = feed.state();
    boolean more = false;
    for (List<FeedReader> alike :
        readers.stream()
            .filter(reader -> reader.isDue(state))
            .collect(Collectors.groupingBy(FeedReader::query))
            .values()) {
      more |= deliver(alike, state);
    }
    return more;
  }

  private boolean deliver(List<FeedReader> alike, Object state) {
    FeedQuery query = alike.get(0).query();
    try {
      FeedPage page = query.run(feed);
      Map<FeedFormat, byte[]> written = new EnumMap<>(FeedFormat.class);
      alike.forEach(
          reader ->
              reader.take(
                  page,
                  state,
                  format -> written.computeIfAbsent(format, first -> first.write(page))));
      return page.changes().size() == query.limit();
    } catch (UnavailableException away) {
      // Their cursors stay good, so they go on waiting.
      return false;
    } catch (RuntimeException e) {
      ProblemDetails problem = ProblemDetails.of(e);
      LOG.log(
          Level.INFO,
          "Some readers of changes are refused: " + problem.detail(),
          problem.status() == 500 ? e : null);
      alike.forEach(reader -> reader.fail(problem));
      return false;
    }
  }
}
