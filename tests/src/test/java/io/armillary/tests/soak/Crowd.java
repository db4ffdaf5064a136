package io.armillary.tests.soak;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Clients that work at once, each on its own thread and with its own random numbers. */
final class Crowd implements AutoCloseable {
  /** What a client does, once or again and again. */
  @FunctionalInterface
  interface Work {
    void run(Random random) throws Exception;
  }

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final CountDownLatch stopping = new CountDownLatch(1);
  private final Random seeds;
  private final Tally tally;

  Crowd(Random seeds, Tally tally) {
    this.seeds = seeds;
    this.tally = tally;
  }

  void once(int clients, Work work) {
    for (int i = 0; i < clients; i++) {
      Random random = new Random(seeds.nextLong());
      threads.execute(() -> tally.attempt(() -> work.run(random)));
    }
  }

  /**
   * Starts clients that work until the crowd is closed, with a pause of up to some time after each
   * round.
   */
  void repeat(int clients, int pauseMillis, Work work) {
    once(
        clients,
        random -> {
          do {
            tally.attempt(() -> work.run(random));
          } while (pause(random.nextInt(pauseMillis)));
        });
  }

  /** Waits for some time, and returns false, at once, when the crowd is being closed. */
  boolean pause(int millis) {
    return !Uninterruptibles.awaitUninterruptibly(stopping, Duration.ofMillis(millis));
  }

  /** Lets each client finish what it is doing. */
  @Override
  public void close() {
    stopping.countDown();
    threads.shutdown();
    boolean ended =
        Uninterruptibles.awaitTerminationUninterruptibly(threads, StrictClient.PATIENCE);
    threads.shutdownNow();
    assertThat(ended).as("every request has finished").isTrue();
  }
}
