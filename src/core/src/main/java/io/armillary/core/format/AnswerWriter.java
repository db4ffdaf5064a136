package io.armillary.core.format;

import java.io.IOException;

/**
 * Writes an answer an item at a time. It never closes its stream, and is for one thread at a time.
 */
public interface AnswerWriter<T> {
  void write(T item) throws IOException;

  /** Passes on what is buffered, with a few bytes that readers of the format ignore. */
  void keepAlive() throws IOException;

  /** Completes the answer, and passes on what is buffered. */
  void finish() throws IOException;

  /** Ends the answer with the reason for a failure, so that no reader takes it for a whole one. */
  void abort(String code, String detail) throws IOException;
}
