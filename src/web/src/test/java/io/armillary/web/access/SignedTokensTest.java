package io.armillary.web.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.base.Ticker;
import com.google.common.collect.ImmutableSetMultimap;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.crypto.opts.AllowWeakRSAKey;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import io.armillary.web.exchange.IdentityProvider;
import io.armillary.web.exchange.ProblemDetails;
import io.armillary.web.exchange.Refusal;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tokens against keys that a real HTTP server gives, by a clock that the test moves. */
class SignedTokensTest {
  private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
  private static final String ISSUER = "https://login.example/realms/sky";
  private static final RSAKey RSA =
      assertDoesNotThrow(() -> new RSAKeyGenerator(2048).keyID("rsa").generate());
  private static final ECKey FIRST = curve("first");
  private static final ECKey SECOND = curve("second");

  private final AtomicLong nanos = new AtomicLong();
  private final AtomicInteger fetches = new AtomicInteger();
  private volatile int status = 200;
  private volatile String published = document(RSA, FIRST);
  private HttpServer provider;
  private SignedTokens tokens;

  @BeforeEach
  void start() throws IOException {
    provider = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    provider.createContext(
        "/keys",
        request -> {
          fetches.incrementAndGet();
          request.getResponseHeaders().add("Location", "/keys");
          request.sendResponseHeaders(status, 0);
          request.getResponseBody().write(published.getBytes(UTF_8));
          request.close();
        });
    provider.createContext("/unfinished", request -> request.sendResponseHeaders(200, 10));
    provider.start();
    tokens = against(address("/keys"));
  }

  @AfterEach
  void stop() {
    provider.stop(0);
  }

  @Test
  void goodTokenGivesItsSubjectScopeAndExpiry() throws JOSEException {
    Caller expected = new Caller("ann", Role.WRITER, ImmutableSetMultimap.of(), NOW.plusSeconds(1));
    assertThat(tokens.check(signed(FIRST, claims()))).isEqualTo(expected);
    for (JWSAlgorithm algorithm : JWSAlgorithm.Family.RSA) {
      assertThat(
              tokens.check(
                  signed(
                      new JWSHeader.Builder(algorithm).type(new JOSEObjectType("at+JWT")),
                      new RSASSASigner(RSA),
                      claims())))
          .isEqualTo(expected);
    }
    assertThat(
            tokens.check(
                signed(
                    FIRST, claims().audience(List.of("other", "armillary")).notBeforeTime(at(30)))))
        .isEqualTo(expected);
    assertThat(fetches).hasValue(1);
  }

  @Test
  void eachBadClaimIsRefusedByName() {
    Map.of(
            claims().issuer(ISSUER + "/"), "issuer",
            claims().issuer(null), "issuer",
            claims().audience("armillary2"), "audience",
            claims().audience(List.of()), "audience",
            claims().expirationTime(null), "no expiry",
            claims().expirationTime(at(0)), "expired",
            claims().notBeforeTime(at(31)), "not valid yet",
            claims().subject(null), "subject",
            claims().subject("ann\r\nX: y"), "subject",
            claims().subject(Caller.shared(Role.WRITER).name()), "shared token")
        .forEach((claims, fault) -> assertInvalid(signed(FIRST, claims), fault));
  }

