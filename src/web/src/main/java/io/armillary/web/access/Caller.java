package io.armillary.web.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableSetMultimap;
import io.armillary.store.write.Author;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Someone whose token has been accepted.
 *
 * @param name owns their jobs, and stands in the log of changes
 * @param role the most that they may do
 * @param confinement the values of governors that a confined writer has; empty for anyone else
 * @param expiry when the token ends
 */
public record Caller(
    String name, Role role, ImmutableSetMultimap<String, String> confinement, Instant expiry) {
  /** Starts the names of the shared tokens, and so may start no subject. */
  static final String SHARED = "token:";

  static final String READ = "armillary:read";
  static final String WRITE = "armillary:write";

  private static final Pattern CONFINED = Pattern.compile(WRITE + ":([^=]+)=(.+)", Pattern.DOTALL);

  /** Returns whoever has the shared token of a role. */
  static Caller shared(Role role) {
    return new Caller(SHARED + role.group(), role, ImmutableSetMultimap.of(), Instant.MAX);
  }

  /** Returns the subject of a signed token. Its scopes add up, and those of others are ignored. */
  static Caller subject(String name, List<String> scopes, Instant expiry) {
    if (scopes.contains(WRITE)) {
      return new Caller(name, Role.WRITER, ImmutableSetMultimap.of(), expiry);
    }
    ImmutableSetMultimap<String, String> values =
        scopes.stream()
            .map(CONFINED::matcher)
            .filter(Matcher::matches)
            .collect(
                ImmutableSetMultimap.toImmutableSetMultimap(
                    scope -> scope.group(1), scope -> decoded(scope.group(2))));
    Role role = !values.isEmpty() ? Role.WRITER : scopes.contains(READ) ? Role.READER : Role.ANYONE;
    return new Caller(name, role, values, expiry);
  }

  boolean has(Role needed) {
    return role.compareTo(needed) >= 0;
  }

  boolean isConfined() {
    return !confinement.isEmpty();
  }

  Author author() {
    return role == Role.WRITER && !isConfined()
        ? Author.unconfined(name)
        : Author.confined(name, confinement);
  }

  /** A scope can hold no space, so a name may have the escapes of an address, such as %20. */
  private static String decoded(String value) {
    return URLDecoder.decode(
        value.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }
}
