package io.armillary.core.record;

import com.google.common.base.CharMatcher;
import java.util.List;
import java.util.Locale;

/** The commonest headings of coordinates. */
public final class Headings {
  /** The headings of a right ascension as {@link #plain} gives them, the likeliest first. */
  public static final List<String> RAS =
      List.of("ra", "radeg", "radegrees", "raj2000", "raicrs", "rightascension", "rahms");

  /** The headings of a declination as {@link #plain} gives them, the likeliest first. */
  public static final List<String> DECS =
      List.of(
          "dec", "decdeg", "decdegrees", "decj2000", "dej2000", "deicrs", "declination", "decdms");

  private static final CharMatcher PUNCTUATION = CharMatcher.anyOf(" _-.()[]");

  private Headings() {}

  /** Returns a heading in lower case, without its spaces and punctuation. */
  public static String plain(String heading) {
    return PUNCTUATION.removeFrom(heading).toLowerCase(Locale.ROOT);
  }
}
