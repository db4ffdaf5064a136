package io.armillary.api.error;

import jakarta.ejb.ApplicationException;
import org.jspecify.annotations.Nullable;

@ApplicationException
public abstract class RegistryException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  RegistryException(String code, String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  public String code() {
    throw null;
  }
}
