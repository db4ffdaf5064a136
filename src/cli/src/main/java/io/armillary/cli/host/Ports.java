package io.armillary.cli.host;

import io.armillary.cli.console.Failure;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** TCP ports of this machine. */
public final class Ports {
  public static final String LOOPBACK = "127.0.0.1";

  private Ports() {}

  /** Returns a loopback port that is free now. */
  public static int free() {
    return available(LOOPBACK, 0);
  }

  /** Returns {@code port} if it can be listened on, or any free port for 0. */
  public static int available(String host, int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getByName(host))) {
      return socket.getLocalPort();
    } catch (IOException | IllegalArgumentException e) {
      String why = Failure.reason(e);
      throw Failure.cannot(
          "listen on " + host + ":" + port,
          why.contains("in use") ? "the port is in use. Choose another with --port" : why);
    }
  }
}
