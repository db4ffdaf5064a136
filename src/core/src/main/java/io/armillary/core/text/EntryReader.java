package io.armillary.core.text;

import io.armillary.core.parquet.ParquetTable;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The entries of a file, read one at a time. */
public interface EntryReader extends Closeable {
  /** Returns the next entry, or null at the end. */
  @Nullable FileEntry next() throws IOException;

  /**
   * Opens a JSON array, JSON Lines, a delimited table or Parquet, told apart by their content.
   *
   * @param column gives the name that a table's heading stands for, or null if it knows none
   */
  static EntryReader open(TextSource source, Function<String, @Nullable String> column)
      throws IOException {
    if (ParquetTable.recognizes(source.bytes())) {
      return new ParquetEntryReader(ParquetTable.open(source.bytes()), column);
    }
    String head = source.head(1 << 16);
    if (head.isBlank()) {
      throw new IllegalArgumentException("the file is empty");
    }
    try {
      return JsonEntryReader.recognizes(head)
          ? new JsonEntryReader(source)
          : DelimitedEntryReader.open(source, head, column);
    } catch (CharacterCodingException e) {
      throw TextSource.failure(e);
    }
  }
}
