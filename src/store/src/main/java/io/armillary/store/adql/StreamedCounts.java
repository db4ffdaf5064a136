package io.armillary.store.adql;

import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.TableQuery;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The count of one input's rows for each value of some keys. It is the one aggregate that is not
 * left to PostgreSQL, since sending it rows that are already here takes longer than finding them.
 */
record StreamedCounts(TableQuery.Groups groups, JoinInput input) {
  /**
   * Returns the counts, if a query asks for no more, and its rows must pass through Java anyway.
   */
  static Optional<StreamedCounts> of(TableQuery query, AdqlRun run) {
    if (!(query instanceof TableQuery.Groups groups)
        || !groups.from().isFlat()
        || !groups.outerCells().isEmpty()
        || !groups.aggregates().stream().allMatch(aggregate -> aggregate.operands().isEmpty())
        || !groups.keys().stream().allMatch(key -> key.type().isOrdered() && !key.hasSubquery())) {
      return Optional.empty();
    }
    return JoinPlanner.plan(groups.from(), run)
        .soleInput()
        .filter(input -> input.needsJava() || groups.keys().stream().anyMatch(Scalar::needsJava))
        .map(input -> new StreamedCounts(groups, input));
  }

  void run(HeldRows held, Consumer<@Nullable Object[]> action) {
    Map<List<@Nullable Object>, long[]> counts = new HashMap<>();
    if (groups.keys().isEmpty()) {
      counts.put(List.of(), new long[1]);
    }
    input.stream(
        groups.keys(),
        row ->
            counts
                .computeIfAbsent(
                    Arrays.asList(StreamedSelect.withOneZero(row)),
                    first -> {
                      held.count(row);
                      return new long[1];
                    })[0]++);
    counts.forEach(
        (key, count) -> {
          @Nullable Object[] row = Arrays.copyOf(key.toArray(), key.size() + 1);
          row[key.size()] = count[0];
          action.accept(row);
        });
  }
}
