package io.armillary.store.change;

import com.google.common.base.Preconditions;
import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import io.armillary.api.error.InvalidQueryException;
import java.math.BigInteger;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * How far a reader has come in one log. It has been given all of {@code seen}, and of what {@code
 * target} adds to that, all before one key of one row.
 *
 * @param identity tells the log from any other, and from its own copy in a restored dump, where
 *     transaction ids mean nothing
 * @param lastRestored the id of the last row that came in a dump, and whose transaction id this
 *     cluster had yet to give out
 */
record LogCursor(
    long identity, long lastRestored, LogView seen, LogView target, long row, int key) {
  static String encode(List<LogCursor> cursors) {
    ByteArrayDataOutput out = ByteStreams.newDataOutput();
    for (LogCursor cursor : cursors) {
      out.writeLong(cursor.identity);
      LongStream.of(cursor.lastRestored, cursor.row, cursor.key)
          .forEach(number -> write(out, number));
      for (LogView view : List.of(cursor.seen, cursor.target)) {
        LongStream.of(
                view.newest(), view.row(), view.writtenAt(), view.late(), view.running().size())
            .forEach(number -> write(out, number));
        view.running().forEach(id -> write(out, id));
      }
    }
    // The letter keeps a command line from taking a cursor for an option.
    return "c" + Base64.getUrlEncoder().withoutPadding().encodeToString(out.toByteArray());
  }

  /** Reads the cursor of a feed, which has one part for each of its logs. */
  static List<LogCursor> decode(String text) {
    try {
      Preconditions.checkArgument(text.startsWith("c"));
      ByteBuffer in = ByteBuffer.wrap(Base64.getUrlDecoder().decode(text.substring(1)));
      List<LogCursor> cursors = new ArrayList<>();
      do {
        long identity = in.getLong();
        long lastRestored = number(in);
        long row = number(in);
        int key = Math.toIntExact(number(in));
        cursors.add(new LogCursor(identity, lastRestored, view(in), view(in), row, key));
      } while (in.hasRemaining());
      return cursors;
    } catch (IllegalArgumentException | BufferUnderflowException | ArithmeticException e) {
      throw new InvalidQueryException(
          "Cannot use the cursor: it is not one that the feed of changes gave.");
    }
  }

  /** Returns the cursor of a reader who has all of {@code target}, and goes on to another view. */
  LogCursor towards(LogView next) {
    return new LogCursor(identity, lastRestored, target, next, 0, 0);
  }

  LogCursor at(long nextRow, int nextKey) {
    return new LogCursor(identity, lastRestored, seen, target, nextRow, nextKey);
  }

  boolean isAtTarget() {
    return seen.equals(target);
  }

  private static LogView view(ByteBuffer in) {
    return new LogView(
        number(in),
        number(in),
        number(in),
        number(in),
        Stream.generate(() -> number(in)).limit(number(in)).toList());
  }

  /** Writes a number that is not negative as its length and its bytes, since most are small. */
  private static void write(ByteArrayDataOutput out, long number) {
    byte[] bytes = BigInteger.valueOf(number).toByteArray();
    out.write(bytes.length);
    out.write(bytes);
  }

  private static long number(ByteBuffer in) {
    byte[] bytes = new byte[Byte.toUnsignedInt(in.get())];
    in.get(bytes);
    return new BigInteger(1, bytes).longValueExact();
  }
}
