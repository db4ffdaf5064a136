package io.armillary.tests.container;

import jakarta.annotation.Resource;
import jakarta.ejb.SessionContext;
import jakarta.ejb.Stateless;
import java.util.function.Consumer;

/** Another module's bean, with a container-managed transaction. */
@Stateless
public class Caller {
  @Resource private SessionContext context;

  public void inTransaction(Consumer<SessionContext> work) {
    work.accept(context);
  }
}
