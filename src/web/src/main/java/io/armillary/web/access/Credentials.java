package io.armillary.web.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.base.Ticker;
import com.google.common.collect.Lists;
import com.google.common.hash.Hashing;
import io.armillary.web.exchange.HttpSettings;
import io.armillary.web.exchange.IdentityProvider;
import io.armillary.web.exchange.Refusal;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import java.security.MessageDigest;
import java.time.Clock;
import java.time.Duration;
import java.util.Base64;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tells who sent a request, from its token. */
@ApplicationScoped
public class Credentials {
  /**
   * Where a token may also come by HTTP Basic. A browser repeats such a password by itself, even
   * for another site's form, so no route that writes records takes one.
   */
  public static final String BASIC_PATH = "/tap";

  private static final String BEARER = "Bearer ";
  private static final String BASIC = "Basic ";
  private static final Duration PATIENCE_FOR_KEYS = Duration.ofSeconds(5);

  /** It is kept with the request, so that a token is checked once. */
  private record TokenCheck(Optional<Caller> caller, @Nullable Refusal refusal) {}

  private final Map<Role, byte[]> digests = new EnumMap<>(Role.class);

  @Inject private HttpSettings settings;

  private @Nullable SignedTokens signed;

  /** Runs at start-up, so that the log tells at once of a file of keys that cannot be read. */
  void start(@Observes @Initialized(ApplicationScoped.class) Object event) {
    settings.writerToken().ifPresent(token -> digests.put(Role.WRITER, digest(token)));
    settings.readerToken().ifPresent(token -> digests.put(Role.READER, digest(token)));
    signed = settings.provider().map(Credentials::tokensOf).orElse(null);
  }

  /**
   * Returns the caller, if there is a token. Without an identity provider, an unknown token counts
   * as none, since the Butler's client always sends one.
   *
   * @throws Refusal if there is a provider, and the token is bad or cannot be checked
   */
  Optional<Caller> caller(HttpServletRequest request) {
    TokenCheck check = (TokenCheck) request.getAttribute(TokenCheck.class.getName());
    if (check == null) {
      try {
        check = new TokenCheck(identify(tokens(request)), null);
      } catch (Refusal refusal) {
        check = new TokenCheck(Optional.empty(), refusal);
      }
      request.setAttribute(TokenCheck.class.getName(), check);
    }
    if (check.refusal() != null) {
      throw check.refusal();
    }
    return check.caller();
  }

  static boolean takesBasic(HttpServletRequest request) {
    return BASIC_PATH.equals(request.getServletPath());
  }

  private Optional<Caller> identify(List<String> tokens) {
    for (String token : tokens) {
      // Digests take the same time to compare, however long a guess is and however nearly right.
      byte[] given = digest(token);
      for (Role role : List.of(Role.WRITER, Role.READER)) {
        if (MessageDigest.isEqual(given, digests.get(role))) {
          return Optional.of(Caller.shared(role));
        }
      }
    }
    // Of a name and a password, a JWT is the longer.
    return signed == null
        ? Optional.empty()
        : tokens.stream().max(Comparator.comparingInt(String::length)).map(signed::check);
  }

  /**
   * Returns what may be a token. Clients of HTTP Basic put it in the password or the user's name.
   */
  private static List<String> tokens(HttpServletRequest request) {
    String header = Strings.nullToEmpty(request.getHeader("Authorization"));
    if (header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      return List.of(header.substring(BEARER.length()).strip());
    }
    if (!header.regionMatches(true, 0, BASIC, 0, BASIC.length()) || !takesBasic(request)) {
      return List.of();
    }
    String encoded = header.substring(BASIC.length()).strip();
    try {
      String pair = new String(Base64.getDecoder().decode(encoded), UTF_8);
      return Lists.reverse(Splitter.on(':').limit(2).trimResults().splitToList(pair)).stream()
          .filter(part -> !part.isEmpty())
          .toList();
    } catch (IllegalArgumentException notBase64) {
      return List.of(header);
    }
  }

  private static SignedTokens tokensOf(IdentityProvider provider) {
    KeyDocument document = new KeyDocument(provider.keys(), PATIENCE_FOR_KEYS);
    ProviderKeys keys = new ProviderKeys(document, Ticker.systemTicker());
    if (document.isFile()) {
      keys.refresh();
    }
    return new SignedTokens(provider, keys, Clock.systemUTC());
  }

  private static byte[] digest(String token) {
    return Hashing.sha256().hashString(token, UTF_8).asBytes();
  }
}
