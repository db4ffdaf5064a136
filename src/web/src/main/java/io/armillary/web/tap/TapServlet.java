package io.armillary.web.tap;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.escape.Escaper;
import com.google.common.net.PercentEscaper;
import io.armillary.api.error.NotFoundException;
import io.armillary.core.format.FlatFormat;
import io.armillary.core.format.VoTable;
import io.armillary.store.registry.Diagnostics;
import io.armillary.web.access.Credentials;
import io.armillary.web.access.Guard;
import io.armillary.web.access.Role;
import io.armillary.web.answer.AnswerSender;
import io.armillary.web.exchange.Exchange;
import io.armillary.web.exchange.ProblemDetails;
import io.armillary.web.exchange.Proxies;
import io.armillary.web.exchange.Refusal;
import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;

/**
 * The routes of TAP. It is a servlet, since TAP's parameters, forms and errors are all its own, and
 * a servlet answers sooner.
 */
@WebServlet(value = Credentials.BASIC_PATH + "/*", loadOnStartup = 1)
public class TapServlet extends HttpServlet {
  private static final long serialVersionUID = 1L;
  private static final List<String> RESOURCES =
      List.of("sync", "async", "capabilities", "availability", "tables", "examples");

  private static final Escaper IN_HEADER = new PercentEscaper("-._~:@/|=+", false);

  @Inject private transient Exchange exchange;
  @Inject private transient Guard guard;
  @Inject private transient Proxies proxies;
  @Inject private transient TapService service;
  @Inject private transient JobRoutes jobRoutes;
  @Inject private transient Capabilities capabilities;
  @Inject private transient AnswerSender answers;
  @Inject private transient UploadFiles uploads;
  @Inject private transient Diagnostics diagnostics;

  @Override
  public void init() {
    service.start();
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    List<String> path =
        Splitter.on('/').omitEmptyStrings().splitToList(Strings.nullToEmpty(request.getPathInfo()));
    String resource = path.isEmpty() ? "" : path.get(0);
    exchange.matched(
        RESOURCES.contains(resource) ? request.getServletPath() + "/" + resource : "other", false);
    try {
      guard
          .caller(request)
          .ifPresent(
              caller -> response.setHeader("X-VO-Authenticated", IN_HEADER.escape(caller.name())));
      // A client reads these two to learn how to log in.
      boolean open = resource.equals("capabilities") || resource.equals("availability");
      guard.require(open ? Role.ANYONE : Role.READER, request);
      route(
          resource,
          path.subList(Math.min(1, path.size()), path.size()),
          new TapAddresses(proxies.root(request) + request.getServletPath()));
    } catch (RuntimeException | OutOfMemoryError failure) {
      if (response.isCommitted()) {
        throw failure;
      }
      refuse(exchange.fail(failure));
    }
  }

  /** Refuses any other method than some. GET stands for HEAD too. */
  static void allow(Exchange exchange, String... methods) {
    String method = exchange.request().getMethod();
    if (!List.of(methods).contains(method.equals("HEAD") ? "GET" : method)) {
      exchange.response().setHeader("Allow", String.join(", ", methods));
      throw new Refusal(
          405,
          "method-not-allowed",
          "Cannot use that method here: use " + String.join(" or ", methods) + ".");
    }
  }

  private void route(String resource, List<String> rest, TapAddresses addresses)
      throws IOException {
    if (resource.equals("async")) {
      jobRoutes.answer(rest, addresses);
      return;
    }
    if (!RESOURCES.contains(resource) || rest.size() > (resource.equals("tables") ? 1 : 0)) {
      throw new NotFoundException(
          "Cannot find that resource. Give a TAP client the address "
              + addresses.root()
              + ", which has "
              + String.join(", ", RESOURCES)
              + ".");
    }
    if (resource.equals("sync")) {
      allow(exchange, "GET", "POST");
      sync(addresses);
      return;
    }
    allow(exchange, "GET");
    switch (resource) {
      case "capabilities" -> {
        challenge(ProblemDetails.BEARER);
        exchange.send(XmlDocument.MEDIA_TYPE, capabilities.document(addresses));
      }
      case "availability" ->
          exchange.send(XmlDocument.MEDIA_TYPE, ServiceDocuments.availability(diagnostics.ready()));
      case "examples" ->
          exchange.send(
              "application/xhtml+xml;charset=utf-8", ServiceDocuments.examples(service.examples()));
      default ->
          exchange.send(
              XmlDocument.MEDIA_TYPE,
              rest.isEmpty()
                  ? ServiceDocuments.tables(
                      service.tables(),
                      !TapParameters.read(exchange)
                          .get("detail")
                          .orElse("max")
                          .equalsIgnoreCase("min"))
                  : ServiceDocuments.table(service.tables(), rest.get(0)));
    }
  }

  private void sync(TapAddresses addresses) throws IOException {
    TapParameters given = TapParameters.read(exchange);
    try (TapQuery query =
        service.prepare(given, uploads.of(given, addresses), exchange.notices())) {
      exchange.send(answers.stream(query.format().mediaType(), query::open, query::run));
    }
  }

  private void refuse(ProblemDetails problem) throws IOException {
    HttpServletResponse response = exchange.response();
    response.setStatus(problem.status());
    problem.headers().forEach(response::setHeader);
    if (problem.status() == HttpServletResponse.SC_UNAUTHORIZED) {
      challenge(problem.headers().getOrDefault("WWW-Authenticate", ProblemDetails.BEARER));
    }
    // Some clients unpack no error, so it is never compressed.
    byte[] body = VoTable.error(problem.detail()).getBytes(UTF_8);
    response.setContentType(FlatFormat.VOTABLE.mediaType());
    response.setContentLength(body.length);
    response.getOutputStream().write(body);
  }

  /** Offers HTTP Basic, but not to a page's script, whose browser would ask for a password. */
  private void challenge(String bearer) {
    if (!"empty".equals(exchange.request().getHeader("Sec-Fetch-Dest"))) {
      exchange.response().setHeader("WWW-Authenticate", "Basic realm=\"armillary\"");
      exchange.response().addHeader("WWW-Authenticate", bearer);
    }
  }
}
