package io.armillary.core.skymap;

import com.google.common.collect.ContiguousSet;
import com.google.common.collect.FluentIterable;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import io.armillary.api.definition.GovernorObject;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.value.Hash;
import io.armillary.core.definition.RecordMaker;
import io.armillary.core.sky.TangentPlane;
import java.util.List;
import java.util.Map;

/** A sky map's record, and those of its tracts and patches, which are made as they are read. */
public final class RingsSkyMap implements GovernorObject {
  private final String name;
  private final Hash hash;
  private final Rings rings;
  private final TractLayout layout;
  private final Iterable<Integer> chosen;
  private final RecordMaker skyMaps;
  private final RecordMaker tracts;
  private final RecordMaker patches;

  /**
   * Makes a sky map.
   *
   * @param chosen the tracts whose records are wanted
   * @throws IllegalArgumentException if the universe cannot hold a sky map
   */
  public RingsSkyMap(
      DimensionUniverse universe,
      String name,
      Hash hash,
      Rings rings,
      TractLayout layout,
      Iterable<Integer> chosen) {
    this.name = name;
    this.hash = hash;
    this.rings = rings;
    this.layout = layout;
    this.chosen = chosen;
    skyMaps =
        new RecordMaker(
            universe,
            "skymap",
            List.of("name"),
            List.of("hash", "tract_max", "patch_nx_max", "patch_ny_max"));
    tracts = new RecordMaker(universe, "tract", List.of("skymap", "id", "region"), List.of());
    patches =
        new RecordMaker(
            universe,
            "patch",
            List.of("skymap", "tract", "id", "region"),
            List.of("cell_x", "cell_y"));
  }

  @Override
  public DimensionRecord record() {
    int side = layout.patchesPerSide();
    return skyMaps.make(name, hash, rings.tractCount(), side, side);
  }

  @Override
  public Map<DimensionElement, Iterable<DimensionRecord>> dependents() {
    return ImmutableMap.of(tracts.element(), tracts(), patches.element(), patches());
  }

  public Iterable<DimensionRecord> tracts() {
    return Iterables.transform(
        chosen, id -> tracts.make(name, id, plane(id).region(layout.tract())));
  }

  public Iterable<DimensionRecord> patches() {
    return FluentIterable.from(chosen).transformAndConcat(this::patchesOf);
  }

  private Iterable<DimensionRecord> patchesOf(int tract) {
    TangentPlane plane = plane(tract);
    int side = layout.patchesPerSide();
    return Iterables.transform(
        ContiguousSet.closedOpen(0, side * side),
        id -> {
          int column = id % side;
          int row = id / side;
          return patches.make(
              name, tract, id, plane.region(layout.patch(column, row)), column, row);
        });
  }

  private TangentPlane plane(int tract) {
    return layout.plane(rings.center(tract));
  }
}
