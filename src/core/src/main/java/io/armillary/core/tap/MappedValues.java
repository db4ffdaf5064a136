package io.armillary.core.tap;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.TopologicalSpace;
import io.armillary.api.dimension.Words;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.format.VoDatatype;
import io.armillary.core.text.ParsedValue;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Turns the values of a mapping into ADQL, and keeps the joins that they need. */
final class MappedValues {
  static final String ROWS_ALIAS = "r";

  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]*)}");

  /** A column, as the view writes it. */
  record ColumnName(String adql, VoDatatype type) {
    String asText() {
      return type == VoDatatype.CHAR || type == VoDatatype.UNICODE_CHAR
          ? adql
          : "CAST(" + adql + " AS VARCHAR)";
    }
  }

  private final ElementColumns rows;

  /** The elements of which each row has exactly one record. */
  private final Map<String, ElementColumns> reachable = new LinkedHashMap<>();

  private final Map<String, String> aliases = new HashMap<>();
  private final StringBuilder from = new StringBuilder();

  /** Takes the name of the element that has a record for each row. */
  MappedValues(Map<String, ElementColumns> elements, ParsedValue name) {
    List<String> spatial =
        elements.values().stream()
            .map(ElementColumns::element)
            .filter(element -> element.spatial().isPresent())
            .map(DimensionElement::name)
            .toList();
    if (!spatial.contains(name.string())) {
      throw name.mustBe("one of the elements with regions, " + spatial);
    }
    rows = requireNonNull(elements.get(name.string()));
    reachable.put(name.string(), rows);
    reachable.putAll(Maps.filterKeys(elements, rows.element().minimalGroup().names()::contains));
    aliases.put(name.string(), ROWS_ALIAS);
    from.append(rows.table().written()).append(" AS " + ROWS_ALIAS);
  }

  ElementColumns rows() {
    return rows;
  }

  /** Returns the finest element that gives each row a timespan. */
  Optional<ElementColumns> timed() {
    return rows.element().universe().families().stream()
        .filter(family -> family.space() == TopologicalSpace.TEMPORAL)
        .flatMap(family -> family.members().stream())
        .flatMap(name -> Stream.ofNullable(reachable.get(name)))
        .findFirst();
  }

  /** Returns the tables of all that has been referred to. */
  String from() {
    return from.toString();
  }

  ColumnName column(ElementColumns element, PublishedColumn column) {
    String alias = aliases.get(element.table().name());
    if (alias == null) {
      alias = "p" + aliases.size();
      aliases.put(element.table().name(), alias);
      from.append(
          " JOIN "
              + element.table().written()
              + " AS "
              + alias
              + " ON "
              + rows.joinTo(ROWS_ALIAS, element, alias));
    }
    return new ColumnName(ElementColumns.written(alias, column), column.info().type());
  }

  ColumnName key(Dimension dimension) {
    return column(rows, rows.key(dimension));
  }

  /** Translates a constant, a template, or a choice among those by the value of a column. */
  String value(ParsedValue node, AnswerColumn column) {
    if (node.isAbsent()) {
      return "NULL";
    }
    if (node.value() instanceof Map) {
      return choice(node, each -> value(each, column));
    }
    if (column.type() == VoDatatype.UNICODE_CHAR) {
      return template(node, String.valueOf(column.ucd()).startsWith("meta.ref."));
    }
    boolean whole = column.type() != VoDatatype.DOUBLE;
    Matcher only = PLACEHOLDER.matcher(node.string());
    if (!only.matches()) {
      return whole
          ? Long.toString(column.type() == VoDatatype.INT ? node.smallInteger(0) : node.integer())
          : number(node, 0);
    }
    ColumnName source = reference(node, only.group(1));
    if (source.type() != VoDatatype.LONG && (whole || source.type() != VoDatatype.DOUBLE)) {
      throw node.mustBe(whole ? "a whole number" : "a number");
    }
    return source.adql();
  }

  /** Translates {@code {column: {value: choice, ...}}}. A value that is not listed gives null. */
  String choice(ParsedValue node, Function<ParsedValue, String> translation) {
    Map<String, ParsedValue> by = node.members();
    if (by.size() != 1 || by.values().iterator().next().members().isEmpty()) {
      throw new IllegalArgumentException(
          node.path()
              + " must name one column, and under it what each of its values gives. A template that starts with { needs quotes");
    }
    String name = by.keySet().iterator().next();
    String subject = reference(node, name).asText();
    StringBuilder cases = new StringBuilder("CASE");
    node.get(name)
        .members()
        .forEach(
            (value, result) ->
                cases.append(
                    " WHEN "
                        + subject
                        + " = "
                        + AdqlNames.literal(value)
                        + " THEN "
                        + translation.apply(result)));
    return cases + " END";
  }

  /** Returns a number, times a power of ten. */
  static String number(ParsedValue node, int exponent) {
    if (!Double.isFinite(node.number())) {
      throw node.mustBe("a finite number");
    }
    return Double.toString(
        BigDecimal.valueOf(node.number()).scaleByPowerOfTen(exponent).doubleValue());
  }

  private String template(ParsedValue node, boolean address) {
    String text = node.string();
    List<String> pieces = new ArrayList<>();
    Matcher placeholder = PLACEHOLDER.matcher(text);
    int end = 0;
    while (placeholder.find()) {
      pieces.add(AdqlNames.literal(text.substring(end, placeholder.start())));
      String value = reference(node, placeholder.group(1)).asText();
      // A field that is the whole address is one already.
      pieces.add(
          address && !placeholder.group().equals(text) ? "URL_ENCODE(" + value + ")" : value);
      end = placeholder.end();
    }
    pieces.add(AdqlNames.literal(text.substring(end)));
    pieces.removeIf(piece -> !text.isEmpty() && piece.equals("''"));
    return String.join(" || ", pieces);
  }

  /** Finds the key of a dimension, or {@code element.column}. */
  private ColumnName reference(ParsedValue node, String name) {
    Map<String, Supplier<ColumnName>> known = new LinkedHashMap<>();
    rows.element()
        .minimalGroup()
        .dimensions()
        .forEach(dimension -> known.put(dimension.name(), () -> key(dimension)));
    reachable.forEach(
        (table, element) ->
            element
                .table()
                .columns()
                .forEach(
                    each ->
                        known.put(table + "." + each.info().name(), () -> column(element, each))));
    Supplier<ColumnName> found = known.get(name);
    if (found == null) {
      throw new IllegalArgumentException(
          node.path()
              + " names "
              + Words.show(name)
              + ", which a row of "
              + rows.table().name()
              + " does not have."
              + Words.suggest(name, known.keySet()));
    }
    return found.get();
  }
}
