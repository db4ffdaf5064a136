package io.armillary.core.skymap;

import static io.armillary.core.definition.SettingValues.integer;
import static io.armillary.core.definition.SettingValues.number;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.DiscreteDomain;
import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import com.google.common.hash.Hashing;
import io.armillary.api.definition.DefinitionKind;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.value.Hash;
import io.armillary.core.definition.SettingValues;
import io.armillary.core.text.ParsedValue;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the definition of a rings sky map. */
public final class RingsKind implements DefinitionKind {
  private static final int MAX_RINGS = 2000;
  private static final int MAX_PATCHES_PER_SIDE = 1000;
  private static final long MAX_PATCHES = 20_000_000;
  private static final int MAX_PIXELS = 1_000_000;
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9}) *\\.\\. *(\\d{1,9})");
  private static final List<String> KEYS =
      List.of(
          "skymap",
          "kind",
          "rings",
          "pixel_scale_arcsec",
          "tract_overlap_arcmin",
          "patch_pixels",
          "patch_border_pixels",
          "cells",
          "tracts",
          "hash");
  private static final List<String> CELL_KEYS =
      List.of("pixels", "border_pixels", "per_patch", "in_patch_border");

  /** The pixels across a patch and its border, and whether that stops at the tract's edge. */
  private record PatchSize(int inner, int border, boolean clipped) {}

  @Override
  public String name() {
    return "rings";
  }

  @Override
  public RingsSkyMap create(DimensionUniverse universe, Map<String, Object> settings) {
    ParsedValue root = new ParsedValue("", settings).only(KEYS);
    String name = SettingValues.name(root.get("skymap"));
    Rings rings = new Rings(integer(root.get("rings"), 2, MAX_RINGS));
    PixelGrid grid = grid(root, rings);
    Set<Integer> tracts = tracts(root.get("tracts"), rings.tractCount());
    long patches = (long) tracts.size() * grid.patchesPerSide() * grid.patchesPerSide();
    if (patches > MAX_PATCHES) {
      throw new IllegalArgumentException(
          "it has "
              + patches
              + " patches, and the most is "
              + MAX_PATCHES
              + ". Make them larger, or list some tracts");
    }
    ParsedValue given = root.get("hash");
    Hash hash =
        given.isAbsent()
            ? digest(name, rings, grid)
            : given.naming(() -> Hash.fromHex(given.string()));
    RingsSkyMap map = new RingsSkyMap(universe, name, hash, rings, grid, tracts);
    SettingValues.record(root.get("skymap"), map::record);
    return map;
  }

  /** A tract is the fewest whole patches that span the rings' spacing and the overlap. */
  private static PixelGrid grid(ParsedValue root, Rings rings) {
    double scale = number(root.get("pixel_scale_arcsec"), 0.001, 3600) / 3600;
    double overlap = number(root.get("tract_overlap_arcmin"), 0, 600) / 60;
    PatchSize patch = root.get("cells").isAbsent() ? plainPatch(root) : patchOfCells(root);
    if (patch.inner() * scale < 1 / 3600.0
        || (patch.inner() + 2.0 * patch.border()) * scale > 180) {
      throw new IllegalArgumentException(
          "pixel_scale_arcsec must make a patch from 1 arcsecond to 180 degrees across");
    }
    double halfAngle =
        Math.toRadians(rings.spacing() + Math.max(overlap, rings.leastOverlap())) / 2;
    double pixels = 2 * Math.toDegrees(StrictMath.tan(halfAngle)) / scale;
    // The centre may be half a pixel from the middle, so one pixel more covers both sides.
    long perSide = (long) Math.ceil((pixels + 1) / patch.inner());
    if (perSide > MAX_PATCHES_PER_SIDE) {
      throw new IllegalArgumentException(
          "a tract is "
              + perSide
              + " patches across, and the most is "
              + MAX_PATCHES_PER_SIDE
              + ". Use more rings, or larger patches");
    }
    return new PixelGrid(scale, (int) perSide, patch.inner(), patch.border(), patch.clipped());
  }

  private static PatchSize plainPatch(ParsedValue root) {
    int inner = integer(root.get("patch_pixels"), 1, MAX_PIXELS);
    return new PatchSize(inner, integer(root.get("patch_border_pixels"), 0, inner), true);
  }

  private static PatchSize patchOfCells(ParsedValue root) {
    if (!root.get("patch_pixels").isAbsent() || !root.get("patch_border_pixels").isAbsent()) {
      throw new IllegalArgumentException(
          "cells set the size of a patch, so leave out patch_pixels and patch_border_pixels");
    }
    ParsedValue cells = root.get("cells").only(CELL_KEYS);
    int pixels = integer(cells.get("pixels"), 1, MAX_PIXELS);
    int border = integer(cells.get("border_pixels"), 0, pixels);
    int perPatch = integer(cells.get("per_patch"), 1, MAX_PIXELS / pixels);
    int inBorder = integer(cells.get("in_patch_border"), 0, perPatch);
    return new PatchSize(perPatch * pixels, inBorder * pixels + border, false);
  }

  private static Set<Integer> tracts(ParsedValue list, int count) {
    List<Range<Integer>> ranges =
        list.isAbsent()
            ? List.of(Range.closed(0, count - 1))
            : list.items().stream().map(item -> range(item, count - 1)).toList();
    return ImmutableRangeSet.unionOf(ranges).asSet(DiscreteDomain.integers());
  }

  private static Range<Integer> range(ParsedValue item, int last) {
    if (!(item.value() instanceof String text)) {
      return Range.singleton(integer(item, 0, last));
    }
    Matcher ends = RANGE.matcher(text);
    if (ends.matches()) {
      int from = Integer.parseInt(ends.group(1));
      int to = Integer.parseInt(ends.group(2));
      if (from <= to && to <= last) {
        return Range.closed(from, to);
      }
    }
    throw item.mustBe("a tract, or a rising range within 0.." + last);
  }

  /** The name is part of the digest, because no two sky maps of a registry may share a hash. */
  private static Hash digest(String name, Rings rings, PixelGrid grid) {
    return Hash.of(
        Hashing.sha256()
            .newHasher()
            .putString(name, UTF_8)
            .putInt(rings.tractCount())
            .putDouble(grid.pixelScale())
            .putInt(grid.patchesPerSide())
            .putInt(grid.patchPixels())
            .putInt(grid.borderPixels())
            .putBoolean(grid.clipped())
            .hash()
            .asBytes());
  }
}
