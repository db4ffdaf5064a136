package io.armillary.bench.timing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import com.google.common.io.ByteStreams;
import com.google.common.primitives.Bytes;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;

/**
 * One HTTP connection that is kept open, as the baseline's JDBC connection is. The JDK's clients
 * add a millisecond of their own to each request, which is more than some questions take.
 */
final class KeptConnection {
  /** A server closes a connection that is idle for much longer. */
  private static final Duration LONGEST_IDLE = Duration.ofSeconds(10);

  private final URI address;
  private Socket socket = new Socket();
  private InputStream in = InputStream.nullInputStream();
  private long lastUsed;
  private byte[] body = new byte[1 << 16];
  private int size;

  KeptConnection(URI address) {
    this.address = address;
  }

  /** Posts to a path, and reads all of the answer before it returns it. */
  InputStream post(String path, String mediaType, byte[] content) throws IOException {
    if (!socket.isConnected() || System.nanoTime() - lastUsed > LONGEST_IDLE.toNanos()) {
      socket.close();
      socket = new Socket(address.getHost(), address.getPort());
      socket.setTcpNoDelay(true);
      in = new BufferedInputStream(socket.getInputStream());
    }
    String head =
        "POST "
            + path
            + " HTTP/1.1\r\nHost: "
            + address.getAuthority()
            + "\r\nContent-Type: "
            + mediaType
            + "\r\nContent-Length: "
            + content.length
            + "\r\n\r\n";
    socket.getOutputStream().write(Bytes.concat(head.getBytes(ISO_8859_1), content));
    String status = line();
    int length = -1;
    for (String header = line(); !header.isEmpty(); header = line()) {
      if (Ascii.toLowerCase(header).startsWith("content-length:")) {
        length = Integer.parseInt(header.substring(header.indexOf(':') + 1).strip());
      }
    }
    size = 0;
    if (length >= 0) {
      read(length);
    } else {
      readChunks();
    }
    lastUsed = System.nanoTime();
    if (!status.startsWith("HTTP/1.1 200")) {
      throw new IOException(status + ": " + new String(body, 0, size, UTF_8));
    }
    return new ByteArrayInputStream(body, 0, size);
  }

  private void readChunks() throws IOException {
    for (int length = -1; length != 0; line()) {
      length = Integer.parseInt(line(), 16);
      read(length);
    }
  }

  private void read(int length) throws IOException {
    if (size + length > body.length) {
      body = Arrays.copyOf(body, Math.max(size + length, 2 * body.length));
    }
    ByteStreams.readFully(in, body, size, length);
    size += length;
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0) {
        throw new EOFException("the server hung up");
      }
      line.append((char) next);
    }
    return line.toString().strip();
  }
}
