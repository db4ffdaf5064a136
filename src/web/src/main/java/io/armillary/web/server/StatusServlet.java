package io.armillary.web.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.core.record.RecordJson;
import io.armillary.store.registry.Diagnostics;
import io.armillary.web.access.Guard;
import io.armillary.web.access.Role;
import io.armillary.web.exchange.Exchange;
import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;

/** Health, metrics and the description of the routes. */
@WebServlet({"/health/live", "/health/ready", "/metrics", "/openapi"})
public class StatusServlet extends HttpServlet {
  private static final long serialVersionUID = 1L;
  private static final String JSON = "application/json";

  @Inject private transient Exchange exchange;
  @Inject private transient Guard guard;
  @Inject private transient Metrics metrics;
  @Inject private transient Diagnostics diagnostics;

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    exchange.matched(request.getServletPath(), false);
    try {
      guard.require(
          request.getServletPath().equals("/metrics") ? Role.READER : Role.ANYONE, request);
      switch (request.getServletPath()) {
        case "/health/live" -> {
          // By this the launcher knows that the port is its own server's.
          response.setHeader("Armillary-Process", Long.toString(ProcessHandle.current().pid()));
          health(response, true);
        }
        case "/health/ready" -> health(response, diagnostics.ready());
        case "/metrics" ->
            send(
                response,
                "text/plain;version=0.0.4;charset=utf-8",
                metrics.report().getBytes(UTF_8));
        default -> send(response, JSON, RecordJson.bytes(OpenApi.tree()));
      }
    } catch (RuntimeException failure) {
      // Thrown on, it would put a trace in the container's log.
      exchange.fail(failure).sendTo(response);
    }
  }

  private static void health(HttpServletResponse response, boolean up) throws IOException {
    if (!up) {
      response.setStatus(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
      response.setHeader("Retry-After", "2");
    }
    send(response, JSON, RecordJson.bytes(Map.of("status", up ? "UP" : "DOWN")));
  }

  private static void send(HttpServletResponse response, String mediaType, byte[] content)
      throws IOException {
    response.setContentType(mediaType);
    response.setContentLength(content.length);
    response.getOutputStream().write(content);
  }
}
