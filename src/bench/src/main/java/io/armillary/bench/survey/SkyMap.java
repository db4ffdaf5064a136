package io.armillary.bench.survey;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.FluentIterable;
import com.google.common.collect.Lists;
import com.google.common.hash.Hashing;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Square tracts on rings of declination, each cut into patches that overlap a little.
 *
 * @param side the degrees across a tract
 * @param patchesPerSide the patches along a tract's side
 */
public record SkyMap(String name, List<Tract> tracts, double side, int patchesPerSide) {
  /** A tract's number in the whole map, and its centre. */
  public record Tract(int id, SkyPoint center) {}

  /**
   * Returns the map of the whole sky that has a tract on each pole and {@code rings} rings between.
   */
  public static SkyMap whole(String name, int rings, int patchesPerSide) {
    double step = 180.0 / (rings + 1);
    List<SkyPoint> centers = new ArrayList<>(List.of(SkyPoint.of(0, -90)));
    for (int ring = 1; ring <= rings; ring++) {
      double dec = ring * step - 90;
      double widest = Math.min(Math.abs(dec - step / 2), Math.abs(dec + step / 2));
      int count = (int) (360 * StrictMath.cos(Math.toRadians(widest)) / step) + 1;
      for (int i = 0; i < count; i++) {
        centers.add(SkyPoint.of(360.0 * i / count, dec));
      }
    }
    centers.add(SkyPoint.of(0, 90));
    return new SkyMap(
        name,
        IntStream.range(0, centers.size()).mapToObj(id -> new Tract(id, centers.get(id))).toList(),
        1.1 * step,
        patchesPerSide);
  }

  /** Returns the same map with only some of its tracts. */
  public SkyMap only(List<Tract> kept) {
    return new SkyMap(name, kept, side, patchesPerSide);
  }

  /** Returns the sky map's own record, then its tracts. */
  public Iterable<DimensionRecord> parents() {
    Hash hash = Hash.of(Hashing.sha256().hashString(name, UTF_8).asBytes());
    int most = tracts.stream().mapToInt(Tract::id).max().orElse(0) + 1;
    return FluentIterable.of(
            StandardRecords.of(
                "skymap",
                "name",
                name,
                "hash",
                hash,
                "tract_max",
                most,
                "patch_nx_max",
                patchesPerSide,
                "patch_ny_max",
                patchesPerSide))
        .append(
            Lists.transform(
                tracts,
                tract ->
                    StandardRecords.of(
                        "tract",
                        "skymap",
                        name,
                        "id",
                        tract.id(),
                        "region",
                        new TangentPlane(tract.center(), 0).square(0, 0, side))));
  }

  public Iterable<DimensionRecord> patches() {
    double border = side / patchesPerSide / 40;
    double pitch = (side - 2 * border) / patchesPerSide;
    return FluentIterable.from(tracts)
        .transformAndConcat(
            tract -> {
              TangentPlane plane = new TangentPlane(tract.center(), 0);
              return IntStream.range(0, patchesPerSide * patchesPerSide)
                  .mapToObj(
                      id -> {
                        int x = id % patchesPerSide;
                        int y = id / patchesPerSide;
                        Region region =
                            plane.square(
                                (x + 0.5 - patchesPerSide / 2.0) * pitch,
                                (y + 0.5 - patchesPerSide / 2.0) * pitch,
                                pitch + 1.9 * border);
                        return StandardRecords.of(
                            "patch",
                            "skymap",
                            name,
                            "tract",
                            tract.id(),
                            "id",
                            id,
                            "cell_x",
                            x,
                            "cell_y",
                            y,
                            "region",
                            region);
                      })
                  .toList();
            });
  }

  public long patchCount() {
    return (long) tracts.size() * patchesPerSide * patchesPerSide;
  }
}
