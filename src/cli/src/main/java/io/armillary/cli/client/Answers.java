package io.armillary.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.armillary.cli.console.Exit;
import io.armillary.cli.console.Failure;
import io.armillary.core.text.Messages;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads streamed answers, which a server ends with an error of their own format if it fails
 * half-way.
 */
public final class Answers {
  private static final int TAIL = 8192;
  private static final Pattern ABORTED =
      Pattern.compile(
          "(?:^|\\n)(?:\\{\"error\":\\{\"code\":\"[\\w-]+\",\"detail\":\"(.*)\"}|\"ERROR [\\w-]+: ([^\"]*)|<INFO name=\"QUERY_STATUS\" value=\"ERROR\">([^<]*)</INFO>\\s*)\\z");

  private Answers() {}

  /** Copies an answer and closes it, then throws unless it was whole. */
  public static void copy(InputStream answer, OutputStream out) throws IOException {
    byte[] buffer = new byte[TAIL + (1 << 16)];
    int end = 0;
    IOException broken = null;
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
          broken = e;
          break;
        }
        if (count < 0) {
          break;
        }
        out.write(buffer, end, count);
        end += count;
      }
    }
    out.flush();
    Matcher aborted =
        ABORTED.matcher(new String(buffer, Math.max(0, end - TAIL), Math.min(end, TAIL), UTF_8));
    if (aborted.find()) {
      String detail =
          IntStream.rangeClosed(1, 3)
              .mapToObj(aborted::group)
              .filter(Objects::nonNull)
              .collect(joining());
      throw new Failure(Exit.FAILED, detail + " The answer is incomplete.");
    }
    if (broken != null) {
      throw new Failure(
          Exit.UNAVAILABLE, Messages.cannot("read the whole answer", Failure.reason(broken)));
    }
  }
}
