package io.armillary.ejb.config;

import io.armillary.api.dimension.Words;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;

/** The registry's settings, from MicroProfile Config. */
public final class Settings {
  private final Function<String, @Nullable String> source;

  /** Takes what gives the value of each setting by its full name. */
  public Settings(Function<String, @Nullable String> source) {
    this.source = source;
  }

  public static Settings load() {
    Config config = ConfigProvider.getConfig(Settings.class.getClassLoader());
    // Raw values, since a password or a path may hold what looks like an expression.
    return new Settings(name -> config.getConfigValue(name).getRawValue());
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

  private Optional<String> text(String name) {
    return Optional.ofNullable(source.apply("armillary." + name)).filter(value -> !value.isEmpty());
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
