package io.armillary.core.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.api.error.InvalidQueryException;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A column of a FITS binary table. It sees every cell before it says how they are stored. */
final class FitsColumn {
  private final AnswerColumn column;
  private final long least;
  private boolean hasNull;

  /** A bit for each of the type's 64 least integers that a cell holds. Another stands for null. */
  private long leastTaken;

  /** The bytes of the longest text, or the numbers of the longest array. */
  private int longest;

  private long heapBytes;

  FitsColumn(AnswerColumn column) {
    this.column = column;
    this.least =
        switch (column.type()) {
          case SHORT -> Short.MIN_VALUE;
          case INT -> Integer.MIN_VALUE;
          default -> Long.MIN_VALUE;
        };
  }

  void measure(@Nullable Object cell) {
    if (cell == null) {
      hasNull = true;
    } else if (cell instanceof Long number && number < least + Long.SIZE) {
      leastTaken |= 1L << (number - least);
    } else if (cell instanceof String text) {
      longest = Math.max(longest, text.getBytes(UTF_8).length);
    } else if (cell instanceof double[] numbers && isInHeap()) {
      longest = Math.max(longest, numbers.length);
      heapBytes += (long) Double.BYTES * numbers.length;
    }
  }

  /** Returns whether cells are arrays of any length, which follow the rows. */
  boolean isInHeap() {
    return column.type() == VoDatatype.DOUBLE_ARRAY && column.fixedLength() == 0;
  }

  long heapBytes() {
    return heapBytes;
  }

  /** Returns the bytes of a cell in its row. */
  int width() {
    return switch (column.type()) {
      case BOOLEAN -> 1;
      case SHORT -> Short.BYTES;
      case INT, FLOAT -> Integer.BYTES;
      case LONG, DOUBLE -> Long.BYTES;
      case CHAR, UNICODE_CHAR -> Math.max(1, longest);
      case DOUBLE_ARRAY -> Long.BYTES * (isInHeap() ? 2 : column.fixedLength());
    };
  }

  /** Adds the cards that describe this as the column of some number. */
  void describe(int number, List<String> cards) {
    BiConsumer<String, @Nullable String> add =
        (keyword, value) -> {
          // A name that is cut short would be another name.
          if (value != null
              && !value.isEmpty()
              && FitsOutput.fit(value, FitsOutput.MAX_TEXT).equals(value)) {
            cards.add(FitsOutput.text(keyword + number, value));
          }
        };
    add.accept("TTYPE", column.name());
    add.accept(
        "TFORM",
        switch (column.type()) {
          case BOOLEAN -> "L";
          case SHORT -> "I";
          case INT -> "J";
          case LONG -> "K";
          case FLOAT -> "E";
          case DOUBLE -> "D";
          case CHAR, UNICODE_CHAR -> width() + "A";
          case DOUBLE_ARRAY -> isInHeap() ? "QD(" + longest + ")" : column.fixedLength() + "D";
        });
    if (hasNull
        && EnumSet.of(VoDatatype.SHORT, VoDatatype.INT, VoDatatype.LONG).contains(column.type())) {
      if (leastTaken == -1) {
        throw new InvalidQueryException(
            "Cannot write "
                + column.name()
                + " as FITS: it has nulls, and its least integers are all in use. Use another format.");
      }
      cards.add(FitsOutput.card("TNULL" + number, nullInteger()));
    }
    add.accept("TUNIT", column.unit());
    add.accept("TCOMM", FitsOutput.fit(column.description(), FitsOutput.MAX_TEXT));
    add.accept("TUCD", column.ucd());
    add.accept("TUTYP", column.utype());
  }

  /** Writes a cell into its row, given where the next array starts in the heap. */
  void write(@Nullable Object cell, long heapOffset, DataOutputStream out) throws IOException {
    long integer = cell instanceof Long number ? number : nullInteger();
    double real = cell instanceof Double number ? number : Double.NaN;
    switch (column.type()) {
      case BOOLEAN -> out.write(cell instanceof Boolean flag ? flag ? 'T' : 'F' : 0);
      case SHORT -> out.writeShort((int) integer);
      case INT -> out.writeInt((int) integer);
      case LONG -> out.writeLong(integer);
      case FLOAT -> out.writeFloat((float) real);
      case DOUBLE -> out.writeDouble(real);
      // FITS knows only ASCII. UTF-8 loses nothing, and astropy decodes it.
      case CHAR, UNICODE_CHAR ->
          out.write(Arrays.copyOf(Objects.toString(cell, "").getBytes(UTF_8), width()));
      case DOUBLE_ARRAY -> {
        double[] numbers = cell instanceof double[] given ? given : column.blanks();
        if (isInHeap()) {
          out.writeLong(numbers.length);
          out.writeLong(numbers.length == 0 ? 0 : heapOffset);
        } else {
          writeAll(numbers, out);
        }
      }
    }
  }

  static void writeAll(double[] numbers, DataOutputStream out) throws IOException {
    for (double number : numbers) {
      out.writeDouble(number);
    }
  }

  private long nullInteger() {
    return least + Long.numberOfTrailingZeros(~leastTaken);
  }
}
