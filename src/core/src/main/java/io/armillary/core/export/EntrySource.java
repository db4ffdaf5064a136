package io.armillary.core.export;

import io.armillary.core.text.EntryReader;
import java.io.Closeable;
import java.io.IOException;

/**
 * The unchecked records of an import, which can be read one element at a time and more than once.
 */
interface EntrySource extends Closeable {
  boolean has(String element);

  EntryReader open(String element) throws IOException;
}
