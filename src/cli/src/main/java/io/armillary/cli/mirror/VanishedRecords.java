package io.armillary.cli.mirror;

import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.cli.butler.ButlerTable;
import io.armillary.cli.butler.KeyRange;
import io.armillary.cli.console.Terminal;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Reports the records that a server holds and the source does not. The server never deletes one.
 */
final class VanishedRecords {
  private static final int MOST_NAMED = 20;

  private final ServedRecords served;

  VanishedRecords(ServedRecords served) {
    this.served = served;
  }

  /** Looks through all that the server has under the source's own governors. */
  void reportAll(ButlerTable table, Set<String> governors) throws IOException {
    Set<KeyRange> ranges = new TreeSet<>();
    if (served.hasKeysOf(table.element())) {
      for (String governor : governors) {
        ranges.addAll(served.ranges(table.element(), governor));
      }
    }
    report(table, ranges);
  }

  /** Looks through some ranges, which are in order. */
  void report(ButlerTable table, Set<KeyRange> ranges) throws IOException {
    DimensionElement element = table.element();
    if (ranges.isEmpty() || !served.hasKeysOf(element)) {
      return;
    }
    long count = 0;
    for (List<KeyRange> some : KeyRange.inGroups(ranges)) {
      Set<List<String>> keys = served.keys(element, some);
      table.forEach(some, record -> keys.remove(Lists.transform(record.key(), String::valueOf)));
      for (List<String> key : keys) {
        if (++count <= MOST_NAMED) {
          String dataId =
              Streams.zip(
                      element.required().stream(),
                      key.stream(),
                      (name, value) -> name + ": " + value)
                  .collect(Collectors.joining(", "));
          Terminal.log(
              element + " {" + dataId + "} has vanished from the source, and stays in the mirror.");
        }
      }
    }
    if (count > MOST_NAMED) {
      Terminal.log((count - MOST_NAMED) + " more records of " + element + " have vanished.");
    }
  }
}
