package io.armillary.cli.client;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/**
 * The body of a request. Its failures have a type of their own, to tell them from those of what is
 * being sent.
 */
final class Upload extends FilterOutputStream {
  /** The server stopped reading. */
  static final class CutOff extends IOException {
    private static final long serialVersionUID = 1L;

    CutOff(IOException cause) {
      super(cause);
    }
  }

  Upload(OutputStream out) {
    super(out);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws CutOff {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      throw new CutOff(e);
    }
  }

  @Override
  public void flush() throws CutOff {
    try {
      out.flush();
    } catch (IOException e) {
      throw new CutOff(e);
    }
  }

  @Override
  public void close() throws CutOff {
    try {
      out.close();
    } catch (IOException e) {
      throw new CutOff(e);
    }
  }
}
