package io.armillary.store.table;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.NotFoundException;
import io.armillary.store.index.RegionSizes;
import io.armillary.store.index.SkyIndex;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The tables of one registry. */
public final class Catalog {
  private final String schema;
  private final DimensionUniverse universe;
  private final SkyIndex skyIndex;
  private final Map<DimensionElement, ElementTable> tables = new LinkedHashMap<>();

  private final RegionSizes regionSizes = new RegionSizes();

  public Catalog(String schema, DimensionUniverse universe, SkyIndex skyIndex) {
    this.schema = schema;
    this.universe = universe;
    this.skyIndex = skyIndex;
    universe.elements().forEach(element -> tables.put(element, new ElementTable(schema, element)));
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

  public ElementTable table(DimensionElement element) {
    ElementTable table = tables.get(element);
    if (table == null) {
      throw new NotFoundException(
          "Cannot find the table of "
              + element
              + ": it is not a stored element of this registry's own universe.");
    }
    return table;
  }

  /** Returns the tables that hold rows, parents first. */
  public List<ElementTable> ownTables() {
    return tables.values().stream().filter(table -> table.element().hasOwnTable()).toList();
  }
}
