package io.armillary.api.storage;

public enum InsertMode {
  INSERT,
  REPLACE,
  SKIP_EXISTING,
  SYNC
}
