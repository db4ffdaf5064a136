package io.armillary.web.feed;

import io.armillary.web.exchange.ProblemDetails;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;

/** An answer that stays open with no thread of its own. No thread ever waits for its client. */
final class AsyncAnswer implements WriteListener, AsyncListener {
  private static final int BLOCK = 1 << 14;

  private final AsyncContext context;
  private final HttpServletResponse response;
  private final ServletOutputStream out;
  private ByteBuffer unsent = ByteBuffer.allocate(0);
  private boolean unflushed;
  private boolean ending;

  /** False until the container first lets us write, and whenever the client is behind. */
  private boolean writable;

  private volatile boolean closed;
  private long movedAt = System.nanoTime();

  private AsyncAnswer(AsyncContext context, HttpServletResponse response) throws IOException {
    this.context = context;
    this.response = response;
    this.out = response.getOutputStream();
  }

  static AsyncAnswer start(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    AsyncAnswer answer = new AsyncAnswer(request.startAsync(), response);
    answer.context.setTimeout(0);
    answer.context.addListener(answer);
    answer.out.setWriteListener(answer);
    return answer;
  }

  boolean isClosed() {
    return closed;
  }

  /** Returns whether all that was given has been sent, and more may be. */
  synchronized boolean isIdle() {
    return writable && !ending && !closed;
  }

  /** Returns for how long the client has taken nothing. */
  synchronized Duration silence() {
    return Duration.ofNanos(System.nanoTime() - movedAt);
  }

  /** Sends some bytes, as the client takes them. The answer must be new or idle. */
  synchronized void send(byte[] bytes, boolean last) {
    unsent = ByteBuffer.wrap(bytes);
    unflushed = !last;
    ending = last;
    movedAt = System.nanoTime();
    if (writable) {
      onWritePossible();
    }
  }

  /** Ends the answer with an error, which has its own status if nothing has been sent. */
  synchronized void fail(ProblemDetails problem, byte[] bytes) {
    if (!closed && !response.isCommitted()) {
      response.setStatus(problem.status());
      response.setContentType(ProblemDetails.MEDIA_TYPE);
    }
    send(bytes, true);
  }

  synchronized void close() {
    if (!closed) {
      closed = true;
      try {
        context.complete();
      } catch (IllegalStateException ended) {
        // The container has ended the answer first.
      }
    }
  }

  @Override
  public synchronized void onWritePossible() {
    try {
      for (writable = false; !closed && !writable && out.isReady(); ) {
        if (unsent.hasRemaining()) {
          int count = Math.min(BLOCK, unsent.remaining());
          out.write(unsent.array(), unsent.position(), count);
          unsent.position(unsent.position() + count);
          movedAt = System.nanoTime();
        } else if (unflushed) {
          unflushed = false;
          out.flush();
        } else if (ending) {
          close();
        } else {
          unsent = ByteBuffer.allocate(0);
          writable = true;
        }
      }
    } catch (IOException | RuntimeException gone) {
      close();
    }
  }

  @Override
  public void onError(Throwable gone) {
    close();
  }

  @Override
  public void onError(AsyncEvent gone) {
    close();
  }

  @Override
  public void onComplete(AsyncEvent event) {
    closed = true;
  }

  @Override
  public void onTimeout(AsyncEvent event) {
    close();
  }

  @Override
  public void onStartAsync(AsyncEvent event) {}
}
