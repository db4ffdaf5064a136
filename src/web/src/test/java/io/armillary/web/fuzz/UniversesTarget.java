package io.armillary.web.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterators;
import io.armillary.api.definition.GovernorObject;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.core.camera.CameraKind;
import io.armillary.core.definition.Definition;
import io.armillary.core.skymap.RingsKind;
import io.armillary.core.tap.ObservationMapping;
import io.armillary.core.tap.PublishedTable;
import io.armillary.core.tap.RegistryTables;
import io.armillary.core.tap.TapSchema;
import io.armillary.core.text.TextSource;
import io.armillary.core.universe.UniverseChanges;
import io.armillary.core.universe.UniverseFile;
import io.armillary.core.universe.UniverseText;
import java.io.IOException;
import java.util.List;

/** What a deployer writes: universes, definitions of sky maps and cameras, and TAP's mapping. */
final class UniversesTarget implements FuzzTarget {
  static final String YAML_WORDS =
      "&a *a <<: !!binary !!str !!null --- ... %TAG ? | >- ~ null true .nan .inf 0x \\U \\u \\x { } [ ]";

  static final String MAPPING =
      """
      both: {facility_name: Lab, obs_collection: "lab/{instrument}", t_exptime: "{visit.exposure_time}"}
      wavelengths_nm: {band: {g: [400, 550]}}
      obscore: {rows: visit_detector_region, calib_level: 2, access_url: "https://a.example/{visit}"}
      obsplan: {rows: visit}
      """;

  private static final String UNIVERSE_FILE =
      """
      namespace: lab
      version: 1
      skypix: {common: hp3, hp: {class: HealpixPixelization, max_level: 4}}
      elements:
        scope: {governor: true, keys: [&name {name: name, type: string, length: 16}]}
        color: {keys: [*name], storage: {cls: QueryDimensionRecordStorage, view_of: glass}}
        glass: {requires: [scope], implies: [color], keys: [*name], is_cached: true}
        plate:
          requires: [scope]
          implies: [glass]
          keys: [{name: digest, type: hash, nbytes: 4}, {name: id, type: int}]
          metadata: [{name: x, type: float, nullable: false, doc: Why.}]
          storage: {cls: a.Shelf, size: [1, {a: b}], nested: {cls: TableDimensionRecordStorage}}
        spot: {requires: [plate, glass], always_join: true, populated_by: plate}
      topology: {spatial: {plates: [spot, plate]}, temporal: {times: [plate]}}
      """;

  private static final List<PublishedTable> TABLES = RegistryTables.of(UNIVERSE);

  @Override
  public List<byte[]> seeds() {
    return FuzzTarget.utf8(
        UNIVERSE_FILE,
        UniverseText.of(UniverseFile.parse(UNIVERSE_FILE)),
        MAPPING,
        "{skymap: a, kind: rings, rings: 3, pixel_scale_arcsec: 20, tract_overlap_arcmin: 1, patch_pixels: 4000, patch_border_pixels: 9, tracts: [1, 3..5], hash: 00ff}",
        "{skymap: b, kind: rings, rings: 120, pixel_scale_arcsec: 0.2, tract_overlap_arcmin: 1, cells: {pixels: 150, border_pixels: 50, per_patch: 20, in_patch_border: 1}}",
        "{instrument: c, kind: camera, night_start_hour: 9, filters: [{name: f, band: g}], detectors: [{id: 0, raft: R, outline: [[0, 0], [0.4, 0], [0, 0.2]]}]}");
  }

  @Override
  public String dictionary() {
    return YAML_WORDS
        + " requires: implies: keys: metadata: governor: storage: nested: cls: view_of: implied_union_target: "
        + "systems: class: HtmPixelization BasicGovernorDimensionRecordStorage CachingDimensionRecordStorage region timespan "
        + "bool hp3 outline: name_in_raft: purpose: s_region: t_min: {visit.region} 2147483647 1e-99 1e99";
  }

  @Override
  public void read(byte[] input) throws IOException {
    TextSource source = FuzzTarget.source(input);
    String text = new String(input, UTF_8);
    if (text.contains("elements")) {
      DimensionUniverse universe = UniverseFile.parse(text);
      DimensionUniverse stored =
          FuzzTarget.surely(() -> UniverseFile.parse(UniverseText.of(universe)));
      UniverseChanges changes = UniverseChanges.between(stored, universe);
      FuzzTarget.check(
          changes.additions().isEmpty() && changes.obstacles().isEmpty(),
          "a universe is read back as it was stored: " + changes);
      FuzzTarget.surely(() -> TapSchema.describing(RegistryTables.of(universe)));
    } else if (text.contains("kind")) {
      Definition definition = Definition.read(source);
      FuzzTarget.check(
          FuzzTarget.surely(() -> Definition.read(TextSource.of(definition.json())))
              .differenceFrom(definition)
              .isEmpty(),
          "a definition is read back as it was stored");
      GovernorObject made = definition.create(UNIVERSE, List.of(new RingsKind(), new CameraKind()));
      for (Iterable<DimensionRecord> records : made.dependents().values()) {
        Iterators.advance(records.iterator(), 3);
      }
    } else {
      ObservationMapping.read(source).views(TABLES);
    }
  }
}
