package io.armillary.web.rest;

import com.google.common.base.Strings;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.storage.DimensionRecordStorageManager;
import io.armillary.core.text.ParsedValue;
import io.armillary.store.change.ChangeFeed;
import io.armillary.store.change.FeedPage;
import io.armillary.web.access.Caller;
import io.armillary.web.access.Guard;
import io.armillary.web.access.Role;
import io.armillary.web.exchange.Admission;
import io.armillary.web.exchange.Exchange;
import io.armillary.web.feed.FeedFormat;
import io.armillary.web.feed.FeedQuery;
import io.armillary.web.feed.FeedReaders;
import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The feed of changes. It is a servlet, since JAX-RS cannot write without holding a thread. */
@WebServlet(value = "/api/v1/changes", asyncSupported = true)
public class ChangesServlet extends HttpServlet {
  private static final long serialVersionUID = 1L;
  private static final int USUAL_LIMIT = 1000;
  private static final int MAX_LIMIT = 10_000;
  private static final int MAX_WAIT_SECONDS = 600;

  @Inject private transient DimensionRecordStorageManager manager;
  @Inject private transient ChangeFeed feed;
  @Inject private transient FeedReaders readers;
  @Inject private transient Exchange exchange;
  @Inject private transient Guard guard;
  @Inject private transient Admission admission;

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    exchange.matched(request.getServletPath(), false);
    try {
      guard.require(Role.READER, request);
      answer(request, response);
    } catch (RuntimeException failure) {
      // Thrown on, it would put a trace in the container's log.
      exchange.fail(failure).sendTo(response);
    }
  }

  private void answer(HttpServletRequest request, HttpServletResponse response) throws IOException {
    Arguments given = Arguments.of(request, "after", "elements", "limit", "wait");
    Set<String> elements =
        given.get("elements", ParsedValue::strings).stream()
            .map(this::stored)
            .collect(Collectors.toSet());
    int limit = given.get("limit", ChangesServlet::limit);
    Duration wait = given.get("wait", ChangesServlet::waitOf);
    boolean events =
        Strings.nullToEmpty(request.getHeader("Accept")).contains(FeedFormat.EVENTS.mediaType());
    // A browser that connects again repeats its first address, and adds this header.
    String resumed = events ? Strings.nullToEmpty(request.getHeader("Last-Event-ID")) : "";
    String after = resumed.isEmpty() ? given.get("after", node -> node.string("")) : resumed;
    FeedQuery query = new FeedQuery(after, elements, events ? Math.min(limit, USUAL_LIMIT) : limit);
    FeedPage page;
    try (Admission.Permit unused = admission.query()) {
      page =
          given.has("after") || !after.isEmpty()
              ? query.run(feed)
              : new FeedPage(List.of(), feed.now());
    }
    FeedFormat format = events ? FeedFormat.EVENTS : FeedFormat.PAGE;
    boolean waits = events || (page.changes().isEmpty() && !wait.isZero());
    if (waits && request.getMethod().equals("GET")) {
      readers.add(
          request,
          response,
          format,
          query,
          page,
          wait,
          guard.caller(request).map(Caller::expiry).orElse(Instant.MAX));
    } else {
      exchange.send(format.mediaType(), format.write(page));
    }
  }

  private String stored(String name) {
    DimensionUniverse universe = manager.universe();
    if (universe.find(name).filter(DimensionElement::hasOwnTable).isEmpty()) {
      throw new InvalidQueryException(
          "Cannot give the changes of "
              + Words.show(name)
              + ": it is no element that is written."
              + Words.suggest(
                  name,
                  universe.elements().stream()
                      .filter(DimensionElement::hasOwnTable)
                      .map(DimensionElement::name)
                      .toList()));
    }
    return name;
  }

  private static int limit(ParsedValue node) {
    long limit = node.isAbsent() ? USUAL_LIMIT : node.integer();
    if (limit < 1 || limit > MAX_LIMIT) {
      throw node.mustBe("from 1 to " + MAX_LIMIT);
    }
    return (int) limit;
  }

  private static Duration waitOf(ParsedValue node) {
    double seconds = node.isAbsent() ? 0 : node.number();
    if (!(seconds >= 0 && seconds <= MAX_WAIT_SECONDS)) {
      throw node.mustBe("from 0 to " + MAX_WAIT_SECONDS + " seconds");
    }
    return Duration.ofMillis((long) (1000 * seconds));
  }
}
