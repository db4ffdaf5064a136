package io.armillary.api.storage;

public record VersionTuple(int major, int minor, int patch) {

  public static VersionTuple parse(String text) {
    throw null;
  }

  public boolean supports(VersionTuple stored, boolean update) {
    throw null;
  }

  @Override
  public String toString() {
    throw null;
  }
}
