package io.armillary.web.exchange;

import com.google.common.io.ByteSource;
import com.google.common.io.ByteStreams;
import com.google.common.io.MoreFiles;
import com.google.common.net.MediaType;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.LimitExceededException;
import io.armillary.core.text.TextSource;
import jakarta.servlet.http.HttpServletRequest;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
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
  private @Nullable Path file;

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
    long declared = request.getContentLengthLong();
    checkSize(declared, limit);
    try (InputStream plain = decoded()) {
      byte[] block = plain.readNBytes(BLOCK);
      checkSize(block.length, limit);
      if (block.length < BLOCK) {
        return new TextSource(ByteSource.wrap(block), charset);
      }
      Path spool = Files.createTempFile("armillary-body", null);
      file = spool;
      try (OutputStream out = Files.newOutputStream(spool)) {
        long size = 0;
        for (int count = BLOCK; count > 0; count = plain.readNBytes(block, 0, BLOCK)) {
          size += count;
          checkSize(size, limit);
          out.write(block, 0, count);
        }
      }
      return new TextSource(MoreFiles.asByteSource(spool), charset);
    } catch (ZipException | EOFException e) {
      throw new Refusal(400, "bad-request", "Cannot read the request: its body is not whole gzip.");
    }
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
    if (file != null) {
      Files.deleteIfExists(file);
    }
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

  private static void checkSize(long size, long limit) {
    if (size > limit) {
      throw new LimitExceededException(
          "Cannot take the request: its body is larger than " + limit + " bytes.");
    }
  }
}
