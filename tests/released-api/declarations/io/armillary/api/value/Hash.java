package io.armillary.api.value;

import org.jspecify.annotations.Nullable;

public final class Hash implements Comparable<Hash> {

  private Hash(byte[] bytes) {}

  public static Hash of(byte[] bytes) {
    throw null;
  }

  public static Hash fromHex(String hex) {
    throw null;
  }

  public byte[] bytes() {
    throw null;
  }

  public int length() {
    throw null;
  }

  @Override
  public int compareTo(Hash other) {
    throw null;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    throw null;
  }

  @Override
  public int hashCode() {
    throw null;
  }

  @Override
  public String toString() {
    throw null;
  }
}
