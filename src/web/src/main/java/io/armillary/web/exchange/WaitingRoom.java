package io.armillary.web.exchange;

import com.google.common.collect.EvictingQueue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Gives out room for work in order of arrival. Each who waits holds one of the server's request
 * threads. So while the queue barely moves only its front may wait, and the other threads go back
 * to serving requests that need no such room.
 */
final class WaitingRoom {
  /** How many may wait in a queue that barely moves. */
  static final int FRONT = 48;

  /** A queue barely moves if fewer than these have got in within the time of a stall. */
  private static final int MOVES = 10;

  private static final class Waiter {
    final CountDownLatch admitted = new CountDownLatch(1);
    final int amount;

    Waiter(int amount) {
      this.amount = amount;
    }
  }

  private final List<Waiter> queue = new ArrayList<>();
  private final Queue<Long> lastMoves = EvictingQueue.create(MOVES);
  private final long waitNanos;
  private final long stallNanos;
  private volatile long oldestMove;
  private int free;

  WaitingRoom(int amount, Duration wait, Duration stall) {
    this.free = amount;
    this.waitNanos = wait.toNanos();
    this.stallNanos = stall.toNanos();
  }

  synchronized int free() {
    return free;
  }

  synchronized int waiting() {
    return queue.size();
  }

  /** Waits for some room, and returns whether it was given. If so, {@link #leave} must follow. */
  boolean enter(int amount) {
    long deadline = System.nanoTime() + waitNanos;
    Waiter waiter = new Waiter(amount);
    synchronized (this) {
      if (queue.isEmpty()) {
        // The time in which nobody waited is no stall.
        lastMoves.clear();
        noteMove();
      }
      queue.add(waiter);
      admit();
    }
    try {
      while (deadline - System.nanoTime() > 0 && (!isStalled() || isInFront(waiter))) {
        long pause = Math.min(stallNanos / 5, deadline - System.nanoTime());
        if (waiter.admitted.await(pause, TimeUnit.NANOSECONDS)) {
          return true;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return !withdraw(waiter);
  }

  synchronized void leave(int amount) {
    free += amount;
    admit();
  }

  /** It takes no lock, since every waiter asks it again and again. */
  private boolean isStalled() {
    return System.nanoTime() - oldestMove >= stallNanos;
  }

  private synchronized boolean isInFront(Waiter waiter) {
    return queue.indexOf(waiter) < FRONT;
  }

  /** Returns false if the waiter has been given its room meanwhile. */
  private synchronized boolean withdraw(Waiter waiter) {
    boolean waited = queue.remove(waiter);
    admit();
    return waited;
  }

  private synchronized void noteMove() {
    lastMoves.add(System.nanoTime());
    oldestMove = lastMoves.element();
  }

  private synchronized void admit() {
    while (!queue.isEmpty() && queue.get(0).amount <= free) {
      Waiter first = queue.remove(0);
      free -= first.amount;
      noteMove();
      first.admitted.countDown();
    }
  }
}
