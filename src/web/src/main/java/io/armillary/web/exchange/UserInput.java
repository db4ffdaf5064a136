package io.armillary.web.exchange;

import io.armillary.api.error.InvalidQueryException;
import io.armillary.core.text.Messages;
import java.util.function.Supplier;

/** Gives a fault in what a user sent its place in a sentence. */
public final class UserInput {
  private UserInput() {}

  /** Runs a step that reads a request, blaming the user for an illegal argument. */
  public static <T> T read(String what, Supplier<T> step) {
    try {
      return step.get();
    } catch (IllegalArgumentException e) {
      throw new InvalidQueryException(Messages.cannot("read " + what, e));
    }
  }
}
