package io.armillary.store.change;

/** A cursor of the feed after which some changes can no longer be told. */
public final class StaleCursorException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  StaleCursorException(String why) {
    super(
        "Cannot use the cursor: " + why + ". Take a new cursor, and then read the records again.");
  }
}
