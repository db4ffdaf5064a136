package io.armillary.api.storage;

/** What an insert does with a record whose key is stored already. */
public enum InsertMode {
  /** Fails. */
  INSERT,
  /** Overwrites the stored record, and keeps its children. Of two in a batch, the later wins. */
  REPLACE,
  /** Keeps the stored record. */
  SKIP_EXISTING,
  /** Keeps the stored record if it is equal, and is a conflict if it is not. */
  SYNC
}
