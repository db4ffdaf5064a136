package io.armillary.ejb.storage;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import io.armillary.api.error.RegistryException;
import io.armillary.api.error.UnavailableException;
import io.armillary.ejb.sql.SqlFailure;
import jakarta.ejb.ApplicationException;
import jakarta.ejb.EJBException;
import jakarta.ejb.EJBTransactionRolledbackException;
import jakarta.ejb.NoSuchEJBException;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.HeuristicRollbackException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.SystemException;
import java.sql.SQLException;
import java.util.function.Supplier;

/**
 * Takes an exception of a caller's own code out of a bean, which the container would wrap and log.
 */
@ApplicationException
public final class CarriedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private CarriedException(RuntimeException cause) {
    super(cause);
  }

  /** Runs the body of a bean's method. */
  public static <T> T carrying(Supplier<T> body) {
    try {
      return body.get();
    } catch (RegistryException | CarriedException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new CarriedException(e);
    }
  }

  /** Calls a bean, and throws what it carried, or what made its commit fail. */
  public static <T> T unwrapping(Supplier<T> call) {
    try {
      return call.get();
    } catch (CarriedException e) {
      throw (RuntimeException) requireNonNull(e.getCause());
    } catch (EJBTransactionRolledbackException | NoSuchEJBException e) {
      throw e;
    } catch (EJBException e) {
      for (Throwable cause : Throwables.getCausalChain(e)) {
        if (cause instanceof SQLException error) {
          throw new SqlFailure(error).translated();
        }
        if (cause instanceof RollbackException
            || cause instanceof SystemException
            || cause instanceof HeuristicRollbackException
            || cause instanceof HeuristicMixedException) {
          throw new UnavailableException(
              "Cannot commit: the database did not confirm it. The write is wholly there or wholly absent, so it is safe to sync it again.",
              e);
        }
      }
      throw e;
    }
  }
}
