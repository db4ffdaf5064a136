package io.armillary.core.universe;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.api.dimension.DimensionUniverse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class UniverseTextTest {
  @Test
  void textOfAUniverseIsReadAsTheSameUniverse() {
    DimensionUniverse kinds =
        UniverseFile.parse(
            """
            namespace: lab
            elements:
              site:
                keys: [{name: name, type: string, length: 8}]
                storage: {cls: lab.Audit, level: 010, tags: [a, {b: c}], nested: {cls: governor}}
              plate: {requires: [site], is_cached: true, keys: [{name: digest, type: hash, nbytes: 4}], metadata: [{name: n, type: int, nullable: false}]}
            """);
    assertThat(kinds.element("site").definition().storageConfig())
        .isEqualTo(
            Map.of("lab.Audit", Map.of("level", "010", "tags", List.of("a", Map.of("b", "c")))));
    for (DimensionUniverse universe :
        List.of(kinds, UniverseFile.parse(UniverseFile.standardText()))) {
      assertThat(UniverseFile.parse(UniverseText.of(universe)).definition())
          .isEqualTo(universe.definition());
    }
  }
}
