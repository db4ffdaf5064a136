package io.armillary.core.spill;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Iterator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Rows in a temporary file, which is gone once it is closed or the process ends. */
public final class RowFile implements Closeable {
  private final FileChannel file =
      FileChannel.open(
          Files.createTempFile("armillary-", ".rows"),
          StandardOpenOption.READ,
          StandardOpenOption.WRITE,
          StandardOpenOption.DELETE_ON_CLOSE);
  private final DataOutputStream out =
      new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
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

  /** Reads the rows from the first. It ends the adding, and any earlier reading. */
  public Iterator<@Nullable Object[]> rows() {
    try {
      out.flush();
      file.position(0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    DataInputStream in =
        new DataInputStream(new BufferedInputStream(Channels.newInputStream(file)));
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
