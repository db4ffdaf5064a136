package io.armillary.cdi.bridge;

import io.armillary.api.storage.DimensionRecordStorageManager;
import io.armillary.api.storage.Element;
import io.armillary.api.storage.RecordsInserted;
import io.armillary.api.storage.Registration;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.context.control.RequestContextController;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import org.jspecify.annotations.Nullable;

/** Fires each of the registry's insertion events again in this deployment, while that runs. */
@ApplicationScoped
public class EventBridge {
  @Inject private DimensionRecordStorageManager manager;
  @Inject private Event<RecordsInserted> insertions;
  @Inject private Instance<RequestContextController> requests;
  private @Nullable Registration registration;

  synchronized void start(@Observes @Initialized(ApplicationScoped.class) Object event) {
    // A server may announce the start once for each module of an application.
    if (registration == null) {
      registration = manager.registerInsertionListener(this::fire);
    }
  }

  @PreDestroy
  synchronized void stop() {
    if (registration != null) {
      registration.close();
    }
  }

  /**
   * The writer's request is another deployment's, so observers need a request scope of their own.
   */
  private void fire(RecordsInserted event) {
    RequestContextController request = requests.get();
    boolean activated = request.activate();
    try {
      insertions.select(Element.Selector.of(event.element().name())).fire(event);
    } finally {
      if (activated) {
        request.deactivate();
      }
      requests.destroy(request);
    }
  }
}
