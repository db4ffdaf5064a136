package io.armillary.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.core.text.Json;
import io.armillary.core.text.Messages;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * Reads streamed answers. A server that fails half-way ends one with an error in the answer's own
 * format, and may then drop the connection. Either sign is enough, since a proxy can hide the drop
 * and a crash leaves no error.
 */
public final class StreamedAnswer {
  /** How many of an answer's last bytes are searched for an error. */
  private static final int TAIL = 8192;

  private static final String VOTABLE_ERROR =
      "<INFO name=\"QUERY_STATUS\" value=\"ERROR\">([^<]*)</INFO>";

  /** How one format ends an answer that failed, and how it escapes the message. */
  private record ErrorMarker(Pattern pattern, UnaryOperator<String> unescape) {
    ErrorMarker(String marker, UnaryOperator<String> unescape) {
      // Spaces may have been sent before it, to keep the connection alive.
      this(Pattern.compile("(?:^|\\n) *+" + marker + "\\z"), unescape);
    }

    Optional<String> message(String tail) {
      return pattern
          .matcher(tail)
          .results()
          .findFirst()
          .map(match -> unescape.apply(match.group(1)));
    }
  }

  private static final List<ErrorMarker> MARKERS =
      List.of(
          // JSON, JSON Lines and a MOC as text
          new ErrorMarker(
              "\\{\"error\":(\\{\"code\":\"[\\w-]+\",\"detail\":\"[^\\n]*\"})",
              json -> Json.read(json).get("detail").string()),
          // CSV and YAML
          new ErrorMarker("\"ERROR [\\w-]+: ([^\"]*)", text -> text),
          // FITS, Parquet and zip
          new ErrorMarker("ERROR [\\w-]+: ([^\\n]*)", text -> text),
          // VOTable
          new ErrorMarker(VOTABLE_ERROR + "\\s*", StreamedAnswer::unescapeXml));

  private StreamedAnswer() {}

  /** Copies an answer and closes it, then throws unless it was whole. */
  public static void copy(InputStream answer, OutputStream out) throws IOException {
    byte[] buffer = new byte[TAIL + (1 << 16)];
    int end = 0;
    try (answer) {
      while (true) {
        if (end == buffer.length) {
          System.arraycopy(buffer, end - TAIL, buffer, 0, TAIL);
          end = TAIL;
        }
        int count;
        try {
          count = answer.read(buffer, end, buffer.length - end);
        } catch (IOException e) {
          checkNoError(buffer, end);
          throw new Failure(
              ExitCode.UNAVAILABLE, Messages.cannot("read the whole answer", Failure.reason(e)));
        }
        if (count < 0) {
          break;
        }
        out.write(buffer, end, count);
        end += count;
      }
    }
    checkNoError(buffer, end);
    out.flush();
  }

  /** Returns the message of a VOTable that reports an error. */
  static Optional<String> voTableError(String document) {
    return Pattern.compile(VOTABLE_ERROR)
        .matcher(document)
        .results()
        .findFirst()
        .map(match -> unescapeXml(match.group(1)));
  }

  private static String unescapeXml(String xml) {
    return xml.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
  }

  private static void checkNoError(byte[] buffer, int end) {
    String tail = new String(buffer, Math.max(0, end - TAIL), Math.min(end, TAIL), UTF_8);
    if (tail.endsWith("PAR1") || tail.endsWith("\0\0")) {
      // Whole Parquet and zip end so, and their last bytes may hold any text of a record.
      return;
    }
    for (ErrorMarker marker : MARKERS) {
      Optional<String> message = marker.message(tail);
      if (message.isPresent()) {
        throw new Failure(ExitCode.FAILED, message.get() + " The answer is incomplete.");
      }
    }
  }
}
