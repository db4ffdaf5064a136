package io.armillary.core.table;

import com.google.common.io.CharSource;
import com.google.common.primitives.Doubles;
import io.armillary.core.text.UntypedText;
import io.armillary.core.text.YamlStream;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The YAML in which astropy describes a table: the header of ECSV, which it also puts in FITS and
 * Parquet files. Its tags make no objects.
 */
final class AstropyHeader {
  private static final Pattern ECSV = Pattern.compile("\\s*# *%ECSV");
  private static final double JD_OF_J2000 = 2_451_545;
  private static final int MAX_CHARS = 2 << 20;

  private final Map<?, ?> root;

  AstropyHeader(String yaml) {
    try {
      root = members(yaml.isBlank() ? null : new YamlStream(new StringReader(yaml)).read());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "the YAML that describes its columns is damaged: " + e.getMessage(), e);
    }
  }

  static boolean isEcsv(String head) {
    return ECSV.matcher(head).lookingAt();
  }

  static InputTable openEcsv(CharSource text) throws IOException {
    try (TextLines lines = new TextLines(text)) {
      StringBuilder yaml = new StringBuilder();
      String line = lines.next();
      for (; line != null && (line.isBlank() || line.startsWith("#")); line = lines.next()) {
        if (!line.startsWith("##") && !isEcsv(line)) {
          yaml.append(line.replaceFirst("^# ?", "")).append('\n');
        }
        if (yaml.length() > MAX_CHARS) {
          throw new IllegalArgumentException(
              "its ECSV header is longer than " + MAX_CHARS + " characters");
        }
      }
      AstropyHeader header = new AstropyHeader(yaml.toString());
      List<InputColumn> columns = header.columns();
      Delimiter delimiter =
          text(header.root, "delimiter").equals(",") ? Delimiter.COMMA : Delimiter.SPACES;
      if (line == null
          || !delimiter.split(line).equals(columns.stream().map(InputColumn::name).toList())) {
        throw new IllegalArgumentException(
            "line "
                + lines.number()
                + ": the headings are not those of the columns that the ECSV header lists");
      }
      return new TextLayout(
              "ECSV",
              columns,
              lines.number(),
              lines.number(),
              RowShape.of(delimiter, columns.size(), RowShape.Trait.EXACT))
          .open(text);
    }
  }

  List<InputColumn> columns() {
    List<?> given = root.get("datatype") instanceof List<?> list ? list : List.of();
    InputTable.checkWidth(given.size());
    Map<String, String> frames = new HashMap<>();
    members(members(root.get("meta")).get("__serialized_columns__"))
        .forEach((name, object) -> frames.put(name.toString(), frame(members(object))));
    List<InputColumn> columns = new ArrayList<>();
    for (Object item : given) {
      Map<?, ?> column = members(item);
      String name = text(column, "name");
      Map<?, ?> meta = members(column.get("meta"));
      // The columns of a SkyCoord have its name before a dot.
      String frame = frames.getOrDefault(name.substring(0, Math.max(0, name.lastIndexOf('.'))), "");
      columns.add(
          new InputColumn(
              name,
              type(column),
              text(column, "unit"),
              text(meta, "ucd"),
              text(meta, "xtype"),
              text(column, "description"),
              frame));
    }
    return columns;
  }

  private static String frame(Map<?, ?> coordinates) {
    return (text(coordinates, "frame") + " " + equinox(members(coordinates.get("equinox"))))
        .strip();
  }

  /** Returns a time, which astropy saves as two parts of a Julian date, as a Julian year. */
  private static String equinox(Map<?, ?> time) {
    Double whole = Doubles.tryParse(text(time, "jd1"));
    double part = Objects.requireNonNullElse(Doubles.tryParse(text(time, "jd2")), 0.0);
    return whole == null
        ? ""
        : String.format(Locale.ROOT, "J%.1f", 2000 + (whole + part - JD_OF_J2000) / 365.25);
  }

  private static @Nullable CellType type(Map<?, ?> column) {
    String type = text(column, "datatype");
    if (text(column, "subtype").matches("(float|u?int)\\d+\\[.*")) {
      return CellType.DOUBLES;
    }
    if (type.equals("uint64")) {
      return null;
    }
    return type.matches("u?int\\d*")
        ? CellType.LONG
        : type.startsWith("float")
            ? CellType.DOUBLE
            : type.equals("bool") ? CellType.BOOLEAN : CellType.STRING;
  }

  private static String text(Map<?, ?> members, String key) {
    Object value = members.get(key);
    return value instanceof String || value instanceof UntypedText ? value.toString() : "";
  }

  /** Returns the members of a mapping, or of an ordered one, which is a list of small mappings. */
  private static Map<?, ?> members(@Nullable Object node) {
    Map<Object, @Nullable Object> members = new HashMap<>();
    for (Object item : node instanceof List<?> list ? list : Collections.singletonList(node)) {
      if (item instanceof Map<?, ?> mapping) {
        mapping.forEach(members::putIfAbsent);
      }
    }
    return members;
  }
}
