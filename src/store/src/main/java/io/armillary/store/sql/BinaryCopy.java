package io.armillary.store.sql;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.postgresql.copy.CopyIn;

/** Sends rows to a running {@code COPY}, a small buffer at a time so that both ends keep busy. */
final class BinaryCopy {
  private static final byte[] HEADER =
      "PGCOPY\n\377\r\n\0\0\0\0\0\0\0\0\0".getBytes(StandardCharsets.ISO_8859_1);

  private final CopyIn copy;
  private final List<SqlType> types;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 15).put(HEADER);

  BinaryCopy(CopyIn copy, List<SqlType> types) {
    this.copy = copy;
    this.types = types;
  }

  void add(List<@Nullable Object> row) throws SQLException {
    makeRoom(Short.BYTES);
    buffer.putShort((short) types.size());
    for (int i = 0; i < types.size(); i++) {
      Object value = row.get(i);
      byte[] bytes = value == null ? new byte[0] : types.get(i).binary(value);
      makeRoom(Integer.BYTES + bytes.length);
      buffer.putInt(value == null ? -1 : bytes.length);
      if (bytes.length <= buffer.remaining()) {
        buffer.put(bytes);
      } else {
        send();
        copy.writeToCopy(bytes, 0, bytes.length);
      }
    }
  }

  void finish() throws SQLException {
    makeRoom(Short.BYTES);
    buffer.putShort((short) -1);
    send();
    copy.endCopy();
  }

  private void makeRoom(int bytes) throws SQLException {
    if (buffer.remaining() < bytes) {
      send();
    }
  }

  private void send() throws SQLException {
    copy.writeToCopy(buffer.array(), 0, buffer.position());
    buffer.clear();
  }
}
