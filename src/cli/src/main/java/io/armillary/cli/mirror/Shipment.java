package io.armillary.cli.mirror;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Maps;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.cli.butler.ButlerTable;
import io.armillary.cli.butler.KeyRange;
import io.armillary.cli.butler.RangeDigest;
import io.armillary.cli.client.RegistryClient;
import io.armillary.cli.console.Failure;
import io.armillary.core.export.ExportWriter;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Ranges of records on their way to a server in one transaction. They wait in a temporary file. */
final class Shipment implements Closeable {
  /** More than a night's records, and far less than a server takes at once. */
  private static final long FULL = 1_000_000;

  private final FileChannel file =
      FileChannel.open(
          Files.createTempFile("armillary-mirror", null),
          StandardOpenOption.READ,
          StandardOpenOption.WRITE,
          StandardOpenOption.DELETE_ON_CLOSE);
  private final Map<DimensionElement, Map<KeyRange, RangeDigest>> ranges = new HashMap<>();
  private @Nullable ExportWriter export;
  private long records;

  Shipment() throws IOException {}

  boolean isEmpty() {
    return records == 0;
  }

  boolean isFull() {
    return records >= FULL;
  }

  /**
   * Adds one of {@link KeyRange#inGroups}, whose digests are of the same snapshot, and counts it.
   */
  long add(ButlerTable table, List<KeyRange> some, Map<KeyRange, RangeDigest> digests)
      throws IOException {
    if (export == null) {
      export = new ExportWriter(Channels.newOutputStream(file), table.element().universe());
    }
    Map<KeyRange, RangeDigest> added =
        Maps.toMap(some, range -> requireNonNull(digests.get(range)));
    long read = table.forEach(some, export::write);
    if (read != added.values().stream().mapToLong(RangeDigest::rows).sum()) {
      throw Failure.cannot(
          "read " + table.element(), "one of its keys is null, or of the wrong type");
    }
    records += read;
    ranges.computeIfAbsent(table.element(), first -> new HashMap<>()).putAll(added);
    return read;
  }

  /** Sends all that was added, notes it in the state, and returns the counts by element. */
  JsonNode send(RegistryClient server, MirrorState state) throws IOException {
    requireNonNull(export).finish();
    JsonNode answer =
        server.upload(
            RegistryClient.route("import", "mode", "replace"),
            "application/yaml",
            out -> Channels.newInputStream(file.position(0)).transferTo(out));
    ranges.forEach(state::note);
    ranges.clear();
    file.truncate(0);
    export = null;
    records = 0;
    return answer.path("elements");
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
