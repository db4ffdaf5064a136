package io.armillary.store.write;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.SetMultimap;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.dimension.Words;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.WriteCounts;
import io.armillary.core.text.Messages;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Who writes, and which records they may write. A confined author may write a record if it has a
 * governor, and if the value of each of its governors is one of theirs.
 */
public final class Author {
  private final String name;

  /** The values of each governor, by its name, or null for an author who may write any record. */
  private final @Nullable ImmutableSetMultimap<String, String> values;

  private Author(String name, @Nullable ImmutableSetMultimap<String, String> values) {
    this.name = name;
    this.values = values;
  }

  public static Author unconfined(String name) {
    return new Author(name, null);
  }

  /** Returns an author who has some values of some governors, given by their names. */
  public static Author confined(String name, SetMultimap<String, String> values) {
    return new Author(name, ImmutableSetMultimap.copyOf(values));
  }

  /** Returns the name that the log of changes keeps. */
  public String name() {
    return name;
  }

  /** Returns false if the author may write no record of an element, whatever its keys. */
  public boolean mayWriteSome(DimensionElement element) {
    List<Dimension> governors =
        element.required().stream().filter(GovernorDimension.class::isInstance).toList();
    return values == null
        || (!governors.isEmpty()
            && values.keySet().containsAll(Lists.transform(governors, Dimension::name)));
  }

  /**
   * Returns a record that the author may write. Only its key counts, since an overwrite can change
   * every other field.
   *
   * @throws OutOfScopeException for any other
   */
  public DimensionRecord check(DimensionRecord record) {
    if (values == null) {
      return record;
    }
    List<Dimension> keys = record.element().required();
    boolean governed = false;
    for (int i = 0; i < keys.size(); i++) {
      if (keys.get(i) instanceof GovernorDimension governor) {
        if (!values.containsEntry(governor.name(), record.key().get(i))) {
          throw refusal(record, "");
        }
        governed = true;
      }
    }
    if (!governed) {
      throw refusal(record, ", and " + record.element() + " has no governor");
    }
    return record;
  }

  /**
   * Counts records that the author may not write, and that need no writing.
   *
   * @param mode with {@code SKIP_EXISTING}, a stored record may differ
   * @throws OutOfScopeException if one is not stored as it is given
   */
  public WriteCounts checkStored(
      Iterable<DimensionRecord> records, InsertMode mode, DimensionRecordStorage storage) {
    long count = 0;
    Iterator<DimensionRecord> source = records.iterator();
    for (List<DimensionRecord> chunk = Chunks.next(source);
        !chunk.isEmpty();
        chunk = Chunks.next(source)) {
      Map<List<Object>, DimensionRecord> stored =
          Maps.uniqueIndex(
              storage.fetch(Lists.transform(chunk, DimensionRecord::dataId)), DimensionRecord::key);
      for (DimensionRecord record : chunk) {
        DimensionRecord found = stored.get(record.key());
        if (found == null || (mode != InsertMode.SKIP_EXISTING && !found.equals(record))) {
          throw refusal(record, ", and the registry does not hold that record as the file has it");
        }
      }
      count += chunk.size();
    }
    return new WriteCounts(0, 0, count);
  }

  private OutOfScopeException refusal(DimensionRecord record, String more) {
    String own =
        requireNonNull(values).entries().stream()
            .map(value -> value.getKey() + " " + Words.show(value.getValue()))
            .collect(joining(", "));
    return new OutOfScopeException(
        Messages.cannot("write " + record, "the token is confined to " + own + more));
  }
}
