package io.armillary.web.exchange;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Frees the threads that wait for clients which have stalled, or which are the slowest of too many.
 */
@ApplicationScoped
public class ClientWatch {
  private static final int MAX_WAITED_FOR = 64;
  private static final long LONGEST_STALL = TimeUnit.SECONDS.toNanos(60);
  private static final long GRACE = TimeUnit.SECONDS.toNanos(1);

  /** A blocking read or write, which returns how many bytes it moved. */
  @FunctionalInterface
  public interface Transfer {
    int run() throws IOException;
  }

  /** One client, for the length of one request. One thread at a time waits for it. */
  public final class Client {
    private @Nullable Thread thread;
    private long since;
    private long waited;
    private long bytes;
    private boolean dropped;

    /**
     * Runs a transfer.
     *
     * @throws Refusal if the client hung up or was dropped
     */
    public int await(Transfer transfer) {
      begin();
      int count = 0;
      try {
        count = transfer.run();
      } catch (IOException e) {
        drop();
      } finally {
        end(count);
      }
      return count;
    }

    private synchronized void begin() {
      if (dropped) {
        throw Refusal.clientGone();
      }
      thread = Thread.currentThread();
      since = System.nanoTime();
      waiting.add(this);
    }

    private synchronized void end(int count) {
      waiting.remove(this);
      thread = null;
      waited += System.nanoTime() - since;
      bytes += Math.max(0, count);
      if (dropped) {
        Thread.interrupted();
        throw Refusal.clientGone();
      }
    }

    /** Every container gives up a read or a write whose thread is interrupted. */
    private synchronized void drop() {
      if (thread != null) {
        dropped = true;
        thread.interrupt();
      }
    }

    private synchronized Pace pace() {
      long stalled = thread == null ? 0 : System.nanoTime() - since;
      return new Pace(this, stalled, waited + stalled, bytes);
    }
  }

  private record Pace(Client client, long stalled, long waited, long bytes) {}

  private final Set<Client> waiting = ConcurrentHashMap.newKeySet();
  @Inject private Threads threads;

  @PostConstruct
  void start() {
    threads.repeat(this::sweep);
  }

  public Client newClient() {
    return new Client();
  }

  private void sweep() {
    List<Pace> paces = waiting.stream().map(Client::pace).toList();
    Stream.concat(
            paces.stream().filter(pace -> pace.stalled() > LONGEST_STALL),
            paces.stream()
                .filter(pace -> pace.waited() > GRACE)
                .sorted(Comparator.comparingDouble(pace -> (pace.bytes() + 1.0) / pace.waited()))
                .limit(Math.max(0, paces.size() - MAX_WAITED_FOR)))
        .forEach(pace -> pace.client().drop());
  }
}
