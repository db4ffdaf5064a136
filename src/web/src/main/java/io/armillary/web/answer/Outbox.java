package io.armillary.web.answer;

import com.google.common.util.concurrent.Futures;
import io.armillary.web.exchange.ClientWatch;
import io.armillary.web.exchange.Exchange;
import io.armillary.web.exchange.Gzip;
import io.armillary.web.exchange.Refusal;
import io.armillary.web.exchange.Threads;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Where an answer is written. A short one is held whole, so that a failure still gets its own
 * status. A long one is sent by another thread, so that only that thread waits for the client.
 */
final class Outbox extends OutputStream {
  private static final int HELD = 1 << 20;

  private final HttpServletResponse response;
  private final ClientWatch.Client client;
  private final boolean gzip;

  private final String mediaType;
  private final Backlog backlog;
  private final Threads threads;
  private final Runnable noticeSender;
  private final Runnable onHangUp;
  private volatile @Nullable Future<?> sender;
  private volatile boolean whole;
  private volatile boolean lost;

  Outbox(Exchange exchange, String mediaType, Backlog backlog, Threads threads, Runnable onHangUp) {
    this.response = exchange.response();
    this.client = exchange.client();
    this.gzip = exchange.acceptsGzip();

    this.noticeSender = exchange.noticeSender();
    this.mediaType = mediaType;
    this.backlog = backlog;
    this.threads = threads;
    this.onHangUp = onHangUp;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    backlog.put(Arrays.copyOfRange(bytes, offset, offset + length));
    if (sender == null && backlog.size() > HELD) {
      push();
    }
  }

  /** Sends what there is, and with it the status 200. */
  void push() throws IOException {
    if (sender == null) {
      noticeSender.run();
      response.setContentType(mediaType);
      if (gzip) {
        response.setHeader("Content-Encoding", "gzip");
      }

      OutputStream out = response.getOutputStream();
      sender = threads.spawn(() -> send(out));
    }
    backlog.hurry();
  }

  boolean isStarted() {
    return sender != null;
  }

  /** Returns whether a few more bytes can be written without waiting. */
  boolean hasRoom() {
    return backlog.size() <= HELD;
  }

  /** Throws if there is no room for another row. */
  void checkRoom() {
    backlog.checkDisk();
  }

  /** Returns whether the client went before it had the whole answer. */
  boolean isLost() {
    return lost;
  }

  /** Returns an answer that was never started. */
  byte[] held() {
    return backlog.drain();
  }

  /** Returns whether the client was sent the whole of an answer that did not fail. */
  boolean isDelivered() {
    return whole && !lost;
  }

  /** Marks what has been written as a whole answer. */
  void complete() {
    whole = true;
  }

  /** Marks what follows as the report of a failure. */
  void fail() {
    backlog.expectLastWords();
  }

  /** Waits until the client has all that was written, or is gone. */
  @Override
  public void close() {
    backlog.end();
    Future<?> started = sender;
    try {
      if (started != null) {
        Futures.getUnchecked(started);
      }
    } finally {
      backlog.close();
    }
  }

  private void send(OutputStream socket) {
    boolean sent = false;
    try (Gzip packer = gzip ? new Gzip(socket) : null) {
      OutputStream out = packer == null ? socket : packer;
      for (byte[] next = backlog.take(); next != null; next = backlog.take()) {
        byte[] bytes = next;
        client.await(
            () -> {
              out.write(bytes);
              out.flush();
              return bytes.length;
            });
      }
      if (packer != null && whole) {
        client.await(
            () -> {
              packer.finish();
              socket.flush();
              return 0;
            });
      }
      sent = true;
    } catch (IOException | Refusal gone) {
      // The request's own thread reports it.
    } finally {
      if (!sent) {
        lost = true;
        backlog.close();
        onHangUp.run();
      }
    }
  }
}
