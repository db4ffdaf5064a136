package io.armillary.core.notice;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Sentences that tell how a request's input was read, where a person might have meant something
 * else. They are few and short, whatever is added. Any thread may add to them.
 */
public final class Notices {
  /** The name of a notice as an HTTP header, and as an {@code INFO} of a VOTable. */
  public static final String NAME = "Armillary-Notice";

  private static final int MAX_COUNT = 12;
  private static final int MAX_LENGTH = 500;
  private static final CharMatcher UNPRINTABLE =
      CharMatcher.javaIsoControl()
          .or(CharMatcher.whitespace())
          .or(CharMatcher.anyOf("\uFFFE\uFFFF"));

  private final Set<String> sentences = new LinkedHashSet<>();
  private boolean overflow;

  /** Adds a notice, as one line that ends in a full stop or question mark, unless it is there. */
  public synchronized void add(String text) {
    // Encoding replaces half a surrogate pair, which cutting may leave and XML cannot hold.
    String line =
        new String(
            Ascii.truncate(UNPRINTABLE.trimAndCollapseFrom(text, ' '), MAX_LENGTH, "...")
                .getBytes(UTF_8),
            UTF_8);
    String sentence = line.endsWith(".") || line.endsWith("?") ? line : line + ".";
    if (sentences.size() < MAX_COUNT) {
      sentences.add(sentence);
    } else {
      overflow |= !sentences.contains(sentence);
    }
  }

  /** Returns the notices in the order of adding. If some were left out, the last says so. */
  public synchronized List<String> list() {
    List<String> all = new ArrayList<>(sentences);
    if (overflow) {
      all.add(NoticeHeader.MORE);
    }
    return all;
  }
}
