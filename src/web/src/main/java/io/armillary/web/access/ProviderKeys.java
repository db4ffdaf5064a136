package io.armillary.web.access;

import com.google.common.base.CharMatcher;
import com.google.common.base.Ticker;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKMatcher;
import com.nimbusds.jose.jwk.JWKSelector;
import com.nimbusds.jose.jwk.JWKSet;
import io.armillary.core.text.Messages;
import io.armillary.web.exchange.Refusal;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.logging.Logger;

/**
 * The keys that the provider publishes. They are read again when they are old, and when a token
 * names one that they lack. Old ones are never used, even if no others can be had.
 */
final class ProviderKeys {
  private static final Logger LOG = Logger.getLogger(ProviderKeys.class.getName());

  /** The longest that a key works after it has been withdrawn. */
  private static final Duration LIFETIME = Duration.ofMinutes(1);

  private static final Duration LIFETIME_IN_FILE = Duration.ofSeconds(1);

  /**
   * Follows a failure, and a search for an unknown key, so that no caller can flood the provider.
   */
  private static final Duration PAUSE = Duration.ofSeconds(2);

  private record KeptKeys(JWKSet keys, long until) {}

  private final KeyDocument document;
  private final Ticker ticker;
  private volatile KeptKeys kept;
  private long pausedUntil;
  private boolean failed;

  ProviderKeys(KeyDocument document, Ticker ticker) {
    this.document = document;
    this.ticker = ticker;
    this.pausedUntil = ticker.read();
    this.kept = new KeptKeys(new JWKSet(), pausedUntil);
  }

  /**
   * Returns the keys that may have signed a token.
   *
   * @throws Refusal with 503 if that cannot be known now
   */
  List<JWK> matching(JWSHeader header) {
    JWKSelector selector = new JWKSelector(JWKMatcher.forJWSHeader(header));
    List<JWK> found = select(selector);
    return found.isEmpty() ? selectAfresh(selector) : found;
  }

  private List<JWK> select(JWKSelector selector) {
    KeptKeys now = kept;
    return hasPassed(now.until()) ? List.of() : selector.select(now.keys());
  }

  private synchronized List<JWK> selectAfresh(JWKSelector selector) {
    // Another thread may have read them while this one waited.
    List<JWK> found = select(selector);
    if (!found.isEmpty()) {
      return found;
    }
    if (hasPassed(pausedUntil) || (!failed && hasPassed(kept.until()))) {
      refresh();
    }
    if (failed) {
      throw new Refusal(
          503,
          "unavailable",
          "Cannot check the token: the identity provider's keys cannot be had. The server's log has the cause.");
    }
    return selector.select(kept.keys());
  }

  /** Reads the keys, and logs why if it cannot. */
  synchronized void refresh() {
    long start = ticker.read();
    boolean early = !hasPassed(kept.until());
    try {
      kept =
          new KeptKeys(
              document.read(), start + (document.isFile() ? LIFETIME_IN_FILE : LIFETIME).toNanos());
      failed = false;
    } catch (IOException e) {
      failed = true;
      LOG.warning(
          CharMatcher.javaIsoControl()
              .replaceFrom(
                  Messages.cannot("read the identity provider's keys from " + document, e), ' '));
    }
    if (failed || early) {
      pausedUntil = ticker.read() + PAUSE.toNanos();
    }
  }

  private boolean hasPassed(long time) {
    return ticker.read() - time >= 0;
  }
}
