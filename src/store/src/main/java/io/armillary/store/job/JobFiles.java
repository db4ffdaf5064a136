package io.armillary.store.job;

import com.google.common.io.ByteSource;
import com.google.common.io.Closer;
import io.armillary.api.error.NotFoundException;
import io.armillary.core.spill.TemporaryFile;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;

/** The uploads and the result of each job, in chunks, of which only one is in memory at a time. */
final class JobFiles {
  /** The name of the result, which no upload has. */
  static final String RESULT = "";

  private static final int CHUNK = 1 << 20;

  private final JobTables tables;

  JobFiles(JobTables tables) {
    this.tables = tables;
  }

  /** Stores a job's uploads, in place of any of their names. */
  void putUploads(SqlSession session, String id, Map<String, ByteSource> uploads) {
    uploads.forEach(
        (name, content) -> {
          session.execute(
              Sql.of(
                  "DELETE FROM {} WHERE job = {} AND file = {}",
                  tables.chunks,
                  Sql.text(id),
                  Sql.text(name)));
          try (OutputStream out =
              chunked((chunk, number) -> insert(session, id, name, number, chunk))) {
            content.copyTo(out);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    session.execute(
        Sql.of(
            "UPDATE {} j SET upload_bytes = (SELECT coalesce(sum(octet_length(bytes)), 0) FROM {} WHERE job = j.id) WHERE id = {}",
            tables.jobs,
            tables.chunks,
            Sql.text(id)));
  }

  void insert(SqlSession session, String id, String file, int number, byte[] chunk) {
    session.execute(
        Sql.of(
            "INSERT INTO {} (job, file, number, bytes) VALUES ({}, {}, {}, {})",
            tables.chunks,
            Sql.text(id),
            Sql.text(file),
            JobTables.integer(number),
            Sql.bytes(chunk)));
  }

  /**
   * Passes on a file's chunks. No connection is held while the sink has one.
   *
   * @throws NotFoundException if the file is gone, or goes meanwhile
   */
  void read(String id, String file, Consumer<byte[]> sink) {
    for (int number = 0, length = CHUNK; length == CHUNK; number++) {
      Sql query =
          Sql.of(
              "SELECT bytes FROM {} WHERE job = {} AND file = {} AND number = {}",
              tables.chunks,
              Sql.text(id),
              Sql.text(file),
              JobTables.integer(number));
      List<byte[]> found = tables.read(session -> session.list(query, row -> row.getBytes(1)));
      if (found.isEmpty()) {
        throw new NotFoundException(
            "Cannot read a file of the job " + id + ": it has been deleted.");
      }
      length = found.get(0).length;
      sink.accept(found.get(0));
    }
  }

  /**
   * Copies a file to the disk until {@code scratch} closes, since readers of tables go back and
   * forth.
   */
  ByteSource download(String id, String file, Closer scratch) {
    try {
      TemporaryFile copy = scratch.register(new TemporaryFile());
      read(id, file, chunk -> write(chunk, copy.appender()));
      return copy.content();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void write(byte[] chunk, OutputStream out) {
    try {
      out.write(chunk);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Returns a stream that cuts a file into numbered chunks. Closing it adds the last, which is the
   * only short one and may be empty.
   */
  static OutputStream chunked(ObjIntConsumer<byte[]> sink) {
    return new OutputStream() {
      private final ByteArrayOutputStream held = new ByteArrayOutputStream();
      private int number;

      @Override
      public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) {
        for (int done = 0; done < length; ) {
          int count = Math.min(length - done, CHUNK - held.size());
          held.write(bytes, offset + done, count);
          done += count;
          if (held.size() == CHUNK) {
            passOn();
          }
        }
      }

      @Override
      public void close() {
        passOn();
      }

      private void passOn() {
        byte[] chunk = held.toByteArray();
        held.reset();
        sink.accept(chunk, number++);
      }
    };
  }
}
