package io.armillary.web.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import com.nimbusds.jose.jwk.JWKSet;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.ParseException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** The JWKS at an address or in a file, which is read within a bounded time and size. */
final class KeyDocument {
  private static final int MAX_BYTES = 1 << 20;

  private final URI place;
  private final Duration patience;

  /** It follows no redirect, so keys come only from the address that is configured. */
  private final Supplier<HttpClient> http;

  KeyDocument(URI place, Duration patience) {
    this.place = place;
    this.patience = patience;
    this.http =
        Suppliers.memoize(
            () ->
                HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .connectTimeout(patience)
                    .build());
  }

  boolean isFile() {
    return place.getScheme().equals("file");
  }

  /** Returns the public keys that it has now. */
  JWKSet read() throws IOException {
    try {
      return JWKSet.parse(new String(isFile() ? load() : fetch(), UTF_8)).toPublicJWKSet();
    } catch (ParseException | RuntimeException e) {
      throw new IOException("it is no JWKS: " + e.getMessage(), e);
    }
  }

  @Override
  public String toString() {
    return isFile() ? place.getPath() : place.toString();
  }

  private byte[] load() throws IOException {
    Path file = Path.of(place);
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      throw new IOException("it is no file that can be read");
    }
    if (Files.size(file) > MAX_BYTES) {
      throw tooLarge();
    }
    return Files.readAllBytes(file);
  }

  private byte[] fetch() throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    CompletableFuture<HttpResponse<Void>> answer =
        http.get()
            .sendAsync(
                HttpRequest.newBuilder(place).header("Accept", "application/json").build(),
                HttpResponse.BodyHandlers.ofByteArrayConsumer(
                    block -> {
                      block.ifPresent(body::writeBytes);
                      if (body.size() > MAX_BYTES) {
                        throw new UncheckedIOException(tooLarge());
                      }
                    }));
    try {
      int status =
          requireNonNull(Uninterruptibles.getUninterruptibly(answer, patience)).statusCode();
      if (status != 200) {
        throw new IOException("it answered with HTTP status " + status);
      }
      return body.toByteArray();
    } catch (TimeoutException e) {
      throw new IOException("it gave no whole answer within " + patience.toSeconds() + " s", e);
    } catch (ExecutionException e) {
      throw new IOException(
          Objects.requireNonNullElse(
              Throwables.getRootCause(e).getMessage(), "it cannot be reached"),
          e);
    } finally {
      answer.cancel(true);
    }
  }

  private static IOException tooLarge() {
    return new IOException("it has more than " + MAX_BYTES + " bytes");
  }
}
