package io.armillary.core.universe;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldSpec;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UniverseChangesTest {
  @Test
  void notNullInTheButlersNamespaceIsNoChangeSoReleasedRegistriesOpen() {
    String today = UniverseFile.standardText();
    String released = today.replace("cell_x, type: int,", "cell_x, type: int, nullable: false,");
    assertThat(released).isNotEqualTo(today);
    DimensionUniverse stored = UniverseFile.parse(released);
    assertThat(stored.element("patch").metadata()).allMatch(FieldSpec::nullable);
    assertThat(UniverseChanges.between(stored, UniverseFile.parse(today)))
        .isEqualTo(new UniverseChanges(List.of(), List.of()));
  }

  private static UniverseChanges after(String old, String now) {
    return UniverseChanges.between(
        UniverseFile.parse(UniverseFileTest.SMALL),
        UniverseFile.parse(UniverseFileTest.SMALL.replace(old, now)));
  }

  @Test
  void aChangeOfDocTextIsNoChange() {
    assertThat(after("Seconds.", "Minutes.")).isEqualTo(new UniverseChanges(List.of(), List.of()));
  }

  @ParameterizedTest(name = "{2}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      version: 1  | version: 2                           | the version is 2, not 1
      Seconds.}   | Seconds.}, {name: note, type: string} | plate.note is new
      '  colour:' | '  box: {keys: [{name: id, type: int}]}\n  colour:' | box is new
      """)
  void newElementsAndNullableFieldsAreAdditions(String old, String now, String addition) {
    assertThat(after(old, now)).isEqualTo(new UniverseChanges(List.of(addition), List.of()));
  }

  @ParameterizedTest(name = "{2}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      version: 1        | version: 0       | the version is 0, not 1
      namespace: plates | namespace: films | the namespace changed from plates to films
      type: float       | type: int        | plate.order changed from float to int
      name: order       | name: rank       | plate.order is gone
      length: 8         | length: 9        | site.name changed from string(8) not null to string(9) not null
      requires: [site]  | requires: []     | requires of plate changed from [site, plate] to [plate]
      none: []          | none: [plate]    | topology of plate changed from [SPATIAL] to [SPATIAL, TEMPORAL]
      colour            | tint             | colour is gone
      Seconds.}         | Seconds.}, {name: note, type: int, nullable: false} | plate.note is new and not nullable
      """)
  void anyOtherDifferenceIsAnObstacleByName(String old, String now, String obstacle) {
    assertThat(after(old, now).obstacles()).contains(obstacle);
  }
}
