package io.armillary.tests.process;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.Map;

/** A JWKS in a file, and the tokens that its key signs. */
public final class KeyFile {
  private static final String ISSUER = "https://login.example";

  private final RSAKey key =
      assertDoesNotThrow(() -> new RSAKeyGenerator(2048).keyID("only").generate());
  private final Path file = Product.temporaryFolder().resolve("keys.json");

  public KeyFile() {
    assertDoesNotThrow(() -> Files.writeString(file, new JWKSet(key).toString()));
  }

  /** Returns the variables that make a server accept these tokens. */
  public Map<String, String> settings() {
    return Map.of(
        "ARMILLARY_JWT_ISSUER",
        ISSUER,
        "ARMILLARY_JWT_AUDIENCE",
        "armillary",
        "ARMILLARY_JWT_KEYS",
        file.toString());
  }

  public String token(String subject, String scope) {
    return token(subject, scope, Duration.ofHours(1));
  }

  public String token(String subject, String scope, Duration life) {
    SignedJWT jwt =
        new SignedJWT(
            new JWSHeader.Builder(JWSAlgorithm.RS256).keyID(key.getKeyID()).build(),
            new JWTClaimsSet.Builder()
                .issuer(ISSUER)
                .audience("armillary")
                .subject(subject)
                .claim("scope", scope)
                .expirationTime(Date.from(Instant.now().plus(life)))
                .build());
    assertDoesNotThrow(() -> jwt.sign(new RSASSASigner(key)));
    return jwt.serialize();
  }
}
