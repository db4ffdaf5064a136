package io.armillary.web.exchange;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.io.Closer;
import io.armillary.api.dimension.Words;
import io.armillary.core.notice.NoticeHeader;
import io.armillary.core.notice.Notices;
import io.armillary.core.record.RecordJson;
import io.armillary.core.text.TextSource;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The request being served: its body, what it holds, and how it ended. */
@RequestScoped
public class Exchange {
  private static final Logger LOG = Logger.getLogger("io.armillary.web");
  private static final long MAX_READ_BODY = 64 << 20;
  private static final int LEAST_COMPRESSED = 1024;

  private record Parts(
      HttpServletRequest request,
      HttpServletResponse response,
      ClientWatch.Client client,
      Body body) {}

  private final Closer held = Closer.create();
  private final Notices notices = new Notices();
  @Inject private HttpSettings settings;
  @Inject private Admission admission;
  @Inject private ClientWatch watch;
  @Inject private Proxies proxies;
  private @Nullable Parts parts;
  private @Nullable HeapShare heap;
  private String route = "other";
  private boolean writes;
  private @Nullable ProblemDetails problem;

  /** Starts the exchange. Closing the result frees all that it came to hold. */
  public Closeable open(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    ClientWatch.Client client = watch.newClient();
    parts = new Parts(request, response, client, held.register(new Body(request, client)));
    return held;
  }

  public HttpServletRequest request() {
    return requireNonNull(parts).request();
  }

  public HttpServletResponse response() {
    return requireNonNull(parts).response();
  }

  public ClientWatch.Client client() {
    return requireNonNull(parts).client();
  }

  /** Returns the notices of this request. Its answer has those that are added before it begins. */
  public Notices notices() {
    return notices;
  }

  /** Returns what puts the notices into the answer's headers. Any thread may run it. */
  public Runnable noticeSender() {
    HttpServletResponse response = response();
    return () -> {
      List<String> values = NoticeHeader.encode(notices);
      values.stream().limit(1).forEach(value -> response.setHeader(Notices.NAME, value));
      values.stream().skip(1).forEach(value -> response.addHeader(Notices.NAME, value));
    };
  }

  /** Notes the route that the request matched. A writer's route may take a larger body. */
  public void matched(String template, boolean forWriters) {
    route = template;
    writes = forWriters;
  }

  /** Closes something when the exchange ends. */
  public <C extends Closeable> C hold(C resource) {
    return held.register(resource);
  }

  /** Returns this request's room in the heap. */
  public HeapShare heap() {
    if (heap == null) {
      heap = hold(admission.heap());
    }
    return heap;
  }

  public String route() {
    return route;
  }

  /** Returns the status of the answer, or of the failure that ended it half-way. */
  public int status() {
    return problem == null ? response().getStatus() : problem.status();
  }

  /**
   * Returns the whole body, or the one file of a form that has nothing else, to be read as a
   * stream.
   */
  public TextSource body() {
    SentFile sent = file();
    if (!sent.fields().isEmpty()) {
      throw new Refusal(
          400,
          "bad-request",
          "Cannot read the form: this route takes only a file, so give "
              + Words.show(sent.fields().keySet())
              + " in the address.");
    }
    return sent.content();
  }

  /**
   * Returns the whole body or a form's one file, once there is room in the heap to read it as a
   * table.
   */
  public SentFile fileToKeep() {
    SentFile sent = file();
    heap()
        .readTables(
            List.of(sent.content()),
            sent.fields().values().stream().mapToLong(String::length).sum());
    return sent;
  }

