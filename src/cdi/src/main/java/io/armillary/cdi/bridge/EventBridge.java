package io.armillary.cdi.bridge;

import io.armillary.api.storage.DimensionRecordStorageManager;
import io.armillary.api.storage.Element;
import io.armillary.api.storage.RecordsInserted;
import io.armillary.api.storage.Registration;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.context.control.RequestContextController;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;

/** Fires each of the registry's insertion events again in this deployment, while that runs. */
@Singleton(name = "ArmillaryEventBridge")
@Startup
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class EventBridge {
  @Inject private DimensionRecordStorageManager manager;
  @Inject private Event<RecordsInserted> insertions;
  @Inject private Instance<RequestContextController> requests;
  private Registration registration;

  /**
   * Payara announces the application scope before Armillary has started, so this is a session bean.
   */
  @PostConstruct
  void start() {
    registration = manager.registerInsertionListener(this::fire);
  }

  @PreDestroy
  void stop() {
    registration.close();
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
