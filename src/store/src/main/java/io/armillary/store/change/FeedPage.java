package io.armillary.store.change;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Some changes, in the order in which they were written.
 *
 * @param next the cursor after them all
 */
public record FeedPage(List<Change> changes, String next) {
  /**
   * A record that a committed transaction wrote.
   *
   * @param kind {@code inserted} or {@code replaced}
   * @param dataId its required keys by dimension, as JSON has them
   * @param writer who wrote it, if that is known
   * @param cursor gives the cursor just after it
   */
  public record Change(
      String element,
      String kind,
      Map<String, Object> dataId,
      @Nullable String writer,
      Supplier<String> cursor) {}
}
