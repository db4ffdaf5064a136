package io.armillary.store.config;

import com.google.common.collect.Comparators;
import com.google.common.primitives.Ints;
import io.armillary.api.dimension.Words;
import io.armillary.api.storage.VersionTuple;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The registry's settings. */
public final class StoreSettings {
  public static final String DEFAULT_SCHEMA = "armillary";

  private static final Pattern SCHEMA_NAME = Pattern.compile("(?!pg_)[A-Za-z_][A-Za-z0-9_-]{0,62}");

  /** About what the server and its queries need of the heap with no cache. */
  private static final long SERVER_HEAP = 300 << 20;

  private final Function<String, @Nullable String> source;

  /** Takes what gives the value of each setting by its full name. */
  public StoreSettings(Function<String, @Nullable String> source) {
    this.source = source;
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
    return text("db.schema").map(StoreSettings::checkSchema).orElse(DEFAULT_SCHEMA);
  }

  /** Returns the schema of the registry that this one is a layer over. */
  public Optional<String> baseSchema() {
    return text("db.base.schema").map(StoreSettings::checkSchema);
  }

  /** Returns the name of a schema, or throws if a registry cannot have it. */
  public static String checkSchema(String schema) {
    if (!SCHEMA_NAME.matcher(schema).matches()) {
      throw new IllegalArgumentException(
          "Cannot use the schema "
              + Words.show(schema)
              + ": its name is up to 63 letters, digits, underscores and hyphens, and does not start with a digit or pg_.");
    }
    return schema;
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
    return Duration.ofSeconds(positive("query.seconds", 600));
  }

  /** Returns how long one statement may keep its caller waiting, be it a query's or a write's. */
  public Duration longestWait() {
    return Comparators.max(queryTime(), Duration.ofMinutes(10)).plusSeconds(10);
  }

  /** Returns how many queries may run at once, which is also how many connections they may hold. */
  public int maxQueries() {
    return Ints.saturatedCast(positive("max.queries", 32));
  }

  /** Returns for how long the log of changes keeps a transaction. */
  public long changeLogHours() {
    return positive("change.log.hours", 7 * 24);
  }

  /** Returns the file that maps records to ObsCore and ObsLocTAP. */
  public Optional<Path> tapMapping() {
    return text("tap.mapping").map(Path::of);
  }

  /** Returns how many jobs one caller may have. */
  public long maxJobs() {
    return positive("job.quota", 1000);
  }

  /** Returns how many bytes the jobs of one caller may hold. */
  public long maxJobBytes() {
    return positive("job.quota.mb", 2048) << 20;
  }

  /** Returns for how long a job is kept, which is a century at most. */
  public Duration jobLifetime() {
    return Duration.ofHours(Math.min(positive("job.hours", 7 * 24), 100 * 365 * 24));
  }

  /** Returns how many bytes the sky cache may hold. With 0 it is off. */
  public long skyCacheBytes() {
    Optional<String> given = text("sky.cache.mb").map(String::strip);
    if (given.isPresent() && !given.get().matches("\\d{1,9}(\\.\\d+)?")) {
      throw refusal("sky.cache.mb", "a number of megabytes, or 0", given.get());
    }
    return given
        .map(mb -> (long) (Double.parseDouble(mb) * (1 << 20)))
        .orElse(Math.max(0, Runtime.getRuntime().maxMemory() - SERVER_HEAP) / 4);
  }

  /** Returns the schema version that a deployer wants a registry to have, if not the newest. */
  public Optional<VersionTuple> schemaVersion() {
    return text("schema.version").map(VersionTuple::parse);
  }

  private long positive(String name, long usual) {
    String value = text(name).map(String::strip).orElse(Long.toString(usual));
    if (!value.matches("0*[1-9]\\d{0,11}")) {
      throw refusal(name, "a whole number above 0", value);
    }
    return Long.parseLong(value);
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
