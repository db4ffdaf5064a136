package io.armillary.ejb.service;

import io.armillary.ejb.registry.Registry;
import io.armillary.ejb.sql.Sql;
import io.armillary.ejb.storage.CarriedException;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import java.util.function.Supplier;

/** Runs one attempt at a write in one transaction. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class IngestBean {
  @Inject private Registry registry;

  /**
   * Runs some work.
   *
   * @param takeTurns whether to wait for the other attempts that do, so as not to clash with them
   */
  public Object attempt(boolean takeTurns, Supplier<?> work) {
    if (takeTurns) {
      registry
          .database()
          .run(
              link ->
                  link.execute(
                      Sql.of(
                          "SELECT pg_advisory_xact_lock(hashtext('armillary retry'), hashtext({}))",
                          Sql.text(registry.catalog().schema()))));
    }
    try {
      return CarriedException.carrying(work);
    } catch (RuntimeException e) {
      registry.database().doom();
      throw e;
    }
  }
}
