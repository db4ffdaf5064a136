package io.armillary.core.query;

import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.core.region.RegionText;
import io.armillary.core.text.Json;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Counts what an expression holds more than once: a bound value at each use after its first, and
 * the member of an {@code IN} for each item that needs a test of its own. Without a bound, a short
 * text could stand for more terms than any heap holds.
 */
final class Repeats {
  /** A term takes about 100 bytes, so this is a tenth of the heap. */
  static final long MOST = Math.max(500_000, Runtime.getRuntime().maxMemory() / 1024);

  private final Set<String> used = new HashSet<>();
  private long count;

  /** Counts the use of a bound value, and returns it. */
  <T extends @Nullable Object> T use(String name, T value) {
    if (!used.add(name)) {
      add(
          value instanceof Collection<?> items
              ? items.stream().mapToLong(Repeats::weight).sum()
              : weight(value));
    }
    return value;
  }

  /** Counts one more copy of a term. */
  void copy(Term term) {
    add(term instanceof Term.Constant constant ? weight(constant.value()) : 1);
    if (term instanceof Term.Apply apply) {
      apply.operands().forEach(this::copy);
    } else if (term instanceof Term.InSet in) {
      in.values().forEach(value -> add(weight(value)));
      copy(in.member());
    }
  }

  private void add(long terms) {
    count += terms;
    if (count > MOST) {
      throw new IllegalArgumentException(
          "with its lists and bound values written out, it repeats more than "
              + MOST
              + " terms, which is the most for the server's heap");
    }
  }

  private static long weight(@Nullable Object value) {
    int bytes =
        value instanceof String text
            ? text.length()
            : value instanceof RegionText region
                ? region.text().length()
                : value instanceof Region region
                    ? region.encoded().length
                    : value instanceof Hash hash ? hash.bytes().length : 0;
    return 1L + bytes / Json.BYTES_IN_A_VALUE;
  }
}
