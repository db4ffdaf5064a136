package io.armillary.web.access;

import java.util.Locale;

/** What a caller may do. Each role includes those before it. */
public enum Role {
  /** Needs no token, even where reads are closed. */
  ANYONE,
  READER,
  WRITER;

  /** Returns the name of the Jakarta Security role. */
  String group() {
    return name().toLowerCase(Locale.ROOT);
  }
}
