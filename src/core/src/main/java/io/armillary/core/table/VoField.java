package io.armillary.core.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.primitives.Ints;
import io.armillary.api.dimension.Words;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.UntypedText;
import java.io.DataInput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A FIELD of a VOTable, which decodes its cells.
 *
 * @param count how many items a cell has, or that it has for each one that it counts if it varies
 * @param blank the integer that stands for null, or the empty string
 */
record VoField(InputColumn column, String datatype, int count, boolean varies, String blank) {
  private static final int MAX_ITEMS = 1 << 20;

  /**
   * Reads the FIELD whose tag is the current one.
   *
   * @param frames the words for each COOSYS, by its ID
   */
  static VoField read(XmlInput xml, Map<String, String> frames) {
    String name = xml.attribute("name").isEmpty() ? xml.attribute("ID") : xml.attribute("name");
    String datatype = xml.attribute("datatype");
    String size = xml.attribute("arraysize").strip();
    String ref = xml.attribute("ref");
    InputColumn column =
        new InputColumn(
            name,
            type(name, datatype, size),
            xml.attribute("unit"),
            xml.attribute("ucd"),
            xml.attribute("xtype"),
            "",
            ref.isEmpty() && frames.size() == 1
                ? frames.values().iterator().next()
                : frames.getOrDefault(ref, ""));
    String blank = "";
    for (String tag = xml.nextTagWithin("FIELD"); tag != null; tag = xml.nextTagWithin("FIELD")) {
      if (tag.equals("DESCRIPTION")) {
        column =
            column.describedBy(
                InputColumn.of(
                    name, null, "", CharMatcher.whitespace().trimAndCollapseFrom(xml.text(), ' ')));
      } else if (tag.equals("VALUES")) {
        blank = xml.attribute("null").strip();
      }
    }
    long count = datatype.endsWith("Complex") ? 2 : 1;
    for (String axis : Splitter.on('x').omitEmptyStrings().split(size)) {
      Integer length = axis.endsWith("*") ? (Integer) 1 : Ints.tryParse(axis.strip());
      count *= length == null ? -1 : length;
      if (count < 0 || count > MAX_ITEMS) {
        throw new IllegalArgumentException(
            "the arraysize of " + Words.show(name) + " is not a size from 0 to " + MAX_ITEMS);
      }
    }
    return new VoField(column, datatype, (int) count, size.endsWith("*"), blank);
  }

  /** Returns the value of a TD. */
  @Nullable Object parse(String cell) {
    String text = cell.strip();
    if (text.isEmpty()
        || (column.type() != CellType.STRING && (text.equals(blank) || text.equals("?")))) {
      return null;
    }
    if (column.type() == CellType.DOUBLES) {
      return new ParsedValue(column.name(), text).naming(() -> CellType.numbers(text));
    }
    if (column.type() == CellType.LONG && text.matches("0x\\p{XDigit}{1,16}")) {
      return Long.parseUnsignedLong(text.substring(2), 16);
    }
    return column.type() == CellType.STRING ? text : UntypedText.ofArgument(text);
  }

  /** Reads a cell of BINARY or BINARY2. */
  @Nullable Object decode(DataInput in) throws IOException {
    long items = varies ? (long) in.readInt() * count : count;
    if (items < 0 || items > MAX_ITEMS) {
      throw new IllegalArgumentException(
          "a cell of "
              + Words.show(column.name())
              + " is damaged, or has more than "
              + MAX_ITEMS
              + " items");
    }
    if (datatype.equals("char") || datatype.equals("unicodeChar")) {
      boolean wide = !datatype.equals("char");
      String text =
          new String(bytes(in, wide ? 2 * items : items), wide ? StandardCharsets.UTF_16BE : UTF_8);
      return parse(text.indexOf('\0') < 0 ? text : text.substring(0, text.indexOf('\0')));
    }
    if (datatype.equals("bit")) {
      byte[] bits = bytes(in, (items + 7) / 8);
      // astropy sets the wrong bit for a lone flag.
      return column.type() == CellType.BOOLEAN
          ? (Object) (bits[0] != 0)
          : IntStream.range(0, (int) items)
              .mapToObj(i -> Integer.toString((bits[i / 8] >> (7 - i % 8)) & 1))
              .collect(Collectors.joining());
    }
    if (datatype.equals("boolean")) {
      return parse(new String(bytes(in, items), UTF_8).replace('\0', ' '));
    }
    if (column.type() != CellType.DOUBLES) {
      Number number = number(in);
      return number instanceof Long && number.toString().equals(blank) ? null : number;
    }
    double[] numbers = new double[(int) items];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = number(in).doubleValue();
    }
    return numbers.length == 0 ? null : numbers;
  }

  private Number number(DataInput in) throws IOException {
    return switch (datatype) {
      case "unsignedByte" -> Long.valueOf(in.readUnsignedByte());
      case "short" -> Long.valueOf(in.readShort());
      case "int" -> Long.valueOf(in.readInt());
      case "long" -> Long.valueOf(in.readLong());
      case "float", "floatComplex" -> Float.valueOf(in.readFloat());
      default -> Double.valueOf(in.readDouble());
    };
  }

  private static byte[] bytes(DataInput in, long count) throws IOException {
    byte[] bytes = new byte[(int) count];
    in.readFully(bytes);
    return bytes;
  }

  private static CellType type(String name, String datatype, String size) {
    boolean scalar = size.isEmpty() || size.equals("1");
    return switch (datatype) {
      case "char", "unicodeChar" -> CellType.STRING;
      case "boolean", "bit" -> scalar ? CellType.BOOLEAN : CellType.STRING;
      case "unsignedByte", "short", "int", "long" -> scalar ? CellType.LONG : CellType.DOUBLES;
      case "float", "double" -> scalar ? CellType.DOUBLE : CellType.DOUBLES;
      case "floatComplex", "doubleComplex" -> CellType.DOUBLES;
      default ->
          throw new IllegalArgumentException(
              "the datatype of "
                  + Words.show(name)
                  + " is "
                  + Words.show(datatype)
                  + ", which VOTable does not have");
    };
  }
}
