package io.armillary.cli.host;

import java.util.Locale;
import java.util.ResourceBundle;

/** The versions that the build chose. */
public final class Versions {
  private static final ResourceBundle BUILD =
      ResourceBundle.getBundle("io.armillary.cli.host.versions", Locale.ROOT);

  private Versions() {}

  public static String armillary() {
    return BUILD.getString("armillary");
  }

  public static String postgres() {
    return BUILD.getString("postgres");
  }

  static String micro() {
    return BUILD.getString(Runtime.version().feature() >= 21 ? "micro7" : "micro6");
  }
}
