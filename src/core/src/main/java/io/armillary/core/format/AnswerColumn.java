package io.armillary.core.format;

import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A column of a flat table. A cell is null, a Boolean, any Number that fits the type, a {@code
 * double[]}, or for text anything whose {@code toString} is the text.
 *
 * @param unit a VOUnit, such as {@code deg}
 * @param xtype a type of DALI's. A {@code point}, {@code circle} or {@code interval} fixes the
 *     length of an array.
 * @param timeScale the scale of a time at the observatory, such as {@code TAI}
 */
public record AnswerColumn(
    String name,
    VoDatatype type,
    String description,
    @Nullable String unit,
    @Nullable String ucd,
    @Nullable String utype,
    @Nullable String xtype,
    @Nullable String timeScale) {
  /** A universe states units only in the docs of its fields. */
  private static final Pattern UNIT = Pattern.compile("\\b(?:in |\\()(degrees|radians|seconds)\\b");

  /** A column that is carried from a user's list has its unit at the end of its doc. */
  private static final Pattern GIVEN_UNIT = Pattern.compile("\\(unit: (.+)\\)$");

  private static final Map<String, String> UNITS =
      Map.of("degrees", "deg", "radians", "rad", "seconds", "s");
  private static final Map<String, Integer> LENGTHS =
      Map.of("point", 2, "interval", 2, "circle", 3);

  public static AnswerColumn of(String name, VoDatatype type, String description) {
    return new AnswerColumn(name, type, description, null, null, null, null, null);
  }

  /**
   * Returns a field as one column, with the unit that its doc states. What is no number or bool is
   * text.
   */
  public static AnswerColumn of(FieldSpec field) {
    Matcher stated = UNIT.matcher(field.doc());
    String unit =
        field.type() == FieldType.FLOAT && stated.find() ? UNITS.get(stated.group(1)) : null;
    String ucd = unit == null ? null : unit.equals("s") ? "time.duration" : "pos";
    VoDatatype type =
        switch (field.type()) {
          case BOOL -> VoDatatype.BOOLEAN;
          case INT -> VoDatatype.LONG;
          case FLOAT -> VoDatatype.DOUBLE;
          case STRING -> VoDatatype.UNICODE_CHAR;
          case HASH, REGION, TIMESPAN -> VoDatatype.CHAR;
        };
    Matcher given = GIVEN_UNIT.matcher(field.doc());
    if (given.find()) {
      return of(field.name(), type, field.doc().substring(0, given.start()).strip())
          .withUnit(given.group(1));
    }
    return of(field.name(), type, field.doc())
        .withUnit(unit)
        .withUcd(field.type() == FieldType.FLOAT || field.nullable() ? ucd : "meta.id");
  }

  public AnswerColumn withName(String other) {
    return new AnswerColumn(other, type, description, unit, ucd, utype, xtype, timeScale);
  }

  public AnswerColumn withUnit(@Nullable String other) {
    return new AnswerColumn(name, type, description, other, ucd, utype, xtype, timeScale);
  }

  public AnswerColumn withUcd(@Nullable String other) {
    return new AnswerColumn(name, type, description, unit, other, utype, xtype, timeScale);
  }

  public AnswerColumn withUtype(@Nullable String other) {
    return new AnswerColumn(name, type, description, unit, ucd, other, xtype, timeScale);
  }

  public AnswerColumn withXtype(@Nullable String other) {
    return new AnswerColumn(name, type, description, unit, ucd, utype, other, timeScale);
  }

  public AnswerColumn withTimeScale(@Nullable String other) {
    return new AnswerColumn(name, type, description, unit, ucd, utype, xtype, other);
  }

  /** Returns the {@code arraysize} of a VOTable's field, which a scalar lacks. */
  public @Nullable String arraysize() {
    if (fixedLength() > 0) {
      return String.valueOf(fixedLength());
    }
    return type.isText() || type == VoDatatype.DOUBLE_ARRAY ? "*" : null;
  }

  /** Returns how many numbers each cell has, if it is an array of fixed length, and else 0. */
  int fixedLength() {
    return type == VoDatatype.DOUBLE_ARRAY && xtype != null ? LENGTHS.getOrDefault(xtype, 0) : 0;
  }

  /** Returns a fixed array's stand-in for null, in a format that gives it room all the same. */
  double[] blanks() {
    double[] blanks = new double[fixedLength()];
    Arrays.fill(blanks, Double.NaN);
    return blanks;
  }

  /** Returns columns whose names a format can hold, and that differ in more than case. */
  public static List<AnswerColumn> distinct(
      List<AnswerColumn> columns, UnaryOperator<String> spelling) {
    Set<String> wanted = new HashSet<>();
    columns.forEach(column -> wanted.add(spelling.apply(column.name).toLowerCase(Locale.ROOT)));
    Map<String, Integer> lastNumbers = new HashMap<>();
    List<AnswerColumn> renamed = new ArrayList<>();
    for (AnswerColumn column : columns) {
      String stem = spelling.apply(column.name);
      String name = stem;
      String key = stem.toLowerCase(Locale.ROOT);
      if (lastNumbers.putIfAbsent(key, 1) != null) {
        do {
          name = stem + "_" + lastNumbers.merge(key, 1, Integer::sum);
        } while (!wanted.add(name.toLowerCase(Locale.ROOT)));
      }
      renamed.add(column.withName(name));
    }
    return renamed;
  }
}
