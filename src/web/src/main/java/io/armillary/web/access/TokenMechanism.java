package io.armillary.web.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.collect.Lists;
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
import java.util.Base64;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gives a caller the roles of its token. An unknown token gives none, and no error. */
@ApplicationScoped
public class TokenMechanism implements HttpAuthenticationMechanism {
  /**
   * Where a token may also come by HTTP Basic. A browser repeats such a password by itself, even
   * for another site's form, so no route that writes records takes one.
   */
  public static final String BASIC_PATH = "/tap";

  private static final String BEARER = "Bearer ";
  private static final String BASIC = "Basic ";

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
    for (String token : tokens(request)) {
      // Digests take the same time to compare, however long a guess is and however nearly right.
      byte[] given = digest(token.strip());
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

  static boolean takesBasic(HttpServletRequest request) {
    return BASIC_PATH.equals(request.getServletPath());
  }

  /**
   * Returns what may be a token. Clients of HTTP Basic put it in the password or the user's name.
   */
  private static List<String> tokens(HttpServletRequest request) {
    String header = Strings.nullToEmpty(request.getHeader("Authorization"));
    if (header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      return List.of(header.substring(BEARER.length()));
    }
    if (!header.regionMatches(true, 0, BASIC, 0, BASIC.length()) || !takesBasic(request)) {
      return List.of();
    }
    try {
      String pair =
          new String(Base64.getDecoder().decode(header.substring(BASIC.length()).strip()), UTF_8);
      return Lists.reverse(Splitter.on(':').limit(2).splitToList(pair));
    } catch (IllegalArgumentException notBase64) {
      return List.of();
    }
  }

  private static byte[] digest(String token) {
    return Hashing.sha256().hashString(token, UTF_8).asBytes();
  }
}