  @Test
  void forgeriesAreRefused() throws JOSEException {
    assertInvalid(new PlainJWT(claims().build()).serialize(), "signed JWT");
    assertInvalid(
        signed(
            new JWSHeader.Builder(JWSAlgorithm.HS256).keyID("rsa"),
            new MACSigner(RSA.toRSAPublicKey().getEncoded()),
            claims()),
        "algorithm");
    assertInvalid(signed(SECOND, claims()), "does not publish");
    assertInvalid(
        signed(
            new JWSHeader.Builder(JWSAlgorithm.ES256).keyID("first"),
            new ECDSASigner(SECOND),
            claims()),
        "signature");
    assertInvalid(
        signed(
            new JWSHeader.Builder(JWSAlgorithm.ES256).jwk(SECOND.toPublicJWK()),
            new ECDSASigner(SECOND),
            claims()),
        "signature");
    assertInvalid(
        signed(
            new JWSHeader.Builder(JWSAlgorithm.ES256).type(new JOSEObjectType("logout+jwt")),
            new ECDSASigner(FIRST),
            claims()),
        "type");
    String[] parts = signed(FIRST, claims()).split("\\.", -1);
    assertInvalid(
        parts[0] + "." + claims().subject("bob").build().toPayload().toBase64URL() + "." + parts[2],
        "signature");
    assertInvalid(parts[0] + "." + parts[1] + "." + "A".repeat(parts[2].length()), "signature");
    String deep =
        Base64.getUrlEncoder().encodeToString(("{\"a\":" + "[".repeat(40_000)).getBytes(UTF_8));
    for (String junk :
        List.of(
            "any",
            "..",
            "bnVsbA.bnVsbA.AA",
            parts[0] + "." + parts[1] + ".",
            deep + ".e30.AA",
            parts[0] + "." + deep + ".AA")) {
      assertInvalid(junk, "signed JWT");
    }
  }

  @Test
  void weakKeyAndKeyForEncryptionSignNothing() throws JOSEException {
    RSAKey weak = new RSAKeyGenerator(1024, true).generate();
    published = document(weak, new ECKey.Builder(FIRST).keyUse(KeyUse.ENCRYPTION).build());
    assertInvalid(
        signed(
            new JWSHeader.Builder(JWSAlgorithm.RS256),
            new RSASSASigner(weak, Set.of(AllowWeakRSAKey.getInstance())),
            claims()),
        "too weak");
    assertInvalid(signed(FIRST, claims()), "does not publish");
  }

  @Test
  void scopesAddUpAndNamesMayBeEscaped() {
    Caller confined =
        withScope(
            "openid armillary:write:instrument=Cam%20%C3%A9+ armillary:write:instrument=a=b:50% armillary:write:skymap=m");
    assertThat(confined.confinement())
        .isEqualTo(
            ImmutableSetMultimap.of(
                "instrument", "Cam é+", "instrument", "a=b:50%", "skymap", "m"));
    assertThat(confined.has(Role.READER)).isTrue();
    assertThat(withScope(List.of("armillary:write:instrument=My Cam")).confinement())
        .isEqualTo(ImmutableSetMultimap.of("instrument", "My Cam"));
    assertThat(withScope("armillary:write:instrument=Cam armillary:write").isConfined()).isFalse();
    assertThat(withScope("armillary:read").role()).isEqualTo(Role.READER);
    for (Object none :
        List.of(
            "",
            7,
            "armillary:writer",
            "x-armillary:write",
            "ARMILLARY:WRITE",
            "armillary:write:",
            "armillary:write:instrument",
            "armillary:write:instrument=")) {
      assertThat(withScope(none).role()).as("%s", none).isEqualTo(Role.ANYONE);
    }
  }

  @Test
  void newKeyWorksAtOnceAndWithdrawnOneEndsWithinAMinute() {
    assertAccepted(FIRST);
    published = document(FIRST, SECOND);
    assertAccepted(SECOND);
    published = document(SECOND);
    pass(59);
    assertAccepted(FIRST);
    pass(1);
    assertInvalid(signed(FIRST, claims()), "does not publish");
    assertAccepted(SECOND);
  }

  @Test
  void unknownKeysCauseOneFetchInTwoSeconds() {
    assertAccepted(FIRST);
    for (int second = 0; second < 10; second++, pass(1)) {
      for (int i = 0; i < 3; i++) {
        assertInvalid(signed(SECOND, claims()), "does not publish");
      }
    }
    assertThat(fetches).hasValue(1 + 5);
  }

  @Test
  void withoutTheProviderKnownKeysLastTheirMinuteAndThenNothingPasses() {
    assertAccepted(FIRST);
    status = 500;
    assertUnchecked(SECOND);
    assertAccepted(FIRST);
    pass(60);
    assertUnchecked(FIRST);
    assertUnchecked(FIRST);
    assertThat(fetches).hasValue(3);
    status = 200;
    pass(2);
    assertAccepted(FIRST);
  }

