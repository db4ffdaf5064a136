package io.armillary.api.dimension;

import java.util.Collection;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Wording shared by the registry's error messages. Not part of the stable API. */
public final class Words {
  private static final int LONGEST_SHOWN = 200;

  private Words() {}

  /** Returns a value as a message shows it: text in quotes, and nothing very long. */
  public static String show(@Nullable Object value) {
    String text = String.valueOf(value);
    String shown = text;
    if (text.length() > LONGEST_SHOWN) {
      boolean splitsPair = Character.isLowSurrogate(text.charAt(LONGEST_SHOWN));
      shown = text.substring(0, splitsPair ? LONGEST_SHOWN - 1 : LONGEST_SHOWN) + "...";
    }
    return value instanceof String ? "'" + shown + "'" : shown;
  }

  /** Returns " Did you mean x?" for the known name nearest to a wrong one, if any is near. */
  public static String suggest(String wrong, Collection<String> known) {
    String typed =
        wrong.substring(0, Math.min(wrong.length(), LONGEST_SHOWN)).toLowerCase(Locale.ROOT);
    String best = null;
    int least = Math.max(2, typed.length() / 2) + 1;
    for (String name : known) {
      int distance = distance(typed, name.toLowerCase(Locale.ROOT));
      if (distance < least) {
        least = distance;
        best = name;
      }
    }
    return best == null ? "" : " Did you mean " + best + "?";
  }

  private static int distance(String a, String b) {
    int[] costs = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = costs[0];
      costs[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int change = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = costs[j];
        costs[j] = Math.min(change, Math.min(costs[j], costs[j - 1]) + 1);
      }
    }
    return costs[b.length()];
  }
}
