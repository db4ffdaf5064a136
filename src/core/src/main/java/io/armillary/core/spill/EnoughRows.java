package io.armillary.core.spill;

/** Ends a stream of rows once no more are needed. */
public final class EnoughRows extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient Object reader;

  /** Names the reader that has enough, since the stream may run inside another's. */
  public EnoughRows(Object reader) {
    super(null, null, false, false);
    this.reader = reader;
  }

  /** Runs work until it ends, or until a reader has enough. */
  public static void until(Object reader, Runnable work) {
    try {
      work.run();
    } catch (EnoughRows enough) {
      if (!reader.equals(enough.reader)) {
        throw enough;
      }
    }
  }
}
