package io.armillary.tests.process;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Passes connections on to a loopback port, and can swallow their bytes as a failed network does.
 */
public final class Relay implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
  private final Set<Socket> open = ConcurrentHashMap.newKeySet();
  private final Set<Socket> silent = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile boolean swallowsNew;

  public Relay(int target) throws IOException {
    threads.submit(
        () -> {
          while (true) {
            Socket client = listener.accept();
            Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
            open.addAll(List.of(client, server));
            if (swallowsNew) {
              silent.add(client);
            }
            threads.submit(() -> pump(client, client, server));
            threads.submit(() -> pump(client, server, client));
          }
        });
  }

  public int port() {
    return listener.getLocalPort();
  }

  /** Makes every connection silent for good, and new ones too until {@link #acceptNew}. */
  public void silence() {
    swallowsNew = true;
    silent.addAll(open);
  }

  public void acceptNew() {
    swallowsNew = false;
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : open) {
      socket.close();
    }
    threads.shutdownNow();
  }

  private Void pump(Socket client, Socket from, Socket to) throws IOException {
    byte[] buffer = new byte[1 << 16];
    to.setTcpNoDelay(true);
    try {
      for (int count = 0; count >= 0; count = from.getInputStream().read(buffer)) {
        if (!silent.contains(client)) {
          to.getOutputStream().write(buffer, 0, count);
        }
      }
    } finally {
      if (!silent.contains(client)) {
        to.close();
      }
    }
    return null;
  }
}
