package io.armillary.core.query;

import io.armillary.api.error.InvalidQueryException;
import java.util.Arrays;
import java.util.PrimitiveIterator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A pattern in which * is any text, ? is any one character, and a backslash keeps the next literal.
 */
public final class Glob {
  private static final int ANY_TEXT = -1;
  private static final int ANY_CHARACTER = -2;

  private static final Pattern LIKE_TOKEN = Pattern.compile("(?s)\\\\.|[%_*?]");

  /**
   * How often a match may look at each character, on average. Only a long, repetitive pattern needs
   * more.
   */
  private static final int MOST_LOOKS = 256;

  private final int[] tokens;

  public Glob(String pattern) {
    IntStream.Builder parsed = IntStream.builder();
    PrimitiveIterator.OfInt characters = pattern.codePoints().iterator();
    while (characters.hasNext()) {
      int c = characters.nextInt();
      parsed.add(
          c == '\\' && characters.hasNext()
              ? characters.nextInt()
              : c == '*' ? ANY_TEXT : c == '?' ? ANY_CHARACTER : c);
    }
    tokens = parsed.build().toArray();
  }

  /** Returns the pattern that means what one of SQL's LIKE does. */
  public static Glob ofLike(String like) {
    return new Glob(fromLike(like));
  }

  /** Returns the text of the pattern that means what one of SQL's LIKE does. */
  static String fromLike(String like) {
    return LIKE_TOKEN
        .matcher(like)
        .replaceAll(
            token ->
                Matcher.quoteReplacement(
                    switch (token.group()) {
                      case "%" -> "*";
                      case "_" -> "?";
                      case "*", "?" -> "\\" + token.group();
                      default -> token.group();
                    }));
  }

  /** Returns the same pattern for SQL's LIKE. */
  public String like() {
    StringBuilder like = new StringBuilder();
    for (int token : tokens) {
      if (token == '%' || token == '_' || token == '\\') {
        like.append('\\');
      }
      like.appendCodePoint(token == ANY_TEXT ? '%' : token == ANY_CHARACTER ? '_' : token);
    }
    return like.toString();
  }

  public boolean matches(String text) {
    int[] characters = text.codePoints().toArray();
    int token = 0;
    int lastStar = -1;
    int resume = 0;
    long looksLeft = (long) MOST_LOOKS * characters.length;
    for (int at = 0; at < characters.length; ) {
      if (token < tokens.length && tokens[token] == ANY_TEXT) {
        lastStar = token++;
        resume = at;
      } else if (token < tokens.length
          && (tokens[token] == ANY_CHARACTER || tokens[token] == characters[at])) {
        token++;
        at++;
      } else if (lastStar >= 0) {
        looksLeft -= at - resume;
        if (looksLeft < 0) {
          throw new InvalidQueryException(
              "Cannot match a pattern of which more than "
                  + MOST_LOOKS
                  + " characters in a row fit most places in the text.");
        }
        token = lastStar + 1;
        at = ++resume;
      } else {
        return false;
      }
    }
    return Arrays.stream(tokens, token, tokens.length).allMatch(rest -> rest == ANY_TEXT);
  }
}
