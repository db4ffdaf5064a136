package io.armillary.core.format;

import java.io.IOException;
import java.util.function.Function;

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

  /** Frees what an answer holds, and writes nothing. It does no harm to one that has ended. */
  default void discard() throws IOException {}

  /** Returns a writer of other items, each of which is converted and written here. */
  default <S> AnswerWriter<S> converting(Function<S, T> conversion) {
    AnswerWriter<T> target = this;
    return new AnswerWriter<>() {
      @Override
      public void write(S item) throws IOException {
        target.write(conversion.apply(item));
      }

      @Override
      public void keepAlive() throws IOException {
        target.keepAlive();
      }

      @Override
      public void finish() throws IOException {
        target.finish();
      }

      @Override
      public void abort(String code, String detail) throws IOException {
        target.abort(code, detail);
      }

      @Override
      public void discard() throws IOException {
        target.discard();
      }
    };
  }
}
