package io.armillary.api.storage;

@FunctionalInterface
public interface Registration extends AutoCloseable {
  @Override
  void close();
}
