package io.armillary.store.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.error.ConflictException;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.storage.InsertMode;
import io.armillary.core.definition.Definition;
import io.armillary.core.skymap.RingsKind;
import io.armillary.core.text.TextSource;
import io.armillary.core.universe.UniverseFile;
import io.armillary.store.fixture.TestRegistry;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("nodes")
class SavedDefinitionsTest {
  private final String schema = TestRegistry.newSchema();

  private TestRegistry open(String... settings) {
    return new TestRegistry(schema, UniverseFile.standardText(), settings);
  }

  private static Definition map(int rings) {
    return Definition.read(
        TextSource.of(
            "{skymap: m, kind: rings, rings: %d, pixel_scale_arcsec: 60, tract_overlap_arcmin: 1, patch_pixels: 4000, patch_border_pixels: 0}"
                .formatted(rings)));
  }

  private static void save(TestRegistry node, Definition definition, InsertMode mode) {
    node.store
        .definitions()
        .save(
            definition,
            definition.create(node.universe(), List.of(new RingsKind())),
            mode,
            node::storage);
  }

  private static Optional<String> stored(TestRegistry node) {
    return node.store.definitions().find("skymap", "m").map(Definition::json);
  }

  @Test
  void anotherNodeFindsTheDefinitionAndOnlyReplaceChangesIt() {
    try (TestRegistry first = open();
        TestRegistry second = open()) {
      save(first, map(3), InsertMode.SYNC);
      assertThat(stored(second)).contains(map(3).json());
      assertThatThrownBy(() -> save(second, map(4), InsertMode.SKIP_EXISTING))
          .isInstanceOf(ConflictException.class)
          .hasMessageContaining("rings is 3, not 4");
      save(second, map(4), InsertMode.REPLACE);
      assertThat(stored(first)).contains(map(4).json());
      assertThat(first.store.definitions().find("instrument", "m")).isEmpty();
      assertThatThrownBy(() -> first.store.definitions().find("tract", "m"))
          .isInstanceOf(NotFoundException.class);
    }
  }

  @Test
  void registryOfTheFirstVersionHasNoDefinitionsUntilItIsMigrated() {
    try (TestRegistry pinned = open("schema.version", "1.0.0")) {
      assertThat(stored(pinned)).isEmpty();
      assertThatThrownBy(() -> save(pinned, map(3), InsertMode.SYNC))
          .isInstanceOf(IncompatibleVersionException.class)
          .hasMessageContaining("schema version 1.0.0 keeps no definitions");
    }
    try (TestRegistry migrated = open()) {
      save(migrated, map(3), InsertMode.SYNC);
      assertThat(stored(migrated)).contains(map(3).json());
    }
  }
}
