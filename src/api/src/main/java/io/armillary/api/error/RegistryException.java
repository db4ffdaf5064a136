package io.armillary.api.error;

import jakarta.ejb.ApplicationException;
import org.jspecify.annotations.Nullable;

/**
 * An error whose message names its cause and is fit to show to a user.
 *
 * <p>A refusal that wrote nothing leaves the caller's transaction usable. An error in the middle of
 * a write marks it for rollback.
 */
@ApplicationException
public abstract class RegistryException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private final String code;

  RegistryException(String code, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.code = code;
  }

  /** Returns the stable name of this kind of error, as HTTP problem documents give it. */
  public String code() {
    return code;
  }
}
