package io.armillary.core.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Utf8;
import io.armillary.api.value.Hash;
import io.armillary.core.text.UntypedText;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the text of a cell looks like. */
public final class CellText {
  private static final Set<String> BLANKS =
      Set.of(
          "",
          "-",
          "--",
          "---",
          "\u2013",
          "\u2014",
          "...",
          "~",
          "?",
          "nan",
          "null",
          "none",
          "na",
          "n/a",
          "#n/a",
          "<na>",
          "\\n",
          "indef",
          "no coord.");
  private static final int LONGEST_BLANK = 9;
  private static final Pattern NUMERIC =
      Pattern.compile(
          "[+\u2212\u2013-]?\\.?\\d[\\d.,: hmsd°º'′’\"″”ʰᵐˢ+\u2212\u2013-]{0,80}+([eE][+-]?\\d{1,3})?");

  private CellText() {}

  /** Returns whether a cell is null, NaN, or one of the words that tables have for no number. */
  public static boolean isBlank(@Nullable Object cell) {
    if (cell instanceof String || cell instanceof UntypedText) {
      String text = cell.toString().strip();
      return text.length() <= LONGEST_BLANK && BLANKS.contains(text.toLowerCase(Locale.ROOT));
    }
    return cell == null || (cell instanceof Number number && Double.isNaN(number.doubleValue()));
  }

  /** Returns whether text looks like a number, or like angles in sexagesimal. */
  public static boolean isNumeric(String text) {
    return NUMERIC.matcher(text).matches();
  }

  /**
   * Returns a cell as text. NumPy saves ASCII text as bytes, so bytes are text where they can be.
   */
  public static String of(Object cell) {
    if (cell instanceof Hash hash && Utf8.isWellFormed(hash.bytes())) {
      String text = CharMatcher.is('\0').trimTrailingFrom(new String(hash.bytes(), UTF_8));
      return CharMatcher.javaIsoControl().matchesAnyOf(text) ? hash.toString() : text;
    }
    return cell instanceof double[] numbers
        ? Arrays.stream(numbers).mapToObj(Double::toString).collect(Collectors.joining(" "))
        : cell.toString();
  }
}
