package io.armillary.web.answer;

import io.armillary.core.format.AnswerWriter;
import io.armillary.web.exchange.ProblemDetails;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Passes a query's items to their writer, and fills long silences, since only a write shows that a
 * client is gone.
 */
final class RunningAnswer<T> implements Consumer<T> {
  /** Until then a failure can still have its own status. */
  private static final long FIRST_KEEP_ALIVE = TimeUnit.SECONDS.toNanos(5);

  private static final long NEXT_KEEP_ALIVE = TimeUnit.SECONDS.toNanos(2);

  private final ReentrantLock lock = new ReentrantLock();
  private final AnswerWriter<T> writer;
  private final Outbox outbox;
  private long due = System.nanoTime() + FIRST_KEEP_ALIVE;
  private boolean flowing;
  private boolean over;
  private @Nullable Exception fault;

  RunningAnswer(AnswerWriter<T> writer, Outbox outbox) {
    this.writer = writer;
    this.outbox = outbox;
  }

  @Override
  public void accept(T item) {
    lock.lock();
    try {
      checkFault();
      outbox.checkRoom();
      writer.write(item);
      flowing = true;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      lock.unlock();
    }
  }

  /** Sends filler, if it is time. It never blocks, and may be called from any thread. */
  void tick() {
    if (!lock.tryLock()) {
      return;
    }
    try {
      if (!over && fault == null && System.nanoTime() - due >= 0) {
        due = System.nanoTime() + NEXT_KEEP_ALIVE;
        if (!flowing && outbox.hasRoom()) {
          writer.keepAlive();
        }
        flowing = false;
        outbox.push();
      }
    } catch (IOException | RuntimeException e) {
      fault = e;
    } finally {
      lock.unlock();
    }
  }

  /** Stops the filler. From then on, only the calling thread touches the writer. */
  void stop() {
    lock.lock();
    try {
      over = true;
    } finally {
      lock.unlock();
    }
  }

  void finish() throws IOException {
    stop();
    checkFault();
    writer.finish();
  }

  void abort(ProblemDetails problem) throws IOException {
    outbox.fail();
    writer.abort(problem.code(), problem.detail());
  }

  /** Buffered rows may have been lost with the filler. */
  private void checkFault() throws IOException {
    if (fault != null) {
      throw new IOException(fault);
    }
  }
}
