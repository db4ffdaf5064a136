package io.armillary.core.export;

import com.google.common.collect.Maps;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.RecordType;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.value.Timespan;
import io.armillary.core.record.Batch;
import io.armillary.core.record.EntryIterator;
import io.armillary.core.record.RecordReader;
import io.armillary.core.text.EntryReader;
import io.armillary.core.text.FileEntry;
import io.armillary.core.text.Messages;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.TextSource;
import io.armillary.core.time.TimeScale;
import io.armillary.core.time.TimeText;
import io.armillary.core.universe.UniverseFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The dimension records of a Butler export or of its Parquet files, held on disk until this is
 * closed.
 */
public final class ExportFile implements Closeable {
  static final String BEGIN = "datetime_begin";
  static final String END = "datetime_end";

  /** How many derived records are remembered, to skip repeats. A repeat is only slower. */
  private static final int REMEMBERED = 50_000;

  private final DimensionUniverse universe;
  private final EntrySource spool;
  private final RecordUpgrade upgrade;
  private final Map<String, Long> skipped;

  private ExportFile(
      DimensionUniverse universe,
      EntrySource spool,
      int version,
      Set<String> elements,
      Map<String, Long> skipped) {
    this.universe = universe;
    this.spool = spool;
    this.upgrade = new RecordUpgrade(version, universe);
    this.skipped = new TreeMap<>(skipped);
    elements.stream()
        .filter(name -> !universe.element(name).hasOwnTable())
        .forEach(name -> this.skipped.put(name, 1L));
  }

  /**
   * Reads an export for a universe. Each record is checked only when its batch is read.
   *
   * @throws InvalidRecordException if it is not an export, or is of another namespace
   */
  public static ExportFile read(TextSource source, DimensionUniverse universe) throws IOException {
    EntrySpool spool = new EntrySpool();
    try (Reader in = source.open()) {
      ExportScanner scanner = new ExportScanner(in, spool);
      ParsedValue header = scanner.scan();
      checkHeader(header, universe);
      scanner
          .elements()
          .forEach(
              (name, line) ->
                  new ParsedValue("line " + line, null).naming(() -> element(name, universe)));
      return new ExportFile(
          universe,
          spool,
          header.get("universe_version").smallInteger(0),
          scanner.elements().keySet(),
          scanner.skipped());
    } catch (IOException | RuntimeException e) {
      spool.close();
      refuseIfBadInput(
          "read the export",
          e instanceof CharacterCodingException coding ? TextSource.failure(coding) : e);
      throw e;
    }
  }

  /**
   * Reads an export, a Parquet file of records or a zip archive of those, told apart by content.
   *
   * @param maxBytes the most that an archive may unpack to
   */
  public static ExportFile readAny(TextSource source, DimensionUniverse universe, long maxBytes)
      throws IOException {
    if (!ParquetFiles.recognizes(source.bytes())) {
      return read(source, universe);
    }
    ParquetFiles files = new ParquetFiles(universe);
    try {
      files.scan(source.bytes(), maxBytes);
      return new ExportFile(universe, files, files.version(), files.elements(), Map.of());
    } catch (IOException | RuntimeException e) {
      files.close();
      refuseIfBadInput("read the Parquet records", e);
      throw e;
    }
  }

  private static void refuseIfBadInput(String action, Exception failure) {
    if (failure instanceof IllegalArgumentException) {
      throw new InvalidRecordException(Messages.cannot(action, failure), failure);
    }
  }

