package io.armillary.core.record;

import com.google.common.collect.AbstractIterator;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.core.text.EntryReader;
import io.armillary.core.text.FileEntry;
import io.armillary.core.text.Messages;
import io.armillary.core.text.TextSource;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Converts a file's entries as they are read. A bad file is an {@link InvalidRecordException}. */
public final class EntryIterator<T> extends AbstractIterator<T> implements Closeable {
  /** Opens the file. */
  @FunctionalInterface
  public interface ReaderSupplier {
    EntryReader open() throws IOException;
  }

  private final String what;
  private final ReaderSupplier opener;
  private final BiFunction<FileEntry, Long, T> conversion;
  private @Nullable EntryReader entries;
  private long number;

  /**
   * Makes an iterator that opens its file when it is first asked.
   *
   * @param what names the file's content in messages
   * @param conversion takes an entry and its place, from 1
   */
  public EntryIterator(
      String what, ReaderSupplier opener, BiFunction<FileEntry, Long, T> conversion) {
    this.what = what;
    this.opener = opener;
    this.conversion = conversion;
  }

  @Override
  protected @Nullable T computeNext() {
    try {
      if (entries == null) {
        entries = opener.open();
      }
      FileEntry entry = entries.next();
      if (entry == null) {
        close();
        return endOfData();
      }
      return conversion.apply(entry, ++number);
    } catch (CharacterCodingException e) {
      throw refusal(TextSource.failure(e));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (IllegalArgumentException e) {
      throw refusal(e);
    }
  }

  @Override
  public void close() throws IOException {
    if (entries != null) {
      entries.close();
    }
  }

  private InvalidRecordException refusal(RuntimeException cause) {
    return new InvalidRecordException(Messages.cannot("read the " + what, cause), cause);
  }
}
