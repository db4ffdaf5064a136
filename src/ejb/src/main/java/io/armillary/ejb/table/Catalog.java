package io.armillary.ejb.table;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.NotFoundException;
import io.armillary.ejb.index.RegionSizes;
import io.armillary.ejb.index.SkyIndex;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The tables of one registry. */
public final class Catalog {
  private final String schema;
  private final DimensionUniverse universe;
  private final SkyIndex skyIndex;
  private final Map<DimensionElement, Table> tables = new LinkedHashMap<>();

  private final RegionSizes regionSizes = new RegionSizes();

  public Catalog(String schema, DimensionUniverse universe, SkyIndex skyIndex) {
    this.schema = schema;
    this.universe = universe;
    this.skyIndex = skyIndex;
    universe.elements().forEach(element -> tables.put(element, new Table(schema, element)));
  }

  public String schema() {
    return schema;
  }

  public DimensionUniverse universe() {
    return universe;
  }

  public SkyIndex skyIndex() {
    return skyIndex;
  }

  public RegionSizes regionSizes() {
    return regionSizes;
  }

  public Table table(DimensionElement element) {
    Table table = tables.get(element);
    if (table == null) {
      throw new NotFoundException(
          "Cannot find the table of "
              + element
              + ": it is not a stored element of this registry's own universe.");
    }
    return table;
  }

  /** Returns the tables that hold rows, parents first. */
  public List<Table> ownTables() {
    return tables.values().stream().filter(table -> table.element().hasOwnTable()).toList();
  }
}
