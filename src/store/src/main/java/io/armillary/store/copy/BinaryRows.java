package io.armillary.store.copy;

import com.google.common.collect.AbstractIterator;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlFailure;
import io.armillary.store.sql.SqlSession;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyOut;

/**
 * The rows of a query, one in memory at a time, with each value as the bytes of PostgreSQL's binary
 * format. The session can do nothing else until the last has been read.
 */
final class BinaryRows extends AbstractIterator<List<@Nullable Object>> {
  /** The signature and the flags, which the length of an extension follows. */
  private static final int HEADER_BYTES = 15;

  private final CopyOut copy;
  private boolean begun;
  private long count;

  /** Starts a query that has no bound values. */
  BinaryRows(SqlSession session, Sql query) {
    try {
      copy =
          session
              .connection()
              .unwrap(PGConnection.class)
              .getCopyAPI()
              .copyOut(Sql.of("COPY ({}) TO STDOUT (FORMAT binary)", query).toString());
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  /** Returns how many rows have been read. */
  long count() {
    return count;
  }

  /** The protocol has one message for each row, the first with the header, and one for the end. */
  @Override
  protected @Nullable List<@Nullable Object> computeNext() {
    try {
      for (byte[] bytes = copy.readFromCopy(); bytes != null; bytes = copy.readFromCopy()) {
        ByteBuffer message = ByteBuffer.wrap(bytes);
        if (!begun) {
          message.position(HEADER_BYTES + Integer.BYTES + message.getInt(HEADER_BYTES));
          begun = true;
        }
        int fields = message.getShort();
        if (fields >= 0) {
          count++;
          return row(message, fields);
        }
      }
      return endOfData();
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  private static List<@Nullable Object> row(ByteBuffer message, int fields) {
    List<@Nullable Object> row = new ArrayList<>();
    for (int i = 0; i < fields; i++) {
      int length = message.getInt();
      byte[] value = length < 0 ? null : new byte[length];
      if (value != null) {
        message.get(value);
      }
      row.add(value);
    }
    return row;
  }
}
