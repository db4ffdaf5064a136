package io.armillary.ejb.storage;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.NotInsertableException;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.Registration;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.storage.TableSpec;
import io.armillary.api.storage.WriteCounts;
import java.util.List;
import java.util.function.Consumer;

/** A storage whose records follow from something else, and so cannot be written. */
abstract class DerivedStorage implements DimensionRecordStorage {
  /** Returns where the records come from, as the end of a sentence. */
  abstract String origin();

  final NotInsertableException refusal() {
    return new NotInsertableException(
        "Cannot write " + element() + ": its records are " + origin() + ".");
  }

  @Override
  public final WriteCounts insert(Iterable<DimensionRecord> records, InsertMode mode) {
    throw refusal();
  }

  @Override
  public final SyncOutcome sync(DimensionRecord record, boolean update) {
    throw refusal();
  }

  @Override
  public final Registration registerInsertionListener(Consumer<DimensionRecord> listener) {
    throw refusal();
  }

  @Override
  public final void clearCaches() {}

  @Override
  public final List<TableSpec> digestTables() {
    return List.of();
  }
}
