package io.armillary.cli.client;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/**
 * The body of a request. It throws {@link ServerHungUp}, so that a failure to send can be told from
 * a failure to read the input.
 */
final class RequestStream extends FilterOutputStream {
  /** The server stopped reading. */
  static final class ServerHungUp extends IOException {
    private static final long serialVersionUID = 1L;

    ServerHungUp(IOException cause) {
      super(cause);
    }
  }

  RequestStream(OutputStream out) {
    super(out);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws ServerHungUp {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      throw new ServerHungUp(e);
    }
  }

  @Override
  public void flush() throws ServerHungUp {
    try {
      out.flush();
    } catch (IOException e) {
      throw new ServerHungUp(e);
    }
  }

  @Override
  public void close() throws ServerHungUp {
    try {
      out.close();
    } catch (IOException e) {
      throw new ServerHungUp(e);
    }
  }
}
