package io.armillary.core.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;

/** A coverage map as JSON or ASCII. The deepest order is named even if it has no cell. */
final class MocText implements AnswerWriter<Moc> {
  private final Writer out;
  private final boolean json;

  MocText(OutputStream out, boolean json) {
    this.out = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    this.json = json;
  }

  @Override
  public void write(Moc moc) throws IOException {
    List<long[]> cells = moc.cells();
    out.write(json ? "{" : "");
    for (int order = 0; order <= moc.order(); order++) {
      long[] pixels = cells.get(order);
      if (pixels.length > 0 || order == moc.order()) {
        if (json) {
          list(order, pixels);
        } else {
          ranges(order, pixels);
        }
        out.write(order == moc.order() ? "" : json ? "," : " ");
      }
    }
    out.write(json ? "}\n" : "\n");
  }

  @Override
  public void keepAlive() throws IOException {
    out.write(' ');
    out.flush();
  }

  @Override
  public void finish() throws IOException {
    out.flush();
  }

  @Override
  public void abort(String code, String detail) throws IOException {
    out.write(JsonValue.unclosedError(code, detail));
    out.flush();
  }

  private void list(int order, long[] pixels) throws IOException {
    out.write("\"" + order + "\":[");
    for (int i = 0; i < pixels.length; i++) {
      out.write((i == 0 ? "" : ",") + pixels[i]);
    }
    out.write("]");
  }

  private void ranges(int order, long[] pixels) throws IOException {
    out.write(order + "/");
    for (int first = 0; first < pixels.length; ) {
      int last = first;
      while (last + 1 < pixels.length && pixels[last + 1] == pixels[last] + 1) {
        last++;
      }
      out.write(
          (first == 0 ? "" : " ") + pixels[first] + (last == first ? "" : "-" + pixels[last]));
      first = last + 1;
    }
  }
}
