package io.armillary.core.tap;

import io.armillary.api.dimension.Dimension;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.tap.PublishedTable.Part;
import io.armillary.core.text.ParsedValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Makes a standard table of observations, as a view of the registry's tables. */
final class ObservationView {
  private static final Set<String> INDEXED = Set.of("s_ra", "s_dec", "s_region", "t_min", "t_max");

  private final MappedValues values;
  private final ElementColumns rows;
  private final Map<String, ParsedValue> given;
  private final ParsedValue wavelengths;

  /** Takes what the mapping gives for some columns, by their names. */
  ObservationView(MappedValues values, Map<String, ParsedValue> given, ParsedValue wavelengths) {
    this.values = values;
    this.rows = values.rows();
    this.given = given;
    this.wavelengths = wavelengths;
  }

  /** Returns the model's columns, and then the rows' keys, by which they join other tables. */
  PublishedTable table(ObservationModel model) {
    Map<String, PublishedColumn> columns = new LinkedHashMap<>();
    List<String> items = new ArrayList<>();
    for (AnswerColumn column : model.columns()) {
      ParsedValue value = given.get(column.name());
      String item = value == null ? usual(column.name()) : values.value(value, column);
      boolean known = !item.equals("NULL");
      columns.put(
          column.name(),
          new PublishedColumn(
              column, known && value == null && INDEXED.contains(column.name()), known, true));
      items.add(item);
    }
    for (Dimension dimension : rows.element().minimalGroup().keyOrder()) {
      PublishedColumn key = rows.key(dimension);
      PublishedColumn extra =
          new PublishedColumn(key.info().withName(dimension.name()), key.indexed(), true, false);
      if (columns.putIfAbsent(dimension.name(), extra) == null) {
        items.add(values.key(dimension).adql());
      }
    }
    return new PublishedTable(
        ObservationModel.SCHEMA,
        model.table(),
        model.description() + " It has a row for each " + rows.table().name() + ".",
        model.id(),
        List.copyOf(columns.values()),
        List.of(),
        new PublishedTable.View("SELECT " + String.join(", ", items) + " FROM " + values.from()));
  }

  /** Returns what a column holds unless the mapping gives it. */
  private String usual(String column) {
    return switch (column) {
      case "s_ra" -> region(Part.RA);
      case "s_dec" -> region(Part.DEC);
      case "s_region" -> region(Part.WHOLE);
      case "s_fov" -> "DIAMETER(" + region(Part.WHOLE) + ")";
      case "t_min" -> time(Part.BEGIN);
      case "t_max" -> time(Part.END);
      case "em_min" -> wavelength(0);
      case "em_max" -> wavelength(1);
      case "instrument_name" ->
          rows.element().governor().map(governor -> values.key(governor).asText()).orElse("NULL");
      // The standards allow no null in the rest.
      case "obs_id" -> keys(values.timed().orElse(rows), "%s");
      case "obs_publisher_did" ->
          "'ivo://x-unregistered/' || "
              + AdqlNames.literal(rows.table().name() + "?")
              + " || "
              + keys(rows, "URL_ENCODE(%s)");
      case "t_planning" -> time(Part.BEGIN);
      case "category" -> "'Other'";
      case "priority" -> "0";
      case "execution_status" -> "'Performed'";
      case "tracking_type" -> "'Sidereal'";
      default -> "NULL";
    };
  }

  private String region(Part part) {
    return values.column(rows, rows.region(part)).adql();
  }

  private String time(Part part) {
    return values
        .timed()
        .map(timed -> values.column(timed, timed.time(part)).adql())
        .orElse("NULL");
  }

  private String keys(ElementColumns element, String form) {
    return element.element().required().stream()
        .map(key -> form.replace("%s", values.key(key).asText()))
        .collect(Collectors.joining(" || '/' || "));
  }

  private String wavelength(int end) {
    if (wavelengths.isAbsent()) {
      return "NULL";
    }
    return values.choice(
        wavelengths,
        range -> {
          List<ParsedValue> ends = range.items();
          if (ends.size() != 2
              || !(ends.get(0).number() > 0 && ends.get(0).number() <= ends.get(1).number())) {
            throw new IllegalArgumentException(
                range.path()
                    + " must be the shortest and the longest wavelength, as in [400, 550]");
          }
          return MappedValues.number(ends.get(end), -9);
        });
  }
}
