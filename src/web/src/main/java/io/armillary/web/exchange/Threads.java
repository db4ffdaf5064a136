package io.armillary.web.exchange;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** The threads that work beside those of requests. */
@ApplicationScoped
public class Threads {
  private static final long TICK_MILLIS = 250;

  @Resource private ManagedThreadFactory factory;
  private ScheduledExecutorService clock;
  private ExecutorService senders;

  @PostConstruct
  void start() {
    clock = Executors.newSingleThreadScheduledExecutor(factory);
    // A server's shared executor may queue tasks, and no sender may wait behind a slow client.
    senders = Executors.newCachedThreadPool(factory);
  }

  @PreDestroy
  void stop() {
    clock.shutdownNow();
    senders.shutdownNow();
  }

  /** Runs a task a few times a second from now on. It must neither block nor throw. */
  public void repeat(Runnable task) {
    Future<?> unused =
        clock.scheduleWithFixedDelay(task, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Starts a task at once, on a thread of its own. */
  public Future<?> spawn(Runnable task) {
    return senders.submit(task);
  }
}
