package io.armillary.bench.survey;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.FluentIterable;
import com.google.common.collect.Lists;
import com.google.common.hash.Hashing;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.value.Hash;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.sky.Outline;
import io.armillary.core.sky.TangentPlane;
import io.armillary.core.skymap.Rings;
import io.armillary.core.skymap.RingsSkyMap;
import io.armillary.core.skymap.TractLayout;
import java.util.List;
import java.util.stream.IntStream;

/** Some or all of the tracts of a rings sky map. */
public record SkyMap(String name, Rings rings, int patchesPerSide, List<Tract> tracts) {
  /** A tract's number in the whole map, and its centre. */
  public record Tract(int id, SkyPoint center) {}

  /** A square of {@code side} degrees, whose patches overlap a little and stay inside it. */
  private record EvenGrid(double side, int patchesPerSide) implements TractLayout {
    @Override
    public TangentPlane plane(SkyPoint center) {
      return new TangentPlane(center, 0);
    }

    @Override
    public Outline tract() {
      return Outline.square(0, 0, side);
    }

    @Override
    public Outline patch(int column, int row) {
      double border = side / patchesPerSide / 40;
      double pitch = (side - 2 * border) / patchesPerSide;
      return Outline.square(
          (column + 0.5 - patchesPerSide / 2.0) * pitch,
          (row + 0.5 - patchesPerSide / 2.0) * pitch,
          pitch + 1.9 * border);
    }
  }

  /** Returns the map of the whole sky that has a tract on each pole and some rings between. */
  public static SkyMap whole(String name, int ringCount, int patchesPerSide) {
    Rings rings = new Rings(ringCount);
    return new SkyMap(
        name,
        rings,
        patchesPerSide,
        IntStream.range(0, rings.tractCount())
            .mapToObj(id -> new Tract(id, rings.center(id)))
            .toList());
  }

  /** Returns the same map with only some of its tracts. */
  public SkyMap only(List<Tract> kept) {
    return new SkyMap(name, rings, patchesPerSide, kept);
  }

  /** Returns the sky map's own record, then its tracts. */
  public Iterable<DimensionRecord> parents() {
    RingsSkyMap map = records();
    int most = tracts.stream().mapToInt(Tract::id).max().orElse(0) + 1;
    return FluentIterable.of(map.record().with("tract_max", most)).append(map.tracts());
  }

  public Iterable<DimensionRecord> patches() {
    return records().patches();
  }

  public long patchCount() {
    return (long) tracts.size() * patchesPerSide * patchesPerSide;
  }

  /** Returns the degrees across a tract. */
  double side() {
    return 1.1 * rings.spacing();
  }

  private RingsSkyMap records() {
    return new RingsSkyMap(
        StandardRecords.UNIVERSE,
        name,
        Hash.of(Hashing.sha256().hashString(name, UTF_8).asBytes()),
        rings,
        new EvenGrid(side(), patchesPerSide),
        Lists.transform(tracts, Tract::id));
  }
}
