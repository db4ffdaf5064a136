package io.armillary.tests.modules.probe;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.api.storage.DimensionRecordStorageManager;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;

/** Calls the registry as early as a module can, which on Payara is before any has started. */
@ApplicationScoped
public class EarlyCaller {
  void started(
      @Observes @Initialized(ApplicationScoped.class) Object event,
      DimensionRecordStorageManager manager) {
    assertThat(manager.universe().names()).contains("visit");
  }
}
