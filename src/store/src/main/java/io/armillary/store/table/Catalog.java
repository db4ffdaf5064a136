package io.armillary.store.table;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.NotFoundException;
import io.armillary.store.index.RegionSizes;
import io.armillary.store.index.SkyIndex;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The tables of one registry. Its universe can grow while it is open, and the elements of each
 * earlier universe keep their tables, so that calls which began with them can finish.
 */
public final class Catalog {
  private final String schema;
  private final SkyIndex skyIndex;
  private final @Nullable BaseLayer base;
  private final Map<DimensionElement, ElementTable> tables = new ConcurrentHashMap<>();
  private final RegionSizes regionSizes = new RegionSizes();
  private volatile DimensionUniverse universe;

  public Catalog(
      String schema, DimensionUniverse universe, SkyIndex skyIndex, @Nullable BaseLayer base) {
    this.schema = schema;
    this.skyIndex = skyIndex;
    this.base = base;
    this.universe = universe;
    universe
        .elements()
        .forEach(element -> tables.put(element, new ElementTable(schema, element, skyIndex, base)));
  }

  /** Returns the catalog that the same registry would have with another universe. */
  public Catalog with(DimensionUniverse other) {
    return new Catalog(schema, other, skyIndex, base);
  }

  /** Takes the universe and the tables of a catalog that {@link #with} made. */
  public void growTo(Catalog larger) {
    tables.putAll(larger.tables);
    universe = larger.universe;
  }

  /** Goes back to the universe of another catalog, and forgets the later ones that are lost. */
  public void shrinkTo(Catalog smaller, Predicate<DimensionUniverse> lost) {
    growTo(smaller);
    tables.keySet().removeIf(element -> lost.test(element.universe()));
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

  public Optional<BaseLayer> base() {
    return Optional.ofNullable(base);
  }

  public RegionSizes regionSizes() {
    return regionSizes;
  }

  /** Returns whether a universe is this registry's, or has been since it was opened. */
  public boolean knows(DimensionUniverse other) {
    return other.equals(universe) || other.elements().stream().anyMatch(tables::containsKey);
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
    return ownTables(universe);
  }

  public List<ElementTable> ownTables(DimensionUniverse of) {
    return of.elements().stream().filter(DimensionElement::hasOwnTable).map(this::table).toList();
  }
}
