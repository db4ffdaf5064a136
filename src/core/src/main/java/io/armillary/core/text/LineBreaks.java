package io.armillary.core.text;

import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.io.SerializedString;
import com.google.common.base.CharMatcher;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * The characters at which some reader ends a line. Python's {@code splitlines}, on which the
 * Butler's client and astropy rely, knows the most.
 */
public final class LineBreaks {
  public static final CharMatcher ANY =
      CharMatcher.anyOf("\n\r\u000B\f\u001C\u001D\u001E\u0085\u2028\u2029").precomputed();

  /** Adds the line breaks beyond ASCII to the characters that JSON always escapes. */
  static final class JsonEscapes extends CharacterEscapes {
    private static final long serialVersionUID = 1L;
    private static final int[] ASCII = standardAsciiEscapesForJSON();

    @Override
    public int[] getEscapeCodesForAscii() {
      return ASCII;
    }

    @Override
    public @Nullable SerializableString getEscapeSequence(int character) {
      return ANY.matches((char) character)
          ? new SerializedString("\\u" + HexFormat.of().toHexDigits((char) character))
          : null;
    }
  }

  private LineBreaks() {}
}