  @Test
  void keysThatAreMalformedHugeMovedOrUnfinishedAreNotRead() {
    KeyDocument keys = new KeyDocument(address("/keys"), Duration.ofMinutes(1));
    for (String text : List.of("<html>", "null", "{}", "{\"keys\":[null]}")) {
      published = text;
      assertThatThrownBy(keys::read)
          .as(text)
          .isInstanceOf(IOException.class)
          .hasMessageContaining("no JWKS");
    }
    published = document(FIRST) + " ".repeat(1 << 20);
    assertThatThrownBy(keys::read).hasMessageContaining("more than 1048576 bytes");
    published = document(FIRST);
    status = 302;
    assertThatThrownBy(keys::read).hasMessageContaining("status 302");
    assertThatThrownBy(new KeyDocument(address("/unfinished"), Duration.ofMillis(200))::read)
        .isInstanceOf(IOException.class);
  }

  @Test
  void fileIsFollowedWithinASecond(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("the keys.json"), document(FIRST));
    tokens = against(file.toUri());
    assertAccepted(FIRST);
    Files.writeString(file, document(SECOND));
    pass(1);
    assertInvalid(signed(FIRST, claims()), "does not publish");
    assertAccepted(SECOND);
    Files.delete(file);
    pass(1);
    assertUnchecked(SECOND);
  }

  private SignedTokens against(URI keys) {
    Ticker ticker =
        new Ticker() {
          @Override
          public long read() {
            return nanos.get();
          }
        };
    return new SignedTokens(
        new IdentityProvider(ISSUER, "armillary", keys),
        new ProviderKeys(new KeyDocument(keys, Duration.ofMinutes(1)), ticker),
        Clock.fixed(NOW, ZoneOffset.UTC));
  }

  private URI address(String path) {
    return URI.create("http://127.0.0.1:" + provider.getAddress().getPort() + path);
  }

  private void pass(int seconds) {
    nanos.addAndGet(Duration.ofSeconds(seconds).toNanos());
  }

  private Caller withScope(Object scope) {
    return tokens.check(signed(FIRST, claims().claim("scope", scope)));
  }

  private void assertAccepted(ECKey key) {
    assertThat(tokens.check(signed(key, claims())).name()).isEqualTo("ann");
  }

  private void assertUnchecked(ECKey key) {
    assertThat(refusal(signed(key, claims())).status()).isEqualTo(503);
  }

  private void assertInvalid(String token, String fault) {
    ProblemDetails problem = refusal(token);
    assertThat(problem.status()).as(problem.detail()).isEqualTo(401);
    assertThat(problem.headers().get("WWW-Authenticate"))
        .contains("error=\"invalid_token\"", fault);
  }

  private ProblemDetails refusal(String token) {
    return ProblemDetails.of(assertThrows(Refusal.class, () -> tokens.check(token)));
  }

  private static JWTClaimsSet.Builder claims() {
    return new JWTClaimsSet.Builder()
        .issuer(ISSUER)
        .audience("armillary")
        .subject("ann")
        .expirationTime(at(1))
        .claim("scope", "armillary:write");
  }

  private static Date at(int seconds) {
    return Date.from(NOW.plusSeconds(seconds));
  }

  private static String signed(ECKey key, JWTClaimsSet.Builder claims) {
    return assertDoesNotThrow(
        () ->
            signed(
                new JWSHeader.Builder(JWSAlgorithm.ES256).keyID(key.getKeyID()),
                new ECDSASigner(key),
                claims));
  }

  private static String signed(
      JWSHeader.Builder header, JWSSigner signer, JWTClaimsSet.Builder claims)
      throws JOSEException {
    SignedJWT jwt = new SignedJWT(header.build(), claims.build());
    jwt.sign(signer);
    return jwt.serialize();
  }

  private static ECKey curve(String id) {
    return assertDoesNotThrow(() -> new ECKeyGenerator(Curve.P_256).keyID(id).generate());
  }

  private static String document(JWK... keys) {
    return new JWKSet(List.of(keys)).toString();
  }
}
