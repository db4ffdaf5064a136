package io.armillary.api.relation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.Library;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RelationTest {
  private final DimensionElement plate = Library.UNIVERSE.element("plate");
  private final DimensionElement shelf = Library.UNIVERSE.element("shelf");

  @Test
  void aJoinHasEachSharedKeyOnce() {
    assertThat(
            Relation.identity()
                .join(new Relation.Records(shelf))
                .join(new Relation.Records(plate))
                .columns())
        .hasToString(
            "[site, shelf, plate, glass, plate.label, plate.seconds, plate.note, plate.region]");
  }

  @Test
  void onlyARelationsOwnColumnsCanBeSelectedOrOverlapped() {
    Relation plates = new Relation.Records(plate);
    assertThatThrownBy(() -> plates.select(Column.of(shelf, "id"), Set.of(1L)))
        .hasMessageContaining("Cannot select on shelf");
    assertThatThrownBy(() -> new Relation.Overlap(plates, plate, shelf, true))
        .hasMessageContaining("the region of shelf");
  }
}
