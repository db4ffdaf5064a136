package io.armillary.web.butler;

import static java.util.Objects.requireNonNull;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.api.dimension.Words;
import io.armillary.api.query.Query;
import io.armillary.api.query.Row;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.core.query.Answer;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.universe.Descriptions;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the client asks of each row: a record, a data ID, or a general row of keys and fields.
 *
 * @param type the client's name for that
 * @param query asks for the rows, with no condition and no order
 * @param columns the cells of a general row, in the order that the client expects
 */
record ButlerResult(String type, Query query, List<Column> columns) {
  static final String RECORD = "dimension_record";
  static final String DATA_ID = "data_coordinate";
  static final String GENERAL = "general";

  /** Reads the result spec of a request. One for {@code any} or {@code explain} has none. */
  static ButlerResult of(ParsedValue body, DimensionUniverse universe) {
    ParsedValue spec = body.get("result_spec");
    if (spec.isAbsent()) {
      return dataIds(universe.group(body.get("query").get("tree").get("dimensions").strings()));
    }
    String type = spec.get("result_type").string();
    boolean withRecords = spec.get("include_dimension_records").flag();
    List<String> dimensions = spec.get("dimensions").strings();
    List<Column> columns =
        type.equals(GENERAL) ? columns(spec, universe.group(dimensions)) : List.of();
    Query ids = Query.forDataIds(dimensions);
    Query query =
        switch (type) {
          case RECORD -> Query.forRecords(spec.get("element").string());
          case DATA_ID -> withRecords ? ids.withRecords() : ids;
          case GENERAL ->
              withRecords
                  ? ids.withRecords()
                  : ids.fields(columns.stream().map(Column::toString).toArray(String[]::new));
          default ->
              throw ButlerErrors.unimplemented("give results of the type " + Words.show(type));
        };
    return new ButlerResult(
        type,
        spec.get("limit").isAbsent() ? query : query.limit(spec.get("limit").integer()),
        columns);
  }

  static ButlerResult dataIds(DimensionGroup group) {
    return new ButlerResult(DATA_ID, Query.forDataIds(group.names()), List.of());
  }

  /** Returns whether a general page lists an element's records apart from its rows. */
  static boolean isListedApart(DimensionElement element) {
    return element.isCached() || element instanceof SkyPixDimension;
  }

  /** Returns a cell of a general row. The keys come first in every answer. */
  @Nullable Object cell(Row row, int index) {
    return query.attachesRecords() && columns.get(index) instanceof Column.Field field
        ? requireNonNull(row.records().get(field.element().name())).get(field.name())
        : row.get(index);
  }

  private static List<Column> columns(ParsedValue spec, DimensionGroup group) {
    if (!spec.get("dataset_fields").members().isEmpty()) {
      throw ButlerErrors.unimplemented("give the fields of datasets");
    }
    ParsedValue chosen = spec.get("dimension_fields").only(Descriptions.names(group.elements()));
    List<Column> columns = new ArrayList<>(Answer.of(group).columns());
    for (DimensionElement element : group.elements()) {
      List<Column> named =
          chosen.get(element.name()).strings().stream()
              .map(name -> Column.of(element, name))
              .toList();
      boolean whole = spec.get("include_dimension_records").flag() && !isListedApart(element);
      new Relation.Records(element)
          .columns().stream()
              .filter(column -> column instanceof Column.Field && (whole || named.contains(column)))
              .forEach(columns::add);
    }
    return columns;
  }
}
