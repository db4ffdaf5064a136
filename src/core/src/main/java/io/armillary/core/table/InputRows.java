package io.armillary.core.table;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The rows of one format. */
interface InputRows extends Closeable {
  /** Returns the next row, or null at the end. */
  @Nullable InputRow next() throws IOException;

  @Override
  default void close() throws IOException {}
}
