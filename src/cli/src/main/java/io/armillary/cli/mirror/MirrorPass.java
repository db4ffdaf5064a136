package io.armillary.cli.mirror;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Stopwatch;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.cli.butler.ButlerRegistry;
import io.armillary.cli.butler.ButlerSource;
import io.armillary.cli.butler.ButlerTable;
import io.armillary.cli.butler.KeyRange;
import io.armillary.cli.butler.RangeDigest;
import io.armillary.cli.client.RegistryClient;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.cli.console.Progress;
import io.armillary.cli.console.Terminal;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One comparison of a snapshot of the source with what the server was sent, and the sending of the
 * rest.
 */
final class MirrorPass {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final RegistryClient server;
  private final MirrorState state;
  private final VanishedRecords vanished;

  /** The keys of each governor in the source. */
  private final Map<DimensionElement, Set<String>> governors = new HashMap<>();

  private long compared;

  MirrorPass(RegistryClient server, MirrorState state) {
    this.server = server;
    this.state = state;
    this.vanished = new VanishedRecords(new ServedRecords(server));
  }

  void run(ButlerSource source) throws IOException {
    Stopwatch time = Stopwatch.createStarted();
    try (Shipment shipment = new Shipment()) {
      // The snapshot ends before the last sending, since it holds up the writers of a SQLite file.
      try (ButlerRegistry snapshot = ButlerRegistry.open(source)) {
        state.useUniverse(snapshot.universeText());
        hearOfOtherWriters(snapshot.universe());
        Map<ButlerTable, Map<KeyRange, RangeDigest>> changed = new LinkedHashMap<>();
        for (ButlerTable table : snapshot.tables()) {
          changed.put(table, compare(table));
        }
        ship(changed, shipment);
      }
      if (!shipment.isEmpty()) {
        send(shipment);
      }
    }
    state.save();
    Terminal.log(
        String.format(
            Locale.ROOT,
            "Up to date with %,d records, after %.2f s.",
            compared,
            time.elapsed().toMillis() / 1e3));
  }

  /** Doubts each range in which another writer has replaced a record, or all if that is unknown. */
  private void hearOfOtherWriters(DimensionUniverse universe) throws IOException {
    try {
      for (boolean more = state.cursor().isPresent(); more; ) {
        JsonNode page = changes(state.cursor().orElseThrow(), 10_000);
        for (JsonNode change : page.path("changes")) {
          JsonNode dataId = change.path("data_id");
          universe
              .find(change.path("element").asText())
              .filter(
                  element ->
                      change.path("kind").asText().equals("replaced")
                          && element.required().stream().allMatch(key -> dataId.has(key.name())))
              .ifPresent(
                  element ->
                      state.doubt(
                          element, KeyRange.of(element, key -> dataId.path(key.name()).asText())));
        }
        state.moveTo(page.path("next").asText());
        more = !page.path("changes").isEmpty();
      }
      if (state.cursor().isPresent()) {
        return;
      }
    } catch (Failure e) {
      if (e.isOutage() || e.exit() == ExitCode.DENIED) {
        throw e;
      }
      Terminal.log(
          "The server cannot tell what has changed since the last pass, so everything is sent again.");
    }
    state.forget();
    state.moveTo(changes(null, 1).path("next").asText());
  }

  /** Returns the ranges of a table that are to be sent, and reports what has vanished from it. */
  private Map<KeyRange, RangeDigest> compare(ButlerTable table) throws IOException {
    DimensionElement element = table.element();
    NavigableMap<KeyRange, RangeDigest> now = table.digests();
    compared += rows(now);
    if (element instanceof GovernorDimension) {
      governors.put(
          element, now.keySet().stream().map(KeyRange::governor).collect(Collectors.toSet()));
    }
    Optional<Map<KeyRange, RangeDigest>> sent = state.ranges(element);
    Map<KeyRange, RangeDigest> known = sent.orElse(Map.of());
    Predicate<KeyRange> differs = range -> !Objects.equals(known.get(range), now.get(range));
    if (sent.isPresent()) {
      vanished.report(table, new TreeSet<>(Sets.filter(known.keySet(), differs::test)));
    } else {
      vanished.reportAll(table, element.governor().map(governors::get).orElse(Set.of("")));
    }
    state.keepOnly(element, now.keySet());
    return new TreeMap<>(Maps.filterKeys(now, differs::test));
  }

  private void ship(Map<ButlerTable, Map<KeyRange, RangeDigest>> changed, Shipment shipment)
      throws IOException {
    long total = changed.values().stream().mapToLong(MirrorPass::rows).sum();
    if (total == 0) {
      return;
    }
    Terminal.log(
        String.format(
            Locale.ROOT,
            "Sending %,d records, of the ranges that are new or have changed.",
            total));
    try (Progress bar = Progress.ofItems("Sending", total)) {
      for (Map.Entry<ButlerTable, Map<KeyRange, RangeDigest>> table : changed.entrySet()) {
        for (List<KeyRange> some : KeyRange.inGroups(table.getValue().keySet())) {
          if (shipment.isFull()) {
            send(shipment);
          }
          bar.advance(shipment.add(table.getKey(), some, table.getValue()));
        }
      }
    }
  }

  private void send(Shipment shipment) throws IOException {
    shipment
        .send(server, state)
        .forEachEntry(
            (element, counts) -> {
              long inserted = counts.path("inserted").asLong();
              long replaced = counts.path("replaced").asLong();
              if (inserted + replaced > 0) {
                Terminal.log(
                    String.format(
                        Locale.ROOT,
                        "%s: %,d inserted, %,d replaced.",
                        element,
                        inserted,
                        replaced));
              }
            });
    // The new cursor passes over our own writes. The old one shows that the registry is the same.
    String now = changes(null, 1).path("next").asText();
    changes(state.cursor().orElseThrow(), 1);
    state.moveTo(now);
    state.save();
  }

  private JsonNode changes(@Nullable String after, int limit) throws IOException {
    return RegistryClient.json(
        server.get(RegistryClient.route("changes", "after", after, "limit", limit), PATIENCE));
  }

  private static long rows(Map<KeyRange, RangeDigest> digests) {
    return digests.values().stream().mapToLong(RangeDigest::rows).sum();
  }
}
