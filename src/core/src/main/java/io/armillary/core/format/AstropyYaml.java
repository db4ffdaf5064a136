package io.armillary.core.format;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Strings;
import io.armillary.core.notice.Notices;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The description of a table that astropy reads from ECSV, FITS and Parquet. It is ASCII. */
final class AstropyYaml {
  private static final Pattern ESCAPED = Pattern.compile("[^ -~]|[\"\\\\]");

  private AstropyYaml() {}

  static List<String> lines(
      List<AnswerColumn> columns, Map<String, String> infos, Notices notices) {
    List<String> lines = new ArrayList<>(List.of("datatype:"));
    columns.forEach(column -> lines.add("- " + describe(column)));
    StringJoiner meta = mapping();
    infos.forEach((name, value) -> put(meta, quote(name), value));
    if (!notices.list().isEmpty()) {
      meta.add(
          notices.list().stream()
              .map(AstropyYaml::quote)
              .collect(joining(", ", "notices: [", "]")));
    }
    lines.add("meta: " + meta);
    return lines;
  }

  private static String describe(AnswerColumn column) {
    StringJoiner field = mapping();
    put(field, "name", column.name());
    put(field, "unit", column.unit());
    field.add(
        "datatype: "
            + switch (column.type()) {
              case BOOLEAN -> "bool";
              case SHORT -> "int16";
              case INT -> "int32";
              case LONG -> "int64";
              case FLOAT -> "float32";
              case DOUBLE -> "float64";
              case CHAR, UNICODE_CHAR -> "string";
              case DOUBLE_ARRAY -> "string, subtype: 'float64[null]'";
            });
    put(field, "description", Strings.emptyToNull(column.description()));
    StringJoiner meta = mapping().setEmptyValue("");
    put(meta, "ucd", column.ucd());
    put(meta, "utype", column.utype());
    put(meta, "xtype", column.xtype());
    return (meta.length() == 0 ? field : field.add("meta: " + meta)).toString();
  }

  private static StringJoiner mapping() {
    return new StringJoiner(", ", "{", "}");
  }

  private static void put(StringJoiner mapping, String key, @Nullable String value) {
    if (value != null) {
      mapping.add(key + ": " + quote(value));
    }
  }

  private static String quote(String text) {
    return '"'
        + ESCAPED
            .matcher(text)
            .replaceAll(found -> Matcher.quoteReplacement(escape(found.group().codePointAt(0))))
        + '"';
  }

  private static String escape(int character) {
    return String.format(Character.isBmpCodePoint(character) ? "\\u%04x" : "\\U%08x", character);
  }
}
