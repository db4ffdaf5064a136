package io.armillary.ejb.config;

import io.armillary.api.dimension.Words;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;

/** The registry's settings, from MicroProfile Config. */
public final class Settings {
  private final Config config;

  private Settings(Config config) {
    this.config = config;
  }

  public static Settings load() {
    return new Settings(ConfigProvider.getConfig(Settings.class.getClassLoader()));
  }

  /** Returns the JNDI name of a data source that the server manages, if one replaces the URL. */
  public Optional<String> dataSource() {
    return text("datasource");
  }

  public Optional<String> url() {
    return text("db.url");
  }

  public Optional<String> replicaUrl() {
    return text("db.read.url");
  }

  public Optional<String> user() {
    return text("db.user");
  }

  public Optional<String> password() {
    return text("db.password");
  }

  public String schema() {
    return text("db.schema").orElse("armillary");
  }

  public Optional<Path> universe() {
    return text("universe").map(Path::of);
  }

  public Optional<String> skyIndex() {
    return text("sky.index");
  }

  public boolean upgrade() {
    return flag("upgrade");
  }

  public boolean readOnly() {
    return flag("read.only");
  }

  public Duration queryTime() {
    String seconds = text("query.seconds").orElse("600");
    if (!seconds.matches("[1-9]\\d{0,8}")) {
      throw refusal("query.seconds", "a whole number above 0", seconds);
    }
    return Duration.ofSeconds(Long.parseLong(seconds));
  }

  private boolean flag(String name) {
    String value = text(name).orElse("false");
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw refusal(name, "true or false", value);
    };
  }

  /** Takes the raw value, since a password or a path may hold what looks like an expression. */
  private Optional<String> text(String name) {
    return Optional.ofNullable(config.getConfigValue("armillary." + name).getRawValue())
        .filter(value -> !value.isEmpty());
  }

  private static IllegalArgumentException refusal(String name, String expected, String value) {
    return new IllegalArgumentException(
        "Cannot use the setting armillary."
            + name
            + ": it must be "
            + expected
            + ", not "
            + Words.show(value)
            + ".");
  }
}
