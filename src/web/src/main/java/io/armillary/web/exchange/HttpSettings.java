package io.armillary.web.exchange;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;

/** What an operator configures for HTTP. */
@ApplicationScoped
public class HttpSettings {
  private final Config config = ConfigProvider.getConfig();
  private long maxBodyBytes;
  private int maxQueries;

  /** Reads the numbers at start-up, so that a bad one fails the deployment at once. */
  void start(@Observes @Initialized(ApplicationScoped.class) Object event) {
    maxBodyBytes = positive("armillary.max.body.bytes", 16L << 30);
    maxQueries = Ints.saturatedCast(positive("armillary.max.queries", 32));
  }

  public Optional<String> writerToken() {
    return text("armillary.token");
  }

  /** Returns the token that reads need, unless they are open. */
  public Optional<String> readerToken() {
    return text("armillary.read.token");
  }

  public Set<String> corsOrigins() {
    return list("armillary.cors.origins");
  }

  /**
   * Returns the names, beside those of loopback, by which a request may reach a loopback address.
   */
  public Set<String> hosts() {
    return list("armillary.hosts");
  }

  public long maxBodyBytes() {
    return maxBodyBytes;
  }

  public int maxQueries() {
    return maxQueries;
  }

  private long positive(String name, long usual) {
    Long value = text(name).isEmpty() ? (Long) usual : Longs.tryParse(text(name).get());
    if (value == null || value < 1) {
      String message = "Cannot use the setting " + name + ": it is not a whole number above 0.";
      // The launcher shows the line that starts so.
      System.err.println("ARMILLARY-START-FAILED: " + message);
      throw new IllegalArgumentException(message);
    }
    return value;
  }

  private Set<String> list(String name) {
    return ImmutableSet.copyOf(
        Splitter.on(',')
            .trimResults()
            .omitEmptyStrings()
            .split(text(name).orElse("").toLowerCase(Locale.ROOT)));
  }

  private Optional<String> text(String name) {
    return config
        .getOptionalValue(name, String.class)
        .map(String::strip)
        .filter(value -> !value.isEmpty());
  }
}
