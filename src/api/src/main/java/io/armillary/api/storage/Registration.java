package io.armillary.api.storage;

/** A listener's place in a storage. A module closes it before it is undeployed. */
@FunctionalInterface
public interface Registration extends AutoCloseable {
  /** Unregisters the listener. Closing twice is harmless. */
  @Override
  void close();
}