  /** Returns the parts of the body, if it is {@code multipart/form-data}. It is read only once. */
  public Optional<MultipartForm> form() {
    Body body = requireNonNull(parts).body();
    try {
      return body.isForm() ? Optional.of(body.form(bodyLimit())) : Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private SentFile file() {
    Optional<MultipartForm> form = form().map(MultipartForm::withLonePartAsFile);
    try {
      return form.isPresent()
          ? new SentFile(form.get().onlyFile(), form.get().fields())
          : new SentFile(
              requireNonNull(parts).body().read(bodyLimit()), ImmutableListMultimap.of());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns how many bytes the body of this request may have. */
  public long bodyLimit() {
    return writes ? settings.maxBodyBytes() : Math.min(MAX_READ_BODY, settings.maxBodyBytes());
  }

  /** Returns the whole body, once there is room in the heap to keep what it says. */
  public TextSource bodyToKeep() {
    TextSource body = body();
    heap().keepParsed(body.bytes().sizeIfKnown().or(MAX_READ_BODY));
    return body;
  }

  public boolean acceptsGzip() {
    return Gzip.isAccepted(request());
  }

  /** Answers with a small tree of values. */
  public Response reply(Object tree) {
    return reply(MediaType.APPLICATION_JSON, RecordJson.bytes(tree));
  }

  public Response reply(String mediaType, byte[] content) {
    noticeSender().run();
    boolean compress = content.length >= LEAST_COMPRESSED && acceptsGzip();
    byte[] bytes = compress ? Gzip.compress(content) : content;
    return Response.ok(bytes, mediaType)
        .encoding(compress ? "gzip" : null)
        .header("Content-Length", bytes.length)
        .build();
  }

  /** Answers a request that JAX-RS does not serve. */
  public void send(String mediaType, byte[] content) throws IOException {
    noticeSender().run();
    boolean compress = content.length >= LEAST_COMPRESSED && acceptsGzip();
    byte[] bytes = compress ? Gzip.compress(content) : content;
    if (compress) {
      response().setHeader("Content-Encoding", "gzip");
    }
    write(mediaType, bytes);
  }

  /**
   * Sends a {@link #reply} where JAX-RS does not. An answer that was streamed needs nothing more.
   */
  public void send(Response reply) throws IOException {
    if (reply.getEntity() instanceof byte[] bytes) {
      if (reply.getMetadata().containsKey("Content-Encoding")) {
        response().setHeader("Content-Encoding", "gzip");
      }
      write(reply.getHeaderString("Content-Type"), bytes);
    }
  }

  private void write(String mediaType, byte[] bytes) throws IOException {
    response().setContentType(mediaType);
    response().setContentLength(bytes.length);
    ServletOutputStream out = response().getOutputStream();
    client()
        .await(
            () -> {
              out.write(bytes);
              return bytes.length;
            });
  }

  /**
   * Logs a failure in one line, and returns what to tell the client. Only a fault of the server's
   * own has a trace.
   */
  public ProblemDetails fail(Throwable failure) {
    ProblemDetails found = ProblemDetails.of(failure);
    problem = found;
    boolean slip =
        !writes && (found.status() == 400 || found.status() == 404 || found.status() == 422);
    Level level = found.status() >= 500 ? Level.WARNING : slip ? Level.FINE : Level.INFO;
    String line =
        request().getMethod()
            + " "
            + Ascii.truncate(request().getRequestURI(), 200, "...")
            + " from "
            + proxies.client(request())
            + ": "
            + found.status()
            + " "
            + found.code()
            + ": "
            + found.detail();
    LOG.log(
        level,
        CharMatcher.javaIsoControl().replaceFrom(line, ' '),
        found.status() == 500 ? failure : null);
    if (!response().isCommitted()) {
      noticeSender().run();
      requireNonNull(parts).body().discard();
    }
    return found;
  }

  /** Makes the transfer of an answer that has begun fail, after what has been flushed of it. */
  public void dropConnection() {
    ConnectionDropper.drop(request(), client());
  }

  /** Returns the answer to a failure. */
  public Response refuse(Throwable failure) {
    ProblemDetails found = fail(failure);
    Response.ResponseBuilder answer =
        Response.status(found.status()).type(ProblemDetails.MEDIA_TYPE).entity(found.toJson());
    found.headers().forEach(answer::header);
    if (found.status() == 405) {
      answer.header(
          "Allow",
          failure instanceof WebApplicationException http
              ? http.getResponse().getHeaderString("Allow")
              : "OPTIONS");
    }
    return answer.build();
  }
}
