package io.armillary.core.table;

import com.google.common.io.ByteSource;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/** A zip archive as a stream, in which a bad header is always a {@link ZipException}. */
public final class ZipInput extends ZipInputStream {
  /** Opens an archive, with the encoding of the names that are not marked as UTF-8. */
  public ZipInput(ByteSource archive, Charset names) throws IOException {
    super(archive.openBufferedStream(), names);
  }

  /** The JDK's says 1 until the end, and Guava then skips one byte at a time. */
  @Override
  public int available() {
    return 0;
  }

  @Override
  public @Nullable ZipEntry getNextEntry() throws IOException {
    try {
      return super.getNextEntry();
    } catch (IllegalArgumentException e) {
      throw (ZipException) new ZipException("a name or a size is malformed").initCause(e);
    }
  }
}
