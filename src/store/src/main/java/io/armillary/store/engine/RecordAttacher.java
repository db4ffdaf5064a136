package io.armillary.store.engine;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.api.query.Row;
import io.armillary.api.relation.Column;
import io.armillary.store.storage.SkyPixRecords;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the rows of an answer, and attaches their records if the query asks. It fetches those for a
 * block of rows at a time.
 */
final class RecordAttacher implements Consumer<@Nullable Object[]> {
  private static final int BLOCK = 2048;

  private final FoundRows source;
  private final Projection projection;
  private final AnswerRows rows;
  private final Consumer<Row> action;
  private final List<@Nullable Object[]> block = new ArrayList<>();

  RecordAttacher(FoundRows source, Projection projection, Consumer<Row> action) {
    this.source = source;
    this.projection = projection;
    this.rows = new AnswerRows(projection);
    this.action = action;
  }

  @Override
  public void accept(@Nullable Object[] values) {
    if (!projection.query().answer().withRecords()) {
      action.accept(rows.of(values, Map.of()));
      return;
    }
    block.add(values);
    if (block.size() == BLOCK) {
      finish();
    }
  }

  void finish() {
    if (block.isEmpty()) {
      return;
    }
    List<Map<String, DimensionRecord>> attached =
        Stream.<Map<String, DimensionRecord>>generate(LinkedHashMap::new)
            .limit(block.size())
            .toList();
    for (DimensionElement element : projection.query().answer().group().elements()) {
      int[] places =
          element.required().stream()
              .mapToInt(key -> projection.indexOf(new Column.Key(key)))
              .toArray();
      List<List<Object>> keys =
          block.stream()
              .map(
                  values ->
                      Arrays.stream(places)
                          .<Object>mapToObj(place -> requireNonNull(values[place]))
                          .toList())
              .toList();
      Set<List<Object>> distinct = new HashSet<>(keys);
      Map<List<Object>, DimensionRecord> found =
          Maps.uniqueIndex(
              element instanceof SkyPixDimension pixels
                  ? SkyPixRecords.of(pixels, distinct)
                  : source.records(element, distinct),
              DimensionRecord::key);
      for (int i = 0; i < keys.size(); i++) {
        DimensionRecord record = found.get(keys.get(i));
        if (record != null) {
          attached.get(i).put(element.name(), record);
        }
      }
    }
    for (int i = 0; i < block.size(); i++) {
      action.accept(rows.of(block.get(i), Collections.unmodifiableMap(attached.get(i))));
    }
    block.clear();
  }
}
