package io.armillary.api.storage;

/** The handle that unregisters a listener. A module closes it before it is undeployed. */
@FunctionalInterface
public interface Registration extends AutoCloseable {
  /** Unregisters the listener. Closing twice is harmless. */
  @Override
  void close();
}
