package io.armillary.web.exchange;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import io.armillary.api.dimension.Words;
import io.armillary.core.text.Messages;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;

/** What an operator configures for HTTP. */
@ApplicationScoped
public class HttpSettings {
  private static final String ISSUER = "armillary.jwt.issuer";
  private static final String AUDIENCE = "armillary.jwt.audience";
  private static final String KEYS = "armillary.jwt.keys";

  private final Config config = ConfigProvider.getConfig();
  private long maxBodyBytes;
  private int maxQueries;

  /** Reads the settings at start-up, so that a bad one fails the deployment at once. */
  void start(@Observes @Initialized(ApplicationScoped.class) Object event) {
    maxBodyBytes = positive("armillary.max.body.bytes", 16L << 30);
    maxQueries = Ints.saturatedCast(positive("armillary.max.queries", 32));
    provider();
    readsAreOpen();
    proxies();
  }

  public Optional<String> writerToken() {
    return text("armillary.token");
  }

  /** Returns the shared token that may only read. */
  public Optional<String> readerToken() {
    return text("armillary.read.token");
  }

  public boolean readsAreOpen() {
    String name = "armillary.close.reads";
    String closed = text(name).orElse("false").toLowerCase(Locale.ROOT);
    if (!closed.matches("true|false")) {
      throw unusable(name, "it is neither true nor false");
    }
    return closed.equals("false") && readerToken().isEmpty();
  }

  public Optional<IdentityProvider> provider() {
    List<String> names = List.of(ISSUER, AUDIENCE, KEYS);
    List<String> missing = names.stream().filter(name -> text(name).isEmpty()).toList();
    if (missing.equals(names)) {
      return Optional.empty();
    }
    if (!missing.isEmpty()) {
      throw failure(
          "Cannot accept an identity provider's tokens: also set "
              + String.join(" and ", Lists.transform(missing, HttpSettings::withVariable))
              + ".");
    }
    try {
      return Optional.of(
          new IdentityProvider(
              text(ISSUER).orElseThrow(),
              text(AUDIENCE).orElseThrow(),
              IdentityProvider.place(text(KEYS).orElseThrow())));
    } catch (IllegalArgumentException e) {
      throw unusable(
          KEYS, "it is neither a path nor an address of HTTPS or HTTP with no login in it");
    }
  }

  /** Returns the peers whose forwarded headers count. */
  List<AddressRange> proxies() {
    String name = "armillary.proxies";
    List<AddressRange> ranges = new ArrayList<>();
    for (String range : list(name)) {
      try {
        ranges.add(AddressRange.parse(range));
      } catch (IllegalArgumentException e) {
        throw unusable(
            name, Words.show(range) + " is neither an IP address nor a range such as 10.0.0.0/8");
      }
    }
    return ranges;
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
      throw unusable(name, "it is not a whole number above 0");
    }
    return value;
  }

  private static IllegalArgumentException unusable(String name, String why) {
    return failure(Messages.cannot("use the setting " + withVariable(name), why));
  }

  private static String withVariable(String name) {
    return name + " (" + name.toUpperCase(Locale.ROOT).replace('.', '_') + ")";
  }

  private static IllegalArgumentException failure(String message) {
    // The launcher shows the line that starts so.
    System.err.println("ARMILLARY-START-FAILED: " + message);
    return new IllegalArgumentException(message);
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
