package io.armillary.core.format;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16BE;

import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a VOTable as BINARY2, in lines of base64. White space may come between any two calls.
 */
final class Binary2Rows {
  /** What fills one line of 76 characters. */
  private static final int LINE_BYTES = 57;

  private static final int BATCH_BYTES = 128 * LINE_BYTES;

  private final Writer out;
  private final List<AnswerColumn> columns;
  private ByteBuffer bytes = ByteBuffer.allocate(2 * BATCH_BYTES);

  Binary2Rows(Writer out, List<AnswerColumn> columns) {
    this.out = out;
    this.columns = columns;
  }

  void write(@Nullable Object[] cells) throws IOException {
    byte[] nulls = new byte[(cells.length + 7) / 8];
    for (int i = 0; i < cells.length; i++) {
      if (cells[i] == null) {
        nulls[i / 8] |= (byte) (0x80 >> (i % 8));
      }
    }
    room(nulls.length).put(nulls);
    for (int i = 0; i < cells.length; i++) {
      put(columns.get(i), cells[i]);
    }
    if (bytes.position() >= BATCH_BYTES) {
      send(bytes.position() - bytes.position() % LINE_BYTES);
    }
  }

  void finish() throws IOException {
    send(bytes.position());
  }

  private void put(AnswerColumn column, @Nullable Object cell) {
    long integer = cell instanceof Long number ? number : 0;
    double real = cell instanceof Double number ? number : Double.NaN;
    String text = cell instanceof String given ? given : "";
    switch (column.type()) {
      case BOOLEAN -> room(1).put((byte) (cell instanceof Boolean flag ? flag ? 'T' : 'F' : '?'));
      case SHORT -> room(Short.BYTES).putShort((short) integer);
      case INT -> room(Integer.BYTES).putInt((int) integer);
      case LONG -> room(Long.BYTES).putLong(integer);
      case FLOAT -> room(Float.BYTES).putFloat((float) real);
      case DOUBLE -> room(Double.BYTES).putDouble(real);
      case CHAR -> putText(text.getBytes(US_ASCII), 1);
      case UNICODE_CHAR -> putText(text.getBytes(UTF_16BE), Character.BYTES);
      case DOUBLE_ARRAY -> {
        double[] numbers = cell instanceof double[] given ? given : column.blanks();
        if (column.fixedLength() == 0) {
          room(Integer.BYTES).putInt(numbers.length);
        }
        for (double number : numbers) {
          room(Double.BYTES).putDouble(number);
        }
      }
    }
  }

  private void putText(byte[] text, int bytesInCharacter) {
    room(Integer.BYTES + text.length).putInt(text.length / bytesInCharacter).put(text);
  }

  private ByteBuffer room(int needed) {
    if (bytes.remaining() < needed) {
      bytes = ByteBuffer.allocate(2 * (bytes.position() + needed)).put(bytes.flip());
    }
    return bytes;
  }

  private void send(int count) throws IOException {
    byte[] first = new byte[count];
    bytes.flip().get(first).compact();
    out.write(Base64.getMimeEncoder(76, new byte[] {'\n'}).encodeToString(first));
    out.write('\n');
  }
}
