package io.armillary.web.exchange;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import com.google.common.net.InetAddresses;
import io.armillary.api.dimension.Words;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Reads the {@code X-Forwarded-} headers of the proxies that the settings name, and of no other
 * peer.
 */
@ApplicationScoped
public class Proxies {
  private static final Pattern SCHEME = Pattern.compile("(?i)https?");
  private static final String PORT_DIGITS = "[1-9]\\d{0,4}";
  private static final Pattern PORT = Pattern.compile(PORT_DIGITS);
  private static final Pattern HOST =
      Pattern.compile("([\\w.-]{1,253}|\\[[\\p{XDigit}:.]{2,45}])(:" + PORT_DIGITS + ")?");

  /** No segment is empty or begins with a dot, so a client cannot be led out of the prefix. */
  private static final Pattern PREFIX = Pattern.compile("(/[\\w~-][\\w.~-]{0,99}){0,16}/?");

  @Inject private HttpSettings settings;

  private List<AddressRange> trusted;

  @PostConstruct
  void start() {
    trusted = settings.proxies();
  }

  public boolean areConfigured() {
    return !trusted.isEmpty();
  }

  /**
   * Returns the host, and perhaps the port, that a client asked a proxy for.
   *
   * @throws Refusal if it is malformed
   */
  public Optional<String> host(HttpServletRequest request) {
    return forwarded(request, "X-Forwarded-Host", HOST);
  }

  /**
   * Returns the address of the page as the client reaches it, without the last slash.
   *
   * @throws Refusal if a proxy's header is malformed
   */
  public String root(HttpServletRequest request) {
    String url = request.getRequestURL().toString();
    int afterScheme = url.indexOf("://") + "://".length();
    String scheme =
        forwarded(request, "X-Forwarded-Proto", SCHEME)
            .orElse(request.getScheme())
            .toLowerCase(Locale.ROOT);
    String host = host(request).orElse(url.substring(afterScheme, url.indexOf('/', afterScheme)));
    Optional<String> port = forwarded(request, "X-Forwarded-Port", PORT);
    if (port.isPresent()) {
      boolean usual = port.get().equals(scheme.equals("https") ? "443" : "80");
      host = host.replaceFirst(":\\d+$", "") + (usual ? "" : ":" + port.get());
    }
    String prefix =
        forwarded(request, "X-Forwarded-Prefix", PREFIX).orElse(request.getContextPath());
    return scheme + "://" + host + CharMatcher.is('/').trimTrailingFrom(prefix);
  }

  /** Returns the address of the client, which is the last on its way that is no proxy's. */
  String client(HttpServletRequest request) {
    String client = request.getRemoteAddr();
    for (String earlier : Lists.reverse(values(request, "X-Forwarded-For"))) {
      if (!isTrusted(client) || !InetAddresses.isInetAddress(earlier)) {
        break;
      }
      client = earlier;
    }
    return client;
  }

  /** A proxy that adds to a client's own header puts its value last. */
  private Optional<String> forwarded(HttpServletRequest request, String name, Pattern form) {
    if (!isTrusted(request.getRemoteAddr())) {
      return Optional.empty();
    }
    Optional<String> value = Lists.reverse(values(request, name)).stream().findFirst();
    if (value.isPresent() && !form.matcher(value.get()).matches()) {
      throw new Refusal(
          400,
          "bad-request",
          "Cannot read the proxy's header "
              + name
              + ": "
              + Words.show(value.get())
              + " is malformed.");
    }
    return value;
  }

  private boolean isTrusted(String address) {
    return trusted.stream().anyMatch(range -> range.contains(address));
  }

  private static List<String> values(HttpServletRequest request, String name) {
    return Splitter.on(',')
        .trimResults()
        .omitEmptyStrings()
        .splitToList(String.join(",", Collections.list(request.getHeaders(name))));
  }
}
