package io.armillary.web.exchange;

import com.google.common.base.Splitter;
import jakarta.servlet.http.HttpServletRequest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/** Gzip at its fastest level, whose flush sends all that was written. */
public final class Gzip extends GZIPOutputStream {
  public Gzip(OutputStream out) throws IOException {
    super(out, 1 << 15, true);
    def.setLevel(Deflater.BEST_SPEED);
  }

  /** Frees the compressor. It leaves the stream open, and the data unfinished. */
  @Override
  public void close() {
    def.end();
  }

  static boolean isAccepted(HttpServletRequest request) {
    String accepted = request.getHeader("Accept-Encoding");
    return accepted != null
        && Splitter.on(',')
            .splitToStream(accepted.replace(" ", "").toLowerCase(Locale.ROOT))
            .anyMatch(
                coding ->
                    coding.equals("gzip")
                        || (coding.startsWith("gzip;") && !coding.matches("gzip;q=0[.0]*")));
  }

  static byte[] compress(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (Gzip gzip = new Gzip(packed)) {
      gzip.write(bytes);
      gzip.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }
}
