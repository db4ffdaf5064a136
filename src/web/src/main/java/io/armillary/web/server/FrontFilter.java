package io.armillary.web.server;

import io.armillary.web.access.BrowserRules;
import io.armillary.web.exchange.Exchange;
import io.armillary.web.exchange.ProblemDetails;
import io.armillary.web.exchange.Refusal;
import jakarta.inject.Inject;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.Closeable;
import java.io.IOException;
import java.util.Collections;
import java.util.Enumeration;
import org.jspecify.annotations.Nullable;

/** Opens, guards and counts each exchange. */
@WebFilter(urlPatterns = "/*", asyncSupported = true)
public class FrontFilter extends HttpFilter {
  private static final long serialVersionUID = 1L;

  @Inject private transient Exchange exchange;
  @Inject private transient BrowserRules browserRules;
  @Inject private transient Metrics metrics;

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException {
    long start = System.nanoTime();
    try (Closeable unused = exchange.open(request, response)) {
      try {
        if (!browserRules.apply(request, response)) {
          chain.doFilter(new Untyped(request), response);
        }
      } catch (ServletException | IOException | RuntimeException failure) {
        ProblemDetails problem =
            exchange.fail(
                response.isCommitted() && failure instanceof IOException
                    ? Refusal.clientGone()
                    : failure);
        if (response.isCommitted()) {
          exchange.dropConnection();
        } else {
          problem.sendTo(response);
        }
      }
      metrics.count(
          exchange.route(), request.getMethod(), exchange.status(), System.nanoTime() - start);
    }
  }

  /** Hides the body's type, since JAX-RS would consume one that curl labels as a form. */
  private static final class Untyped extends HttpServletRequestWrapper {
    Untyped(HttpServletRequest request) {
      super(request);
    }

    @Override
    public Enumeration<String> getHeaderNames() {
      return Collections.enumeration(
          Collections.list(super.getHeaderNames()).stream()
              .filter(name -> !name.equalsIgnoreCase("Content-Type"))
              .toList());
    }

    @Override
    public @Nullable String getContentType() {
      return null;
    }
  }
}