  static DimensionElement element(String name, DimensionUniverse universe) {
    return universe
        .find(name)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the universe has no element "
                        + Words.show(name)
                        + "."
                        + Words.suggest(name, universe.names())));
  }

  /** Returns the records, parents first. Those that an upgrade adds never overwrite stored ones. */
  public List<Batch> batches(InsertMode mode) {
    List<Batch> batches = new ArrayList<>();
    for (DimensionElement element : universe.elements()) {
      if (element.hasOwnTable() && spool.has(element.name())) {
        batches.add(new Batch(element, () -> records(element), mode));
      }
      for (RecordUpgrade.Derivation derivation : upgrade.derivations()) {
        if (derivation.target().equals(element.name()) && spool.has(derivation.source())) {
          batches.add(
              new Batch(element, () -> derived(element, derivation), InsertMode.SKIP_EXISTING));
        }
      }
    }
    return batches;
  }

  /** Returns how many entries of each type hold no records to store, such as datasets. */
  public Map<String, Long> skipped() {
    return Collections.unmodifiableMap(skipped);
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }

  private Iterator<DimensionRecord> records(DimensionElement element) {
    RecordReader reader = new RecordReader(element);
    return new EntryIterator<>(
        "export",
        () -> spool.open(element.name()),
        (entry, number) -> {
          readTimes(element, entry, number);
          upgrade.apply(element.name(), entry.fields());
          return reader.read(entry, number);
        });
  }

  private Iterator<DimensionRecord> derived(
      DimensionElement element, RecordUpgrade.Derivation derivation) {
    return new EntryIterator<>(
        "export", () -> derivedEntries(derivation), new RecordReader(element)::read);
  }

  private EntryReader derivedEntries(RecordUpgrade.Derivation derivation) throws IOException {
    DimensionElement source = universe.element(derivation.source());
    EntryReader sources = spool.open(source.name());
    Set<Map<String, String>> seen = new HashSet<>();
    return new EntryReader() {
      private long number;

      @Override
      public @Nullable FileEntry next() throws IOException {
        for (FileEntry entry = sources.next(); entry != null; entry = sources.next()) {
          readTimes(source, entry, ++number);
          Map<String, @Nullable Object> fields = derivation.fields().apply(entry.fields());
          if (seen.size() == REMEMBERED) {
            seen.clear();
          }
          if (!fields.containsValue(null)
              && seen.add(Map.copyOf(Maps.transformValues(fields, String::valueOf)))) {
            return new FileEntry(entry.line(), fields);
          }
        }
        return null;
      }

      @Override
      public void close() throws IOException {
        sources.close();
      }
    };
  }

  /** Replaces the two bounds of an entry by its timespan. */
  private static void readTimes(DimensionElement element, FileEntry entry, long number) {
    Map<String, @Nullable Object> fields = entry.fields();
    if (element.temporal().isEmpty() || !(fields.containsKey(BEGIN) || fields.containsKey(END))) {
      return;
    }
    try {
      if (fields.get(RecordType.TIMESPAN) != null) {
        throw new IllegalArgumentException("timespan is given both whole and in parts");
      }
      long begin = bound(entry.get(BEGIN), Timespan.NO_BEGIN);
      long end = bound(entry.get(END), Timespan.NO_END);
      fields.remove(BEGIN);
      fields.remove(END);
      // As in the Butler, equal bounds are that instant, and reversed ones are empty.
      fields.put(RecordType.TIMESPAN, new Timespan(begin, begin == end ? end + 1 : end));
    } catch (IllegalArgumentException e) {
      throw new RecordReader(element).refusal(entry, number, e);
    }
  }

  private static long bound(ParsedValue time, long ifNull) {
    return time.isAbsent() ? ifNull : time.naming(() -> TimeText.iso(time.string(), TimeScale.UTC));
  }

  private static void checkHeader(ParsedValue header, DimensionUniverse universe) {
    String format = header.get("version").string("0");
    if (!format.matches("0|1\\.0(\\.\\d+)?")) {
      throw header.get("version").mustBe("0 or 1.0.x");
    }
    checkNamespace(
        header.get("universe_namespace").string(UniverseFile.STANDARD_NAMESPACE), universe);
  }

  static void checkNamespace(String namespace, DimensionUniverse universe) {
    if (!namespace.equals(universe.namespace())) {
      throw new IllegalArgumentException(
          "its universe is of the namespace "
              + Words.show(namespace)
              + ", and this registry's is "
              + Words.show(universe.namespace()));
    }
  }
}
