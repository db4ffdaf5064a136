package io.armillary.ejb.boundary;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import io.armillary.api.error.RegistryException;
import io.armillary.api.error.UnavailableException;
import io.armillary.store.sql.SqlFailure;
import jakarta.ejb.ApplicationException;
import jakarta.ejb.EJBException;
import jakarta.ejb.EJBTransactionRolledbackException;
import jakarta.ejb.TransactionRolledbackLocalException;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.InvocationContext;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.HeuristicRollbackException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.SystemException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.sql.SQLException;
import java.util.function.Supplier;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.ClassFileVersion;
import net.bytebuddy.dynamic.DynamicType;
import net.bytebuddy.implementation.InvocationHandlerAdapter;
import net.bytebuddy.matcher.ElementMatchers;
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
  public static <T extends @Nullable Object> T call(Supplier<T> method) {
    try {
      return method.get();
    } catch (RuntimeException e) {
      throw unpack(e);
    }
  }

  /** Returns a bean's interface with every method behind {@link #call}. */
  public static <T> T around(Class<T> type, Supplier<T> bean) {
    return implement(type, forwardingTo(bean));
  }

  /** Returns what passes each call of an interface to a bean, as {@link #call} does. */
  public static InvocationHandler forwardingTo(Supplier<?> bean) {
    return (self, method, arguments) -> {
      try {
        return method.invoke(bean.get(), arguments);
      } catch (InvocationTargetException e) {
        throw e.getCause() instanceof RuntimeException unchecked
            ? unpack(unchecked)
            : requireNonNull(e.getCause());
      }
    };
  }

  /** Makes no {@code Proxy}, since Payara would copy that by serialization at each look-up. */
  public static <T> T implement(Class<T> type, InvocationHandler handler) {
    try (DynamicType.Unloaded<Object> made =
        new ByteBuddy(ClassFileVersion.JAVA_V17)
            .subclass(Object.class)
            .implement(type)
            .method(ElementMatchers.isDeclaredBy(ElementMatchers.isInterface()))
            .intercept(InvocationHandlerAdapter.of(handler))
            .make()) {
      return type.cast(
          made.load(BeanBoundary.class.getClassLoader())
              .getLoaded()
              .getConstructor()
              .newInstance());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot implement " + type + ".", e);
    }
  }

  private static RuntimeException unpack(RuntimeException thrown) {
    if (thrown instanceof CarriedException) {
      return (RuntimeException) requireNonNull(thrown.getCause());
    }
    return thrown instanceof EJBException failure ? translate(failure) : thrown;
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
    // It may be a cause, if the container had first to make an instance of the bean.
    if (Throwables.getCausalChain(failure).stream()
        .anyMatch(
            cause ->
                cause instanceof EJBTransactionRolledbackException
                    || cause instanceof TransactionRolledbackLocalException)) {
      // An Error inside a bean arrives the same way, and is no fault of the transaction.
      Throwables.throwIfInstanceOf(Throwables.getRootCause(failure), Error.class);
      return SqlFailure.rollbackOnly(failure);
    }
    return failure;
  }
}
