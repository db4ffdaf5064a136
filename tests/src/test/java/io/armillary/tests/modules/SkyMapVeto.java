package io.armillary.tests.modules;

import io.armillary.api.storage.Element;
import io.armillary.api.storage.RecordsInserted;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;

/** A bean in a jar that is packaged with Armillary, where it hears the events directly. */
@ApplicationScoped
public class SkyMapVeto {
  void refuse(@Observes @Element("skymap") RecordsInserted event) {
    throw new IllegalStateException("no sky maps here");
  }
}
