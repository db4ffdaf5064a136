package io.armillary.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.base.Throwables;
import com.google.common.net.UrlEscapers;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.core.notice.NoticeHeader;
import io.armillary.core.notice.Notices;
import io.armillary.core.text.Messages;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpRetryException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import javax.net.ssl.HttpsURLConnection;
import org.jspecify.annotations.Nullable;

/** The HTTP routes of one server. Its errors, and failures to reach it, are {@link Failure}s. */
public final class RegistryClient {
  /** Writes the body of a request. */
  @FunctionalInterface
  public interface BodyWriter {
    void writeTo(OutputStream out) throws IOException;
  }

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String TAP_SYNC = "tap/sync";
  private static final Pattern FAULT_OF_TOKEN =
      Pattern.compile("error_description=\"([ !#-~]{1,300})\"");
  private static final int CHUNK = 1 << 16;
  private final URI address;
  private final @Nullable String token;
  private final NoticePrinter notices = new NoticePrinter();

  public RegistryClient(URI address, @Nullable String token) {
    this.address = address.toString().endsWith("/") ? address : URI.create(address + "/");
    this.token = token;
  }

  /** Returns a route with those of its parameters that are not null, given as name and value. */
  public static String route(String path, @Nullable Object... namesAndValues) {
    StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
    for (int i = 0; i < namesAndValues.length; i += 2) {
      Object value = namesAndValues[i + 1];
      if (value != null) {
        query.add(namesAndValues[i] + "=" + URLEncoder.encode(value.toString(), UTF_8));
      }
    }
    return Splitter.on('/')
            .splitToStream(path)
            .map(UrlEscapers.urlPathSegmentEscaper()::escape)
            .collect(joining("/"))
        + query;
  }

