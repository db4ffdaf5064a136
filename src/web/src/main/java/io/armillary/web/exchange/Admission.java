package io.armillary.web.exchange;

import com.google.common.primitives.Ints;
import io.armillary.api.error.UnavailableException;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.Closeable;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/** Bounds how much work is under way. A request that finds no room waits, and then gets 503. */
@ApplicationScoped
public class Admission {
  /** Room that is held until it is closed. */
  @FunctionalInterface
  public interface Permit extends Closeable {
    @Override
    void close();
  }

  private static final int WRITES = 16;
  private static final Duration WAIT = Duration.ofSeconds(10);
  private static final Duration WRITE_WAIT = Duration.ofSeconds(60);
  private static final Duration STALL = Duration.ofSeconds(5);

  /**
   * How many times its size a parsed body may take in the heap, and the most that the parser's
   * limits let it.
   */
  private static final int PARSED_GROWTH = 24;

  private static final int LARGEST_PARSED_MB = 128;

  private final WaitingRoom writes = new WaitingRoom(WRITES, WRITE_WAIT, STALL);
  private final WaitingRoom heapMb =
      new WaitingRoom(
          Math.max(
              LARGEST_PARSED_MB, Ints.saturatedCast((Runtime.getRuntime().maxMemory() / 3) >> 20)),
          WAIT,
          STALL);
  @Inject private HttpSettings settings;
  private int maxQueries;
  private WaitingRoom queries;
  private Semaphore streams;

  @PostConstruct
  void start() {
    maxQueries = settings.maxQueries();
    queries = new WaitingRoom(maxQueries, WAIT, STALL);
    streams = new Semaphore(maxQueries / 2);
  }

  public Permit query() {
    return take(queries, 1, "its limit of " + maxQueries + " queries is reached");
  }

  public Permit write() {
    return take(writes, 1, "its limit of " + WRITES + " writes is reached");
  }

  /** Returns the right of a running query to wait for its reader, which only half of them have. */
  public Optional<Permit> stream() {
    return streams.tryAcquire() ? Optional.of(streams::release) : Optional.empty();
  }

  public int runningQueries() {
    return maxQueries - queries.free();
  }

  /** Returns room in the heap for what some bytes of input say. */
  public Permit heapToParse(long bytes) {
    int megabytes = (int) Math.min(LARGEST_PARSED_MB, (bytes * PARSED_GROWTH) >> 20);
    return megabytes == 0
        ? () -> {}
        : take(heapMb, megabytes, "other large requests fill its memory");
  }

  private static Permit take(WaitingRoom room, int amount, String why) {
    if (room.enter(amount)) {
      return () -> room.leave(amount);
    }
    throw new UnavailableException(
        "Cannot answer now: the server is busy, and " + why + ". Try again.");
  }
}
