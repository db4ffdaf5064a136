package io.armillary.web.exchange;

import com.google.common.base.Strings;
import com.google.common.io.ByteStreams;
import com.google.common.net.MediaType;
import io.armillary.api.dimension.Words;
import io.armillary.core.text.TextSource;
import jakarta.servlet.http.HttpServletRequest;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Takes in the whole body of a request, so that no transaction ever waits for a client. */
final class Body implements Closeable {
  private static final int BLOCK = 1 << 16;
  private static final long MOST_DISCARDED = 64 << 20;

  private final HttpServletRequest request;
  private final InputStream in;
  private final Spool spool = new Spool();
  private @Nullable MultipartForm form;

  Body(HttpServletRequest request, ClientWatch.Client client) throws IOException {
    this.request = request;
    InputStream raw = request.getInputStream();
    this.in =
        new InputStream() {
          @Override
          public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
          }

          @Override
          public int read(byte[] buffer, int offset, int length) {
            return client.await(() -> raw.read(buffer, offset, length));
          }

          /** Makes gzip look for a further member instead of guessing from what has arrived. */
          @Override
          public int available() {
            return 1;
          }
        };
  }

  /** Reads at most {@code limit} bytes, after decompression, into memory or a temporary file. */
  TextSource read(long limit) throws IOException {
    Charset charset = charset();
    Spool.checkSize(request.getContentLengthLong(), limit);
    try (InputStream plain = decoded()) {
      return new TextSource(spool.take(plain, limit), charset);
    } catch (ZipException | EOFException e) {
      throw brokenGzip();
    }
  }

  boolean isForm() {
    return Strings.nullToEmpty(request.getHeader("Content-Type"))
        .strip()
        .toLowerCase(Locale.ROOT)
        .startsWith("multipart/form-data");
  }

  /** Reads the parts of a form as {@link #read} does a body, once. */
  MultipartForm form(long limit) throws IOException {
    if (form == null) {
      Spool.checkSize(request.getContentLengthLong(), limit);
      // What lies outside the parts counts too.
      try (InputStream plain =
          ByteStreams.limit(decoded(), limit + Math.min(MOST_DISCARDED, Long.MAX_VALUE - limit))) {
        form = MultipartForm.read(plain, request.getHeader("Content-Type"), spool, limit);
      } catch (ZipException | EOFException e) {
        throw brokenGzip();
      }
    }
    return form;
  }

  /**
   * Reads what is left of a refused body, since many clients look for an answer only once they have
   * sent it all.
   */
  void discard() {
    try {
      if (request.getContentLengthLong() <= MOST_DISCARDED) {
        ByteStreams.exhaust(ByteStreams.limit(in, MOST_DISCARDED));
      }
    } catch (IOException | Refusal gone) {
      // The refusal stands, whether or not anyone is left to read it.
    }
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }

  private InputStream decoded() throws IOException {
    String coding =
        Objects.requireNonNullElse(request.getHeader("Content-Encoding"), "identity").strip();
    return switch (coding.toLowerCase(Locale.ROOT)) {
      case "identity", "" -> in;
      case "gzip", "x-gzip" -> new GZIPInputStream(in, BLOCK);
      default ->
          throw new Refusal(
              415,
              "bad-request",
              "Cannot read a body in the coding " + Words.show(coding) + ": only gzip is known.");
    };
  }

  private @Nullable Charset charset() {
    String type = request.getHeader("Content-Type");
    try {
      return type == null || !type.toLowerCase(Locale.ROOT).contains("charset")
          ? null
          : MediaType.parse(type).charset().orNull();
    } catch (IllegalArgumentException | IllegalStateException e) {
      throw new Refusal(
          415,
          "bad-request",
          "Cannot read a body of the type " + Words.show(type) + ": its charset is unknown.");
    }
  }

  private static Refusal brokenGzip() {
    return new Refusal(400, "bad-request", "Cannot read the request: its body is not whole gzip.");
  }
}
