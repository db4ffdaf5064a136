package io.armillary.core.spill;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.core.expression.Moment;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Writes rows of values as bytes, and reads them back. */
public final class RowCodec {
  private static final int MAX_LENGTH = 1 << 20;

  private RowCodec() {}

  public static void write(DataOutput out, @Nullable Object[] row) throws IOException {
    for (Object value : row) {
      if (value == null) {
        out.write('0');
      } else if (value instanceof Long number) {
        write(out, 'i', number);
      } else if (value instanceof Double number) {
        write(out, 'f', Double.doubleToLongBits(number));
      } else if (value instanceof Moment moment) {
        write(out, 't', moment.tai());
      } else if (value instanceof Boolean flag) {
        out.write(flag ? 'y' : 'n');
      } else if (value instanceof String text) {
        write(out, 's', text.getBytes(UTF_8));
      } else if (value instanceof Hash hash) {
        write(out, 'h', hash.bytes());
      } else if (value instanceof double[] numbers) {
        write(out, 'a', packed(numbers));
      } else if (value instanceof Region region) {
        write(out, 'r', region.encoded());
      } else {
        write(out, 'p', ((Timespan) value).begin());
        out.writeLong(((Timespan) value).end());
      }
    }
  }

  public static @Nullable Object[] read(DataInput in, int width) throws IOException {
    @Nullable Object[] row = new Object[width];
    for (int i = 0; i < width; i++) {
      row[i] =
          switch (in.readByte()) {
            case '0' -> null;
            case 'i' -> in.readLong();
            case 'f' -> in.readDouble();
            case 't' -> new Moment(in.readLong());
            case 'y' -> true;
            case 'n' -> false;
            case 's' -> new String(bytes(in), UTF_8);
            case 'h' -> Hash.of(bytes(in));
            case 'a' -> doubles(bytes(in));
            case 'r' -> Region.decode(bytes(in));
            case 'p' -> new Timespan(in.readLong(), in.readLong());
            default -> throw new StreamCorruptedException("a value has no known type");
          };
    }
    return row;
  }

  private static void write(DataOutput out, char tag, long bits) throws IOException {
    out.write(tag);
    out.writeLong(bits);
  }

  private static void write(DataOutput out, char tag, byte[] bytes) throws IOException {
    out.write(tag);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  /** Returns doubles as bytes, in network order. */
  public static byte[] packed(double[] numbers) {
    ByteBuffer packed = ByteBuffer.allocate(Double.BYTES * numbers.length);
    packed.asDoubleBuffer().put(numbers);
    return packed.array();
  }

  public static double[] doubles(byte[] packed) {
    double[] numbers = new double[packed.length / Double.BYTES];
    ByteBuffer.wrap(packed).asDoubleBuffer().get(numbers);
    return numbers;
  }

  private static byte[] bytes(DataInput in) throws IOException {
    int length = in.readInt();
    if (length < 0 || length > MAX_LENGTH) {
      throw new StreamCorruptedException("a value has an impossible length");
    }
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return bytes;
  }
}
