package io.armillary.web.exchange;

import java.net.URI;
import java.nio.file.Path;

/**
 * Whose signed tokens are accepted.
 *
 * @param keys where its JWKS is: an address of HTTP or HTTPS, or a file
 */
public record IdentityProvider(String issuer, String audience, URI keys) {
  /**
   * Reads an address or a path.
   *
   * @throws IllegalArgumentException if it is neither
   */
  static URI place(String text) {
    if (!text.matches("(?s)[A-Za-z]+:/.*")) {
      return Path.of(text).toUri();
    }
    URI address = URI.create(text);
    if (address.getScheme().equals("file")) {
      return Path.of(address).toUri();
    }
    if (!address.getScheme().matches("https?")
        || address.getHost() == null
        || address.getUserInfo() != null) {
      throw new IllegalArgumentException();
    }
    return address;
  }
}
