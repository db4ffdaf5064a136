package io.armillary.core.spill;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Rows in a temporary file, which is gone once it is closed or the process ends. */
public final class RowFile implements Closeable {
  private final TemporaryFile file = new TemporaryFile();
  private final DataOutputStream out =
      new DataOutputStream(new BufferedOutputStream(file.appender()));
  private long count;
  private int width;

  public RowFile() throws IOException {}

  public void add(@Nullable Object[] row) throws IOException {
    width = row.length;
    RowCodec.write(out, row);
    count++;
  }

  void fill(Iterator<@Nullable Object[]> rows) throws IOException {
    while (rows.hasNext()) {
      add(rows.next());
    }
  }

  /** Reads the rows from the first. It ends the adding. */
  public Iterator<@Nullable Object[]> rows() {
    DataInputStream in;
    try {
      out.flush();
      in = new DataInputStream(file.content().openBufferedStream());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }

    return LongStream.range(0, count)
        .<@Nullable Object[]>mapToObj(
            i -> {
              try {
                return RowCodec.read(in, width);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            })
        .iterator();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
