package io.armillary.cli.client;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;

/** A body that fails if it is shorter than its Content-Length, which Java 17 does not check. */
final class SizedBody extends InputStream {
  private final InputStream in;
  private long missing;

  SizedBody(InputStream in, long length) {
    this.in = in;
    this.missing = length;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int count = in.read(bytes, offset, length);
    if (count < 0 && missing > 0) {
      throw new EOFException("the connection ended " + missing + " bytes early");
    }
    missing -= Math.max(0, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
