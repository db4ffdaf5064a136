package io.armillary.core.tap;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.relation.Column;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table that ADQL can name. Its names are plain, with no quotes. */
public record PublishedTable(
    String schema,
    String name,
    String description,
    @Nullable String utype,
    List<PublishedColumn> columns,
    List<ForeignKey> keys,
    TableContent content) {

  /** Some columns that name a row of another table of the same schema. */
  public record ForeignKey(String table, List<String> from, List<String> to) {}

  /** Where a table's rows come from. */
  public sealed interface TableContent {}

  /** The records of an element, with an origin for each column. */
  public record ElementRecords(DimensionElement element, List<Origin> origins)
      implements TableContent {}

  /** Fixed rows. A cell is null, a Boolean, any Number, a String or a {@code double[]}. */
  public record FixedRows(List<@Nullable Object[]> rows) implements TableContent {}

  /** A query over other tables, whose items are the columns, in order. */
  public record View(String adql) implements TableContent {}

  /** The part of a stored value that a column shows. */
  public record Origin(Column column, Part part) {}

  /** A value itself, a coordinate of a region's centre, or an instant of a timespan. */
  public enum Part {
    WHOLE,
    RA,
    DEC,
    BEGIN,
    MIDDLE,
    END
  }

  /** Returns the name with its schema, as a query writes it. */
  public String written() {
    return AdqlNames.written(schema) + "." + AdqlNames.written(name);
  }
}
