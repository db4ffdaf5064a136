package io.armillary.tests.modules.probe;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.Element;
import io.armillary.api.storage.RecordsInserted;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.event.Observes;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;

/** An ordinary observer, in a scope that only its own deployment can give it. */
@RequestScoped
public class SystemObserver {
  @PersistenceContext private EntityManager entities;

  void inserted(@Observes @Element("visit_system") RecordsInserted event) {
    for (DimensionRecord record : event.records()) {
      Notebook.write(entities, "observer", record);
      if ("veto".equals(record.get("name"))) {
        throw new IllegalStateException("no such system");
      }
    }
  }
}
