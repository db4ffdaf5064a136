package io.armillary.ejb.storage;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import io.armillary.api.error.RegistryException;
import io.armillary.api.error.UnavailableException;
import io.armillary.store.sql.SqlFailure;
import jakarta.ejb.ApplicationException;
import jakarta.ejb.EJBException;
import jakarta.ejb.EJBTransactionRolledbackException;
import jakarta.ejb.NoSuchEJBException;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.InvocationContext;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.HeuristicRollbackException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.SystemException;
import java.sql.SQLException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one place where exceptions cross between the beans and their callers. A container wraps and
 * logs any unchecked exception that it does not know, so this intercepts each bean to carry those
 * out, and {@link #call} unpacks them and puts the container's own in the registry's terms.
 */
public class BeanBoundary {
  /** Holds an exception that is not the registry's, such as one from a caller's iterator. */
  @ApplicationException
  public static final class CarriedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private CarriedException(RuntimeException cause) {
      super(cause);
    }
  }

  @AroundInvoke
  @Nullable Object carry(InvocationContext invocation) throws Exception {
    try {
      return invocation.proceed();
    } catch (RegistryException | CarriedException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new CarriedException(e);
    }
  }

  /** Calls a bean, and throws what it threw, or what made its commit fail. */
  public static <T> T call(Supplier<T> method) {
    try {
      return method.get();
    } catch (CarriedException e) {
      throw (RuntimeException) requireNonNull(e.getCause());
    } catch (EJBTransactionRolledbackException | NoSuchEJBException e) {
      throw e;
    } catch (EJBException e) {
      throw translate(e);
    }
  }

  private static RuntimeException translate(EJBException failure) {
    for (Throwable cause : Throwables.getCausalChain(failure)) {
      if (cause instanceof SQLException error) {
        return new SqlFailure(error).translated();
      }
      if (cause instanceof RollbackException
          || cause instanceof SystemException
          || cause instanceof HeuristicRollbackException
          || cause instanceof HeuristicMixedException) {
        return new UnavailableException(
            "Cannot commit: the database did not confirm it. The write is wholly there or wholly absent, so it is safe to sync it again.",
            failure);
      }
    }
    return failure;
  }
}
