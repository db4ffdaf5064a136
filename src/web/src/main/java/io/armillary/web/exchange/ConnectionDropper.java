package io.armillary.web.exchange;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.Field;
import java.net.StandardSocketOptions;
import java.nio.channels.SocketChannel;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Closes a request's connection without ending its answer, so that any HTTP client reports a failed
 * transfer. The Servlet API always sends the last chunk, so this uses each server's own classes.
 */
final class ConnectionDropper {
  /** The code with which HTTP/2 resets a stream whose sender has failed. */
  private static final int INTERNAL_ERROR = 2;

  private ConnectionDropper() {}

  /** Closes the connection once what has been flushed is sent. */
  static void drop(HttpServletRequest request, ClientWatch.Client client) {
    ServletRequest own = request;
    while (own instanceof ServletRequestWrapper wrapper) {
      own = wrapper.getRequest();
    }
    // An answer in HTTP/1.0 has no chunks and ends when the connection does, so only a reset shows.
    boolean reset = request.getProtocol().equals("HTTP/1.0");
    try {
      if (own.getClass().getName().startsWith("io.undertow.")) {
        onUndertow(own, reset);
      } else {
        onGrizzly(own, reset, client);
      }
    } catch (ReflectiveOperationException | IOException | RuntimeException e) {
      Logger.getLogger(ConnectionDropper.class.getName())
          .log(
              Level.WARNING,
              "Cannot drop the connection of a failed answer, so only its closing marker shows the failure.",
              e);
    }
  }

  /** Payara Micro and Payara Server. */
  private static void onGrizzly(ServletRequest request, boolean reset, ClientWatch.Client client)
      throws ReflectiveOperationException, IOException {
    Object connection =
        call(
            request,
            "getUnwrappedCoyoteRequest",
            "getCoyoteRequest",
            "getContext",
            "getConnection");
    if (reset) {
      // Grizzly would end the stream in good order before it closed the socket.
      try (SocketChannel socket = (SocketChannel) call(connection, "getChannel")) {
        socket.setOption(StandardSocketOptions.SO_LINGER, 0);
      }
    }
    // The close waits its turn behind what a slow client has yet to take. Were the request to end
    // meanwhile, its last chunk would join that queue, and be sent too.
    Future<?> closed = (Future<?>) call(connection, "close");
    try {
      if (!reset) {
        client.await(() -> awaitClose(closed));
      }
    } catch (Refusal gone) {
      // The client takes nothing more.
    } finally {
      connection.getClass().getMethod("terminateSilently").invoke(connection);
    }
  }

  private static int awaitClose(Future<?> closed) throws IOException {
    try {
      closed.get();
      return 0;
    } catch (InterruptedException | ExecutionException e) {
      throw new IOException(e);
    }
  }

  /** WildFly. */
  private static void onUndertow(ServletRequest request, boolean reset)
      throws ReflectiveOperationException, IOException {
    Object connection = call(request, "getExchange", "getConnection");
    if (request.getProtocol().startsWith("HTTP/2")) {
      // Its own close() fails for the request that upgraded the connection.
      Object channel = field(connection, "channel");
      Object stream = call(field(connection, "responseChannel"), "getStreamId");
      channel
          .getClass()
          .getMethod("sendRstStream", int.class, int.class)
          .invoke(channel, stream, INTERNAL_ERROR);
      return;
    }
    if (reset) {
      ClassLoader server = connection.getClass().getClassLoader();
      Object abort = server.loadClass("org.xnio.Options").getField("CLOSE_ABORT").get(null);
      connection
          .getClass()
          .getMethod("setOption", server.loadClass("org.xnio.Option"), Object.class)
          .invoke(connection, abort, true);
    }
    ((Closeable) connection).close();
  }

  private static Object field(Object owner, String name) throws ReflectiveOperationException {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field.get(owner);
  }

  private static Object call(Object start, String... getters) throws ReflectiveOperationException {
    Object result = start;
    for (String getter : getters) {
      result = result.getClass().getMethod(getter).invoke(result);
    }
    return result;
  }
}