  /** Reads a whole answer that is JSON, and closes it. */
  public static JsonNode json(InputStream answer) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    StreamedAnswer.copy(answer, bytes);
    try {
      return JSON.readTree(bytes.toByteArray());
    } catch (JsonProcessingException e) {
      throw Failure.cannot(
          "read the answer", "it is not JSON. Is --server the address of an Armillary server?");
    }
  }

  /** Returns what shows the notices of this server's answers. */
  public NoticePrinter notices() {
    return notices;
  }

  /** Gets a route under {@code /api/v1}. */
  public InputStream get(String route) throws IOException {
    return answer(connect(route, "GET", ""));
  }

  /** Gets a route, and gives up on a server that is silent for some time. */
  public InputStream get(String route, Duration patience) throws IOException {
    HttpURLConnection connection = connect(route, "GET", "");
    connection.setReadTimeout((int) patience.toMillis());
    return answer(connection);
  }

  /** Posts a small JSON body to a route under {@code /api/v1}. */
  public InputStream post(String route, byte[] json) throws IOException {
    return post(route, "application/json", json);
  }

  /** Runs a query of the TAP service, and returns its answer. */
  public InputStream adql(String query, String format) throws IOException {
    String form =
        "LANG=ADQL&RESPONSEFORMAT="
            + URLEncoder.encode(format, UTF_8)
            + "&QUERY="
            + URLEncoder.encode(query, UTF_8);
    return post(TAP_SYNC, "application/x-www-form-urlencoded", form.getBytes(UTF_8));
  }

  /** Posts a form of one file and some fields to a route under {@code /api/v1}. */
  public InputStream postForm(String route, Map<String, String> fields, String file)
      throws IOException {
    String boundary = UUID.randomUUID().toString();
    StringBuilder form = new StringBuilder();
    BiConsumer<String, String> part =
        (disposition, content) ->
            form.append(
                    "--"
                        + boundary
                        + "\r\nContent-Disposition: form-data; "
                        + disposition
                        + "\r\nContent-Type: text/plain; charset=utf-8\r\n\r\n")
                .append(content)
                .append("\r\n");
    fields.forEach((name, value) -> part.accept("name=\"" + name + "\"", value));
    part.accept("name=\"file\"; filename=\"file\"", file);
    return post(
        route,
        "multipart/form-data; boundary=" + boundary,
        form.append("--" + boundary + "--\r\n").toString().getBytes(UTF_8));
  }

  private InputStream post(String route, String mediaType, byte[] body) throws IOException {
    HttpURLConnection connection = connect(route, "POST", mediaType);
    try (OutputStream out = requestBody(connection)) {
      out.write(body);
    }
    return answer(connection);
  }

  /** Posts a body of any size. If writing it fails, the server stores nothing. */
  public JsonNode upload(String route, String mediaType, BodyWriter body) throws IOException {
    HttpURLConnection connection = connect(route, "POST", mediaType);
    connection.setChunkedStreamingMode(CHUNK);
    OutputStream out = new BufferedOutputStream(new RequestStream(requestBody(connection)), CHUNK);
    try {
      body.writeTo(out);
      out.close();
    } catch (RequestStream.ServerHungUp e) {
      connection.disconnect();
      throw new Failure(
          ExitCode.UNAVAILABLE,
          Messages.cannot(
              "send to " + address,
              "the server hung up, and stored nothing. It may have stopped, or the input may be over its size limit"));
    } catch (IOException | RuntimeException e) {
      connection.disconnect();
      throw e;
    }
    return json(answer(connection));
  }

  private HttpURLConnection connect(String route, String method, String mediaType)
      throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection)
            address
                .resolve(route.equals(TAP_SYNC) ? route : "api/v1/" + route)
                .toURL()
                .openConnection();
    if (connection instanceof HttpsURLConnection secure) {
      TrustedAuthorities.applyTo(secure);
    }
    connection.setRequestMethod(method);
    connection.setConnectTimeout(15_000);
    // A redirect could take the token elsewhere.
    connection.setInstanceFollowRedirects(false);
    connection.setRequestProperty("Accept", "application/json, */*;q=0.1");
    if (!isLoopback(address)) {
      connection.setRequestProperty("Accept-Encoding", "gzip");
    }
    if (token != null) {
      connection.setRequestProperty("Authorization", "Bearer " + token);
    }
    if (method.equals("POST")) {
      connection.setDoOutput(true);
      connection.setRequestProperty("Content-Type", mediaType);
    }
    return connection;
  }

  /** Returns whether an address is on this machine's loopback interface. */
  public static boolean isLoopback(URI address) {
    return String.valueOf(address.getHost()).matches("localhost|127(\\.\\d+){3}|\\[::1]");
  }

  private OutputStream requestBody(HttpURLConnection connection) {
    try {
      return connection.getOutputStream();
    } catch (IOException e) {
      throw unreachable(e);
    }
  }

  private InputStream answer(HttpURLConnection connection) {
    try {
      int status = connection.getResponseCode();
      noticesOf(connection).forEach(notices::print);
      if (status != HttpURLConnection.HTTP_OK) {
        throw refusal(
            status,
            status == HttpURLConnection.HTTP_UNAUTHORIZED
                ? faultOfToken(connection)
                : detail(connection));
      }
      long length = connection.getContentLengthLong();
      InputStream body = connection.getInputStream();
      return decoded(connection, length < 0 ? body : new SizedBody(body, length));
    } catch (HttpRetryException e) {
      throw refusal(e.responseCode(), "");
    } catch (IOException e) {
      throw unreachable(e);
    }
  }

  private static List<String> noticesOf(HttpURLConnection connection) {
    List<String> values = new ArrayList<>();
    for (int i = 0; connection.getHeaderField(i) != null; i++) {
      if (Notices.NAME.equalsIgnoreCase(connection.getHeaderFieldKey(i))) {
        values.add(connection.getHeaderField(i));
      }
    }
    return NoticeHeader.decode(values);
  }

  private static InputStream decoded(HttpURLConnection connection, InputStream in)
      throws IOException {
    return "gzip".equals(connection.getContentEncoding()) ? new GZIPInputStream(in, CHUNK) : in;
  }

  /** Java drops the body of a 401 to an upload, so this reads the header. */
  private static String faultOfToken(HttpURLConnection connection) {
    Matcher fault =
        FAULT_OF_TOKEN.matcher(Strings.nullToEmpty(connection.getHeaderField("WWW-Authenticate")));
    return fault.find() ? ", since " + fault.group(1) : "";
  }

  private static String detail(HttpURLConnection connection) {
    try (InputStream in = connection.getErrorStream()) {
      byte[] body = in == null ? new byte[0] : decoded(connection, in).readNBytes(1 << 20);
      Optional<String> ofTap = StreamedAnswer.voTableError(new String(body, UTF_8));
      return ofTap.isPresent() ? ofTap.get() : JSON.readTree(body).path("detail").asText();
    } catch (IOException e) {
      return "";
    }
  }

  private Failure refusal(int status, String detail) {
    if (status == HttpURLConnection.HTTP_UNAUTHORIZED) {
      return new Failure(
          ExitCode.DENIED,
          Messages.cannot(
              "use " + address,
              (token == null ? "it needs a token" : "it refuses the token" + detail)
                  + ". Set ARMILLARY_TOKEN, or give the server's data folder with --data"));
    }
    ExitCode exit =
        switch (status) {
          case HttpURLConnection.HTTP_FORBIDDEN -> ExitCode.DENIED;
          case HttpURLConnection.HTTP_CONFLICT, HttpURLConnection.HTTP_GONE -> ExitCode.CONFLICT;
          case HttpURLConnection.HTTP_UNAVAILABLE,
              HttpURLConnection.HTTP_BAD_GATEWAY,
              HttpURLConnection.HTTP_GATEWAY_TIMEOUT ->
              ExitCode.UNAVAILABLE;
          default -> ExitCode.FAILED;
        };
    // An application server answers 404 by itself until it has deployed the registry.
    boolean outage =
        status >= HttpURLConnection.HTTP_INTERNAL_ERROR
            || (status == HttpURLConnection.HTTP_NOT_FOUND && detail.isEmpty());
    return new Failure(
        exit,
        detail.isEmpty()
            ? Messages.cannot(
                "use " + address,
                "it answered with HTTP status " + status + ". Is it a running Armillary server?")
            : detail,
        outage);
  }

  private Failure unreachable(IOException cause) {
    if (Throwables.getCausalChain(cause).stream()
        .anyMatch(CertificateException.class::isInstance)) {
      return Failure.cannot(
          "trust the server at " + address,
          Failure.reason(Throwables.getRootCause(cause))
              + ". If its authority is a private one, give that one's PEM file in "
              + TrustedAuthorities.VARIABLE);
    }
    return new Failure(
        ExitCode.UNAVAILABLE,
        Messages.cannot(
            "reach the server at " + address,
            Failure.reason(cause)
                + ". Start one with armillary serve, or give its address with --server"));
  }
}
