package io.armillary.core.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.core.format.AnswerWriter;
import io.armillary.core.record.RecordJson;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes records as a Butler export of format 1.0.2. Give them grouped by element, parents first.
 */
public final class ExportWriter implements AnswerWriter<DimensionRecord> {
  /** Starts the comment that follows a record with a value that a Butler would not import. */
  public static final String WARNING = "# Warning: ";

  /** Names that a YAML 1.1 reader takes for something else. */
  private static final Set<String> RESERVED =
      Set.of("y", "n", "yes", "no", "on", "off", "true", "false", "null");

  /** The Butler has no spelling for an empty timespan, but reads reversed bounds as one. */
  private static final long[] EMPTY_BOUNDS = {2_000_000_000L, 1_000_000_000L};

  private final Writer out;
  private final StringBuilder text = new StringBuilder();
  private @Nullable DimensionElement element;
  private List<String> keys = List.of();

  /** Starts an export of records of a universe. */
  public ExportWriter(OutputStream stream, DimensionUniverse universe) throws IOException {
    out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 1 << 15);
    text.append("description: Butler Data Repository Export\nversion: 1.0.2\nuniverse_version: ")
        .append(universe.version())
        .append("\nuniverse_namespace: ");
    out.append(text.append(name(universe.namespace())).append('\n'));
  }

  @Override
  public void write(DimensionRecord record) throws IOException {
    text.setLength(0);
    List<FieldSpec> fields = record.element().recordType().fields();
    if (!record.element().equals(element)) {
      text.append(element == null ? "data:\n" : "")
          .append("- type: dimension\n  element: ")
          .append(name(record.element().name()))
          .append("\n  records:\n");
      element = record.element();
      keys = fields.stream().map(field -> name(field.name()) + ": ").toList();
    }
    for (int i = 0; i < fields.size(); i++) {
      Object value = record.get(i);
      if (value instanceof Timespan span) {
        bound(ExportFile.BEGIN, span.isEmpty() ? EMPTY_BOUNDS[0] : span.begin());
        bound(ExportFile.END, span.isEmpty() ? EMPTY_BOUNDS[1] : span.end());
      } else if (fields.get(i).type() != FieldType.TIMESPAN) {
        text.append(i == 0 ? "  - " : "    ")
            .append(keys.get(i))
            .append(scalar(value))
            .append('\n');
      }
    }
    for (String warning : ButlerWarnings.of(record)) {
      // A key may hold a line break, which would end the comment.
      String escaped = quoted(warning);
      text.append(WARNING).append(escaped, 1, escaped.length() - 1).append('\n');
    }
    out.append(text);
  }

  @Override
  public void keepAlive() throws IOException {
    out.write('\n');
    out.flush();
  }

  @Override
  public void finish() throws IOException {
    out.write(element == null ? "data: []\n" : "");
    out.flush();
  }

  @Override
  public void abort(String code, String detail) throws IOException {
    out.write("\"ERROR " + code + ": " + detail.replace('"', '\''));
    out.flush();
  }

  private void bound(String key, long tai) {
    String time = RecordJson.bound(tai);
    text.append("    ")
        .append(key)
        .append(time == null ? ": null" : ": !butler_time/tai/iso '" + time.replace('T', ' ') + "'")
        .append('\n');
  }

  private static String scalar(@Nullable Object value) {
    if (value instanceof String string) {
      return quoted(string);
    }
    if (value instanceof Double number) {
      return number(number);
    }
    if (value instanceof Hash hash) {
      return "!!binary \"" + Base64.getEncoder().encodeToString(hash.bytes()) + '"';
    }
    if (value instanceof Region region) {
      String shape =
          switch (region.encoded()[0]) {
            case 'p' -> "ConvexPolygon";
            case 'c' -> "Circle";
            case 'b' -> "Box";
            case 'e' -> "Ellipse";
            case 'u' -> "UnionRegion";
            default -> "IntersectionRegion";
          };
      return "!<lsst.sphgeom."
          + shape
          + ">\n      encoded: \""
          + HexFormat.of().formatHex(region.encoded())
          + '"';
    }
    return String.valueOf(value);
  }

  /** In YAML 1.1 an exponent without a sign makes a string. */
  private static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? ".nan" : value > 0 ? ".inf" : "-.inf";
    }
    return Double.toString(value).replace("E-", "e-").replace("E", "e+");
  }

  private static String name(String name) {
    return name.matches("[A-Za-z_]\\w*") && !RESERVED.contains(name.toLowerCase(Locale.ROOT))
        ? name
        : quoted(name);
  }

  private static String quoted(String string) {
    StringBuilder quoted = new StringBuilder(string.length() + 2).append('"');
    string
        .codePoints()
        .forEach(
            c -> {
              if (c == '"' || c == '\\') {
                quoted.append('\\').append((char) c);
              } else if (c > 0xFFFF) {
                quoted.append("\\U").append(HexFormat.of().toHexDigits(c));
              } else if (Character.isISOControl(c)
                  || c == 0x2028
                  || c == 0x2029
                  || c == 0xFEFF
                  || c >= 0xFFFE) {
                quoted.append("\\u").append(HexFormat.of().toHexDigits((char) c));
              } else {
                quoted.append((char) c);
              }
            });
    return quoted.append('"').toString();
  }
}
