package io.armillary.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.cli.console.TextTable;
import io.armillary.core.export.ExportWriter;
import java.io.ByteArrayOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;

/** Passes an export on, and shows the first of the warnings in its comments. */
public final class ExportWarnings extends FilterOutputStream {
  private static final int MOST_SHOWN = 100;
  private static final byte[] MARK = ExportWriter.WARNING.getBytes(UTF_8);

  private final Consumer<String> show;
  private final ByteArrayOutputStream warning = new ByteArrayOutputStream();

  /** How much of the mark the current line has begun with, or -1 if it is another kind of line. */
  private int matched;

  private long count;

  public ExportWarnings(OutputStream out, Consumer<String> show) {
    super(out);
    this.show = show;
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    out.write(bytes, offset, length);
    for (int i = offset; i < offset + length; i++) {
      if (bytes[i] == '\n') {
        endLine();
      } else if (matched == MARK.length) {
        warning.write(bytes[i]);
      } else if (matched >= 0) {
        matched = bytes[i] == MARK[matched] ? matched + 1 : -1;
      }
    }
  }

  /** Says how many warnings were not shown. */
  public void finish() {
    if (count > MOST_SHOWN) {
      show.accept("The export has " + (count - MOST_SHOWN) + " more warnings, as comments.");
    }
  }

  private void endLine() {
    if (matched == MARK.length && ++count <= MOST_SHOWN) {
      show.accept("Warning: " + TextTable.printable(warning.toString(UTF_8)));
    }
    warning.reset();
    matched = 0;
  }
}
