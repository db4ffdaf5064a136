package io.armillary.web.access;

import com.google.common.base.CharMatcher;
import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.collect.ImmutableSet;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import io.armillary.core.text.Messages;
import io.armillary.web.exchange.IdentityProvider;
import io.armillary.web.exchange.ProblemDetails;
import io.armillary.web.exchange.Refusal;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks the JSON Web Tokens of one identity provider. */
final class SignedTokens {
  /** None has a shared secret, which a forger could take from the public key. */
  private static final Set<JWSAlgorithm> ALGORITHMS =
      ImmutableSet.<JWSAlgorithm>builder()
          .addAll(JWSAlgorithm.Family.RSA)
          .add(JWSAlgorithm.ES256, JWSAlgorithm.ES384, JWSAlgorithm.ES512)
          .build();

  private static final Set<String> TYPES =
      Set.of("jwt", "at+jwt", "application/jwt", "application/at+jwt");
  private static final int LEAST_RSA_BITS = 2048;

  /** How far the provider's clock may be ahead of ours. */
  private static final Duration SKEW = Duration.ofSeconds(30);

  private static final Pattern SUBJECT = Pattern.compile("[^\\p{Cc}\\p{Cs}]{1,255}");

  private final IdentityProvider provider;
  private final ProviderKeys keys;
  private final Clock clock;

  SignedTokens(IdentityProvider provider, ProviderKeys keys, Clock clock) {
    this.provider = provider;
    this.keys = keys;
    this.clock = clock;
  }

  /**
   * Returns whom a token stands for.
   *
   * @throws Refusal with 401 if it is bad, and with 503 if it cannot be checked now
   */
  Caller check(String token) {
    SignedJWT jwt;
    JWTClaimsSet claims;
    try {
      jwt = SignedJWT.parse(token);
      claims = jwt.getJWTClaimsSet();
    } catch (ParseException | RuntimeException malformed) {
      throw invalid("it is neither a token of this server nor a signed JWT");
    }
    checkSignature(jwt);
    if (!provider.issuer().equals(claims.getIssuer())) {
      throw invalid("its issuer is not " + provider.issuer());
    }
    if (!claims.getAudience().contains(provider.audience())) {
      throw invalid("its audience is not " + provider.audience());
    }
    Instant expiry =
        instant(claims.getExpirationTime()).orElseThrow(() -> invalid("it has no expiry"));
    if (!clock.instant().isBefore(expiry)) {
      throw expired();
    }
    if (instant(claims.getNotBeforeTime())
        .filter(clock.instant().plus(SKEW)::isBefore)
        .isPresent()) {
      throw invalid("it is not valid yet");
    }
    return Caller.subject(subject(claims), scopes(claims.getClaim("scope")), expiry);
  }

  static Refusal expired() {
    return invalid("it has expired");
  }

  private void checkSignature(SignedJWT jwt) {
    JWSHeader header = jwt.getHeader();
    if (!ALGORITHMS.contains(header.getAlgorithm())) {
      throw invalid("its algorithm is none of " + Joiner.on(", ").join(ALGORITHMS));
    }
    if (header.getType() != null
        && !TYPES.contains(header.getType().getType().toLowerCase(Locale.ROOT))) {
      throw invalid("its type is not that of an access token");
    }
    List<JWK> candidates = keys.matching(header);
    if (candidates.isEmpty()) {
      throw invalid("the identity provider does not publish its key");
    }
    if (candidates.stream().noneMatch(key -> isSignedBy(key, jwt))) {
      throw invalid("its signature is wrong, or its key is too weak");
    }
  }

  private static boolean isSignedBy(JWK key, SignedJWT jwt) {
    try {
      return key instanceof RSAKey rsa
          ? rsa.toRSAPublicKey().getModulus().bitLength() >= LEAST_RSA_BITS
              && jwt.verify(new RSASSAVerifier(rsa))
          : key instanceof ECKey curve && jwt.verify(new ECDSAVerifier(curve));
    } catch (JOSEException unfit) {
      return false;
    }
  }

  private static String subject(JWTClaimsSet claims) {
    String subject = Strings.nullToEmpty(claims.getSubject());
    if (!SUBJECT.matcher(subject).matches()) {
      throw invalid("it needs a subject of 1 to 255 printable characters");
    }
    if (subject.startsWith(Caller.SHARED)) {
      throw invalid(
          "a subject that starts with " + Caller.SHARED + " would pass for a shared token");
    }
    return subject;
  }

  /** Most providers give one text, and some a list. */
  private static List<String> scopes(@Nullable Object claim) {
    if (claim instanceof List<?> list) {
      return list.stream().filter(String.class::isInstance).map(String.class::cast).toList();
    }
    return claim instanceof String text ? Splitter.on(' ').splitToList(text) : List.of();
  }

  private static Optional<Instant> instant(@Nullable Date time) {
    return Optional.ofNullable(time).map(Date::toInstant);
  }

  private static Refusal invalid(String why) {
    String plain = CharMatcher.inRange(' ', '~').and(CharMatcher.noneOf("\"\\")).retainFrom(why);
    return new Refusal(
        401,
        "unauthorized",
        Messages.cannot("accept the token", why),
        ProblemDetails.BEARER + ", error=\"invalid_token\", error_description=\"" + plain + "\"");
  }
}
