package io.armillary.example;

import io.armillary.api.storage.Element;
import io.armillary.api.storage.RecordsInserted;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.TransactionPhase;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Keeps the names of the instruments that anyone adds to this node of the registry. */
@ApplicationScoped
public class InstrumentWatcher {
  private final List<String> seen = new CopyOnWriteArrayList<>();

  public List<String> seen() {
    return List.copyOf(seen);
  }

  /** Runs after the commit. Without {@code during} it would run in the inserting transaction. */
  void inserted(
      @Observes(during = TransactionPhase.AFTER_SUCCESS) @Element("instrument")
          RecordsInserted event) {
    event.records().forEach(record -> seen.add(record.get("name", String.class).orElseThrow()));
  }
}
