package io.armillary.core.algebra;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.relation.Column;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One mention of a table in a query. Two mentions of one table are never equal. */
public abstract sealed class TableUse {
  /** An element's records. Its cells are numbered as its columns are. */
  public static final class Stored extends TableUse {
    private final DimensionElement element;
    private final List<Column> columns;

    public Stored(DimensionElement element, List<Column> columns) {
      this.element = element;
      this.columns = columns;
    }

    public DimensionElement element() {
      return element;
    }

    public Scalar.Cell cell(Column column) {
      return new Scalar.Cell(this, columns.indexOf(column), ScalarType.of(column.spec().type()));
    }
  }

  /** Fixed rows. */
  public static final class Listed extends TableUse {
    private final List<@Nullable Object[]> rows;

    public Listed(List<@Nullable Object[]> rows) {
      this.rows = rows;
    }

    public List<@Nullable Object[]> rows() {
      return rows;
    }
  }

  /** The rows of a query. */
  public static final class Derived extends TableUse {
    private final Supplier<TableQuery> query;

    /** Takes what gives the query, which a grouping knows only after the cells that read it. */
    public Derived(Supplier<TableQuery> query) {
      this.query = query;
    }

    public TableQuery query() {
      return query.get();
    }
  }

  /** Returns the registry's column that a scalar is, if it is a cell of records. */
  public static Optional<Column> storedColumn(Scalar scalar) {
    return scalar instanceof Scalar.Cell cell && cell.table() instanceof Stored records
        ? Optional.of(records.columns.get(cell.index()))
        : Optional.empty();
  }
}
