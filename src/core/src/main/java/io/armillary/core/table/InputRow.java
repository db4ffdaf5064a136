package io.armillary.core.table;

import io.armillary.core.text.UntypedText;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row of an {@link InputTable}.
 *
 * @param line where it starts, or 0 in a file that has no lines
 * @param cells one for each column: null, {@link UntypedText}, or a value as the format holds it
 * @param commentedOut whether it is a whole row behind a {@code #}, which its first cell still has
 */
public record InputRow(long line, List<@Nullable Object> cells, boolean commentedOut) {
  static InputRow of(long line, @Nullable Object[] cells) {
    return new InputRow(line, Arrays.asList(cells), false);
  }

  /** Returns the words for the line in a message, if there is a line. */
  public String place() {
    return line == 0 ? "" : " (line " + line + ")";
  }
}
