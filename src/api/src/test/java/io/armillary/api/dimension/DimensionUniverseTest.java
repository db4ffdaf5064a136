package io.armillary.api.dimension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.NotFoundException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DimensionUniverseTest {
  private final DimensionUniverse universe = Library.UNIVERSE;

  @Test
  void elementsAreOrderedInRoundsAndThenByName() {
    assertThat(universe.names())
        .containsExactly("colour", "htm0", "htm1", "site", "glass", "shelf", "plate", "place");
    assertThat(universe.elements()).hasToString("[colour, site, glass, shelf, plate, place]");
  }

  @Test
  void eachElementHasTheClassOfItsKind() {
    assertThat(universe.element("site")).isInstanceOf(GovernorDimension.class);
    assertThat(universe.element("plate")).isInstanceOf(DatabaseDimension.class);
    assertThat(universe.element("place")).isInstanceOf(DatabaseDimensionCombination.class);
    assertThat(((SkyPixDimension) universe.element("htm1")).level()).isEqualTo(1);
    assertThat(universe.element("colour").viewOf()).contains(universe.element("glass"));
    assertThat(universe.names().stream().filter(name -> !universe.element(name).hasOwnTable()))
        .containsExactly("colour", "htm0", "htm1");
  }

  @Test
  void aCombinationRequiresWhatItsDimensionsRequire() {
    DimensionElement place = universe.element("place");
    assertThat(place.required()).hasToString("[site, shelf, plate]");
    assertThat(place.governor().map(Dimension::name)).contains("site");
    assertThat(place.minimalGroup()).isEqualTo(universe.group("plate", "shelf"));
  }

  @Test
  void aGroupIsClosedOverRequiredAndImpliedDimensions() {
    DimensionGroup group = universe.group("plate", "glass");
    assertThat(group.names()).containsExactly("colour", "site", "glass", "plate");
    assertThat(group.required()).hasToString("[site, plate]");
    assertThat(group.implied()).hasToString("[colour, glass]");
    assertThat(group.elements()).doesNotContain(universe.element("place"));
    assertThat(group.union(universe.group("shelf")).elements()).contains(universe.element("place"));
  }

  @Test
  void aWrongNameGetsTheNearestRightOne() {
    assertThatThrownBy(() -> universe.element("plat"))
        .isInstanceOf(NotFoundException.class)
        .hasMessageEndingWith("Did you mean plate?");
    assertThatThrownBy(() -> universe.group("zzzzzz"))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageNotContaining("Did you mean");
    assertThatThrownBy(() -> universe.group("place"))
        .hasMessageContaining("a combination of [site, shelf, plate]");
  }

  @Test
  void anElementComesBackFromItsSimpleAndJsonForms() {
    DimensionElement plate = universe.element("plate");
    assertThat(DimensionElement.fromSimple(plate.toSimple(), universe)).isSameAs(plate);
    assertThat(DimensionElement.fromJson(plate.toJson(), universe)).isSameAs(plate);
    assertThatThrownBy(() -> DimensionElement.fromJson("plate", universe))
        .hasMessageContaining("not a JSON string");
  }

  @Test
  void dataIdsAreEqualWhateverTheirImpliedKeys() {
    DataCoordinate bare = DataCoordinate.of(universe, Map.of("site", "A", "plate", 1));
    DataCoordinate full =
        DataCoordinate.of(universe, Map.of("site", "A", "plate", 1L, "glass", "g"));
    assertThat(full)
        .isEqualTo(bare)
        .hasSameHashCodeAs(bare)
        .hasToString("{site: A, plate: 1, glass: g}");
    assertThat(full.keyOf(universe.element("glass"))).containsExactly("A", "g");
  }

  @Test
  void aDataIdNeedsEachRequiredKeyInItsOwnType() {
    assertThatThrownBy(() -> DataCoordinate.of(universe, Map.of("plate", 1)))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContaining("site is missing");
    assertThatThrownBy(() -> DataCoordinate.of(universe, Map.of("site", "A", "plate", "1")))
        .hasMessageContaining("plate must be of type int, not '1'");
  }

  @Test
  void aLongValueIsCutBetweenCharactersInMessages() {
    assertThat(Words.show("x" + "\uD83D\uDD2D".repeat(300)))
        .hasSizeLessThan(210)
        .endsWith("\uD83D\uDD2D...'");
  }
}
