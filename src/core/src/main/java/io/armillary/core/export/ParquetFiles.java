package io.armillary.core.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.io.ByteSource;
import com.google.common.io.ByteStreams;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.LimitExceededException;
import io.armillary.core.format.ParquetRows;
import io.armillary.core.parquet.ParquetTable;
import io.armillary.core.spill.TemporaryFile;
import io.armillary.core.table.TableEntries;
import io.armillary.core.table.ZipInput;
import io.armillary.core.text.EntryReader;
import io.armillary.core.text.FileEntry;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.UntypedText;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Parquet files of records: one, or a zip archive of them. A file's metadata names its element, or
 * else its own name does. A fault is an {@link IllegalArgumentException}.
 */
final class ParquetFiles implements EntrySource {
  private static final int MAX_FILES = 100_000;
  private static final String ZIP_ENTRY = "PK\3\4";
  private static final String ZIP_END = "PK\5\6";

  /** The end of a zip archive is within this many bytes of the end of its file. */
  private static final int ZIP_END_BYTES = 22 + 65_535;

  /** A file, whose name is empty unless it is in an archive. */
  private record NamedFile(String name, ByteSource bytes) {
    IllegalArgumentException blame(IllegalArgumentException cause) {
      return name.isEmpty()
          ? cause
          : new IllegalArgumentException(Words.show(name) + ": " + cause.getMessage(), cause);
    }
  }

  private final DimensionUniverse universe;
  private final TemporaryFile unpacked = new TemporaryFile();
  private final ListMultimap<String, NamedFile> files = ArrayListMultimap.create();
  private final Set<Integer> versions = new TreeSet<>();

  ParquetFiles(DimensionUniverse universe) throws IOException {
    this.universe = universe;
  }

  static boolean recognizes(ByteSource source) throws IOException {
    return ParquetTable.recognizes(source)
        || Set.of(ZIP_ENTRY, ZIP_END).contains(text(source.slice(0, ZIP_END.length())));
  }

  /** Finds the files and their elements. An archive may unpack to {@code maxBytes}. */
  void scan(ByteSource source, long maxBytes) throws IOException {
    for (NamedFile file :
        ParquetTable.recognizes(source)
            ? List.of(new NamedFile("", source))
            : unzip(source, maxBytes)) {
      try {
        files.put(identify(file), file);
      } catch (IllegalArgumentException e) {
        throw file.blame(e);
      }
    }
    if (versions.size() > 1) {
      throw new IllegalArgumentException(
          "they are of the universe versions " + versions + "; import each version apart");
    }
  }

  /** Returns the version of the universe that the files state, or else the registry's. */
  int version() {
    return versions.stream().findFirst().orElse(universe.version());
  }

  Set<String> elements() {
    return files.keySet();
  }

  @Override
  public boolean has(String element) {
    return files.containsKey(element);
  }

  @Override
  public EntryReader open(String element) {
    Deque<NamedFile> remaining = new ArrayDeque<>(files.get(element));
    return new EntryReader() {
      private @Nullable EntryReader rows;

      @Override
      public @Nullable FileEntry next() throws IOException {
        for (; !remaining.isEmpty(); remaining.pop(), rows = null) {
          try {
            if (rows == null) {
              rows = TableEntries.of(ParquetTable.open(remaining.element().bytes()), name -> name);
            }
            FileEntry entry = rows.next();
            if (entry != null) {
              return entry;
            }
          } catch (IllegalArgumentException e) {
            throw remaining.element().blame(e);
          }
        }
        return null;
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public void close() throws IOException {
    unpacked.close();
  }

  private String identify(NamedFile file) throws IOException {
    if (!ParquetTable.recognizes(file.bytes())) {
      throw new IllegalArgumentException("it is not Parquet");
    }
    Map<String, String> metadata = ParquetTable.open(file.bytes()).metadata();
    String element = metadata.get(ParquetRows.ELEMENT);
    if (element == null) {
      element = file.name().replaceFirst("(?s).*/", "").replaceFirst("(?s)\\..*", "");
      if (universe.find(element).isEmpty()) {
        throw new IllegalArgumentException(
            "neither its metadata nor its name says whose records it holds. Name it as in visit.parquet, or load it as one element's records");
      }
      return element;
    }
    ExportFile.checkNamespace(
        metadata.getOrDefault(ParquetRows.NAMESPACE, universe.namespace()), universe);
    String version = metadata.get(ParquetRows.VERSION);
    if (version != null) {
      versions.add(
          new ParsedValue(ParquetRows.VERSION, UntypedText.ofArgument(version)).smallInteger(0));
    }
    return ExportFile.element(element, universe).name();
  }

  private List<NamedFile> unzip(ByteSource archive, long maxBytes) throws IOException {
    // A stream of entries that is cut between two would seem whole.
    if (!text(archive.slice(Math.max(0, archive.size() - ZIP_END_BYTES), ZIP_END_BYTES))
        .contains(ZIP_END)) {
      throw new IllegalArgumentException("the zip archive is cut short");
    }
    List<NamedFile> found = new ArrayList<>();
    try (ZipInputStream zip = new ZipInput(archive, UTF_8);
        OutputStream out = unpacked.appender()) {
      long start = 0;
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        long size = ByteStreams.copy(ByteStreams.limit(zip, maxBytes - start), out);
        if (zip.read() >= 0 || found.size() == MAX_FILES) {
          throw new LimitExceededException(
              "Cannot unpack the archive: it holds more than "
                  + maxBytes
                  + " bytes, or "
                  + MAX_FILES
                  + " files.");
        }
        if (!entry.isDirectory()) {
          found.add(new NamedFile(entry.getName(), unpacked.content().slice(start, size)));
        }
        start += size;
      }
    } catch (ZipException | EOFException e) {
      throw new IllegalArgumentException("the zip archive is damaged", e);
    }
    return found;
  }

  private static String text(ByteSource bytes) throws IOException {
    return new String(bytes.read(), ISO_8859_1);
  }
}
