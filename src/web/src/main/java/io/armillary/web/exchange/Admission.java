package io.armillary.web.exchange;

import com.google.common.primitives.Ints;
import io.armillary.api.error.UnavailableException;
import io.armillary.core.table.InputTables;
import io.armillary.core.text.TextSource;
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

  private static final int HEAP_MB = Ints.saturatedCast(Runtime.getRuntime().maxMemory() >> 20);

  private final WaitingRoom writes = new WaitingRoom(WRITES, WRITE_WAIT, STALL);
  private final WaitingRoom packedWrites =
      new WaitingRoom(Math.max(1, HEAP_MB / 4 / HeapShare.LARGEST_MB), WRITE_WAIT, STALL);
  private final WaitingRoom heapMb =
      new WaitingRoom(Math.max(HeapShare.LARGEST_MB, HEAP_MB / 3), WAIT, STALL);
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
    return take(queries, "its limit of " + maxQueries + " queries is reached");
  }

  public Permit write() {
    return take(writes, "its limit of " + WRITES + " writes is reached");
  }

  /**
   * Returns room to write from a file. A packed one may take much heap however small it is, so few
   * of those run at once, and the rest wait without keeping other writes out.
   */
  public Permit write(TextSource file) {
    if (!InputTables.isPacked(file)) {
      return write();
    }
    Permit unpacking =
        take(packedWrites, "other writes of Parquet, xlsx or zip files fill its memory");
    try {
      Permit writing = write();
      return () -> {
        writing.close();
        unpacking.close();
      };
    } catch (UnavailableException e) {
      unpacking.close();
      throw e;
    }
  }

  /** Returns the right of a running query to wait for its reader, which only half of them have. */
  public Optional<Permit> stream() {
    return streams.tryAcquire() ? Optional.of(streams::release) : Optional.empty();
  }

  public int runningQueries() {
    return maxQueries - queries.free();
  }

  /** Returns a share of the heap that is empty so far. */
  public HeapShare heap() {
    return new HeapShare(heapMb);
  }

  static void enter(WaitingRoom room, int amount, String why) {
    if (!room.enter(amount)) {
      throw new UnavailableException(
          "Cannot answer now: the server is busy, and " + why + ". Try again.");
    }
  }

  private static Permit take(WaitingRoom room, String why) {
    enter(room, 1, why);
    return () -> room.leave(1);
  }
}
