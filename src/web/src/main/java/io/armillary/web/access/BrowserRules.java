package io.armillary.web.access;

import com.google.common.base.CharMatcher;
import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import io.armillary.api.dimension.Words;
import io.armillary.core.notice.Notices;
import io.armillary.web.exchange.HttpSettings;
import io.armillary.web.exchange.Proxies;
import io.armillary.web.exchange.Refusal;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keeps other sites' pages from using a visitor's browser against the registry. */
@ApplicationScoped
public class BrowserRules {
  private static final String POLICY =
      "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

  @Inject private HttpSettings settings;
  @Inject private Proxies proxies;
  private Set<String> origins;
  private Set<String> hosts;

  @PostConstruct
  void start() {
    origins =
        settings.corsOrigins().stream()
            .map(CharMatcher.is('/')::trimTrailingFrom)
            .collect(Collectors.toSet());
    hosts = settings.hosts().stream().map(BrowserRules::name).collect(Collectors.toSet());
  }

  /**
   * Sets the headers of every answer.
   *
   * @return whether the request was a CORS preflight, which is now answered
   * @throws Refusal if the request reached loopback under a foreign name, as after DNS rebinding
   */
  public boolean apply(HttpServletRequest request, HttpServletResponse response) {
    response.setHeader("Content-Security-Policy", POLICY);
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.setHeader("Referrer-Policy", "no-referrer");
    response.setHeader("Cache-Control", "no-cache");
    response.setHeader("Vary", "Accept, Accept-Encoding, Origin");
    // Both count, since a page that reaches a proxy's address can send any forwarded header.
    checkHost(request, request.getHeader("Host"));
    checkHost(request, proxies.host(request).orElse(null));
    String origin = request.getHeader("Origin");
    if (origin == null
        || !(origins.contains("*") || origins.contains(origin.toLowerCase(Locale.ROOT)))) {
      return false;
    }
    response.setHeader("Access-Control-Allow-Origin", origins.contains("*") ? "*" : origin);
    response.setHeader(
        "Access-Control-Expose-Headers", "Retry-After, WWW-Authenticate, " + Notices.NAME);
    boolean preflight =
        request.getMethod().equals("OPTIONS")
            && request.getHeader("Access-Control-Request-Method") != null;
    if (preflight) {
      response.setStatus(HttpServletResponse.SC_NO_CONTENT);
      response.setHeader("Access-Control-Allow-Methods", "GET, HEAD, POST");
      response.setHeader(
          "Access-Control-Allow-Headers",
          "Authorization, Content-Type, Content-Encoding, Last-Event-ID");
      response.setHeader("Access-Control-Max-Age", "3600");
    }
    return preflight;
  }

  private void checkHost(HttpServletRequest request, @Nullable String host) {
    if (host != null && !isOurs(name(host)) && isLoopback(request.getLocalAddr())) {
      throw new Refusal(
          403,
          "forbidden",
          "Cannot answer for the host "
              + Words.show(host)
              + " on loopback. Use localhost, or list the name in the setting armillary.hosts.");
    }
  }

  private boolean isOurs(String name) {
    return name.equals("localhost") || hosts.contains(name) || isLoopback(name);
  }

  private static String name(String host) {
    try {
      return HostAndPort.fromString(host).getHost().toLowerCase(Locale.ROOT);
    } catch (IllegalArgumentException malformed) {
      return host;
    }
  }

  private static boolean isLoopback(String address) {
    int zone = address.indexOf('%');
    String bare = zone >= 0 && address.contains(":") ? address.substring(0, zone) : address;
    return InetAddresses.isInetAddress(bare) && InetAddresses.forString(bare).isLoopbackAddress();
  }
}
