package io.armillary.core.table;

import com.google.common.io.CharSource;
import com.google.common.primitives.Doubles;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * The YAML in which astropy describes a table: the header of ECSV, which it also puts in FITS and
 * Parquet files. It is only parsed into nodes, so its tags make no objects.
 */
final class AstropyHeader {
  private static final Pattern ECSV = Pattern.compile("\\s*# *%ECSV");
  private static final double JD_OF_J2000 = 2_451_545;
  private static final int MAX_CHARS = 2 << 20;

  private final @Nullable Node root;

  AstropyHeader(String yaml) {
    LoaderOptions options = new LoaderOptions();
    options.setMaxAliasesForCollections(InputTable.MAX_COLUMNS);
    options.setTagInspector(tag -> true);
    try {
      root = new Yaml(options).compose(new StringReader(yaml));
    } catch (YAMLException e) {
      throw new IllegalArgumentException("the YAML that describes its columns is damaged", e);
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
    List<Node> given =
        member(root, "datatype") instanceof SequenceNode list ? list.getValue() : List.of();
    InputTable.checkWidth(given.size());
    Node objects = member(member(root, "meta"), "__serialized_columns__");
    List<InputColumn> columns = new ArrayList<>();
    for (Node column : given) {
      String name = text(column, "name");
      Node meta = member(column, "meta");
      // The columns of a SkyCoord have its name before a dot.
      Node coordinates = member(objects, name.substring(0, Math.max(0, name.lastIndexOf('.'))));
      String frame =
          (text(coordinates, "frame") + " " + equinox(member(coordinates, "equinox"))).strip();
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

  /** Returns a time, which astropy saves as two parts of a Julian date, as a Julian year. */
  private static String equinox(@Nullable Node time) {
    Double whole = Doubles.tryParse(text(time, "jd1"));
    double part = Objects.requireNonNullElse(Doubles.tryParse(text(time, "jd2")), 0.0);
    return whole == null
        ? ""
        : String.format(Locale.ROOT, "J%.1f", 2000 + (whole + part - JD_OF_J2000) / 365.25);
  }

  private static @Nullable CellType type(Node column) {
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

  private static String text(@Nullable Node node, String key) {
    return member(node, key) instanceof ScalarNode scalar ? scalar.getValue() : "";
  }

  /** Returns a member of a mapping, or of an ordered one, which is a list of small mappings. */
  private static @Nullable Node member(@Nullable Node node, String key) {
    List<@Nullable Node> mappings =
        node instanceof SequenceNode list
            ? new ArrayList<>(list.getValue())
            : Collections.singletonList(node);
    for (Node item : mappings) {
      for (NodeTuple pair :
          item instanceof MappingNode mapping ? mapping.getValue() : List.<NodeTuple>of()) {
        if (pair.getKeyNode() instanceof ScalarNode name && name.getValue().equals(key)) {
          return pair.getValueNode();
        }
      }
    }
    return null;
  }
}
