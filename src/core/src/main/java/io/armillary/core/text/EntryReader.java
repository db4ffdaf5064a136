package io.armillary.core.text;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The entries of a file, read one at a time. */
public interface EntryReader extends Closeable {
  /** Returns the next entry, or null at the end. */
  @Nullable FileEntry next() throws IOException;
}
