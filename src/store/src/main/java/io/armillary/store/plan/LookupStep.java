package io.armillary.store.plan;

import static java.util.Objects.requireNonNull;

import io.armillary.api.relation.Column;
import io.armillary.core.query.Term;
import io.armillary.core.spill.MemorySize;
import io.armillary.store.sql.Sql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds the columns that a row's keys determine, such as a visit's filter. It runs after the
 * geometry has removed rows, and reads each record about once.
 */
final class LookupStep implements PlanStep {
  private static final long BLOCK_BYTES = 1 << 20;
  private static final long MEMORY_BYTES = 4 << 20;

  private final SqlFragment fragment;

  /** The keys that rows have already, then the columns to add. */
  private final List<Column> columns;

  private final int keyCount;
  private final int[] targets;
  private final Map<List<@Nullable Object>, @Nullable Object[]> known = new HashMap<>();
  private final List<@Nullable Object[]> waiting = new ArrayList<>();
  private long knownBytes;
  private long waitingBytes;

  LookupStep(SqlFragment fragment, RowLayout layout, Set<Integer> filled) {
    Map<Boolean, List<Column>> isKey =
        fragment.columns().stream()
            .filter(layout::has)
            .collect(Collectors.partitioningBy(column -> filled.contains(layout.of(column))));
    List<Column> keys = requireNonNull(isKey.get(true));
    this.fragment = fragment;
    this.columns = Stream.concat(keys.stream(), requireNonNull(isKey.get(false)).stream()).toList();
    this.keyCount = keys.size();
    this.targets = columns.stream().mapToInt(layout::of).toArray();
  }

  @Override
  public void accept(@Nullable Object[] row, Consumer<@Nullable Object[]> next) {
    if (!complete(row, next)) {
      waiting.add(row);
      waitingBytes += MemorySize.ofRow(row);
      if (waitingBytes > BLOCK_BYTES) {
        finish(next);
      }
    }
  }

  @Override
  public void finish(Consumer<@Nullable Object[]> next) {
    if (waiting.isEmpty()) {
      return;
    }
    if (knownBytes > MEMORY_BYTES) {
      known.clear();
      knownBytes = 0;
    }
    Set<List<@Nullable Object>> keys = waiting.stream().map(this::key).collect(Collectors.toSet());
    TermTranslator translator = new TermTranslator(fragment);
    Sql among =
        Sql.all(
            IntStream.range(0, keyCount)
                .mapToObj(
                    i ->
                        translator.exact(
                            Term.oneOf(
                                columns.get(i), keys.stream().map(key -> key.get(i)).toList())))
                .toList());
    fragment.fetch(
        columns,
        among,
        found -> {
          List<@Nullable Object> key = Arrays.asList(Arrays.copyOf(found, keyCount));
          if (keys.contains(key)) {
            known.put(key, found);
            knownBytes += 2 * MemorySize.ofRow(found);
          }
        });
    waiting.forEach(row -> complete(row, next));
    waiting.clear();
    waitingBytes = 0;
  }

  /**
   * Fills a row in place and passes it on, if its record has been read. No earlier step keeps a row
   * that it gives.
   */
  private boolean complete(@Nullable Object[] row, Consumer<@Nullable Object[]> next) {
    @Nullable Object[] found = known.get(key(row));
    if (found != null) {
      for (int i = keyCount; i < targets.length; i++) {
        row[targets[i]] = found[i];
      }
      next.accept(row);
    }
    return found != null;
  }

  private List<@Nullable Object> key(@Nullable Object[] row) {
    @Nullable Object[] key = new Object[keyCount];
    for (int i = 0; i < keyCount; i++) {
      key[i] = row[targets[i]];
    }
    return Arrays.asList(key);
  }

  @Override
  public String toString() {
    return "Look up " + columns.subList(keyCount, columns.size()) + " in " + fragment + ".";
  }
}
