package io.armillary.web.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import io.armillary.web.exchange.HttpSettings;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.authentication.mechanism.http.HttpAuthenticationMechanism;
import jakarta.security.enterprise.authentication.mechanism.http.HttpMessageContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.security.MessageDigest;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;

/** Gives a caller the roles of its bearer token. An unknown token gives none, and no error. */
@ApplicationScoped
public class TokenMechanism implements HttpAuthenticationMechanism {
  private static final String SCHEME = "Bearer ";

  private final Map<Role, byte[]> digests = new EnumMap<>(Role.class);
  @Inject private HttpSettings settings;

  @PostConstruct
  void start() {
    settings.writerToken().ifPresent(token -> digests.put(Role.WRITER, digest(token)));
    settings.readerToken().ifPresent(token -> digests.put(Role.READER, digest(token)));
  }

  @Override
  public AuthenticationStatus validateRequest(
      HttpServletRequest request, HttpServletResponse response, HttpMessageContext context) {
    String header = request.getHeader("Authorization");
    if (header != null && header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      // Digests take the same time to compare, however long a guess is and however nearly right.
      byte[] given = digest(header.substring(SCHEME.length()).strip());
      if (MessageDigest.isEqual(given, digests.get(Role.WRITER))) {
        return context.notifyContainerAboutLogin(
            Role.WRITER.group(), Set.of(Role.WRITER.group(), Role.READER.group()));
      }
      if (MessageDigest.isEqual(given, digests.get(Role.READER))) {
        return context.notifyContainerAboutLogin(Role.READER.group(), Set.of(Role.READER.group()));
      }
    }
    return context.doNothing();
  }

  private static byte[] digest(String token) {
    return Hashing.sha256().hashString(token, UTF_8).asBytes();
  }
}
