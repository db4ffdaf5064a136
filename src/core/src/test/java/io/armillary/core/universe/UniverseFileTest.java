package io.armillary.core.universe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.api.dimension.SkyPixSystem;
import io.armillary.api.error.InvalidUniverseException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UniverseFileTest {
  static final String SMALL =
      """
      namespace: plates
      version: 1
      skypix: {common: sky3, sky: {class: lsst.sphgeom.HealpixPixelization, max_level: 3}}
      elements:
        site: {governor: true, keys: [{name: name, type: string, length: 8}]}
        colour: {keys: [{name: name, type: string}], implied_union_target: plate, is_cached: true}
        plate:
          keys: [{name: id, type: int}]
          requires: [site]
          implies: [colour]
          metadata: [{name: order, type: float, doc: Seconds.}]
      topology: {spatial: {plates: [plate]}, temporal: {none: []}}
      """;

  @Test
  void theStandardUniverseHasItsElementsInOrder() {
    DimensionUniverse universe = UniverseFile.parse(UniverseFile.standardText());
    assertThat(universe).hasToString("daf_butler 8");
    assertThat(Descriptions.names(universe.elements()))
        .hasSize(19)
        .startsWith("band", "instrument", "skymap")
        .endsWith("visit_definition", "visit_detector_region", "visit_system_membership");
    assertThat(universe.elements()).noneMatch(element -> element.documentation().isEmpty());
    assertThat(Descriptions.of(universe.group("visit", "detector")))
        .containsEntry("required", List.of("instrument", "detector", "visit"))
        .containsEntry("implied", List.of("band", "day_obs", "physical_filter"));
  }

  @Test
  void theOlderSpellingOfStorageMeansTheSame() {
    String older =
        SMALL
                .replace("governor: true", "storage: {cls: a.BasicGovernorDimensionRecordStorage}")
                .replace(
                    "implied_union_target: plate, is_cached: true",
                    "storage: {cls: a.CachingDimensionRecordStorage, nested: {cls: a.QueryDimensionRecordStorage, view_of: plate}}")
            + "packers: {any: thing}\n";
    assertThat(UniverseFile.parse(older).definition())
        .isEqualTo(UniverseFile.parse(SMALL).definition());
  }

  @Test
  void jsonIsReadHoweverItIsIndented() {
    String json =
        "{\n\t\"elements\": {\"a\": {\"doc\": \"a\\/b\", \"keys\": [{\"name\": \"id\", \"type\": \"int\", \"length\": null}]}}}";
    assertThat(UniverseFile.parse(json).element("a").documentation()).isEqualTo("a/b");
  }

  @Test
  void aPixelSystemIsKnownByItsClass() {
    assertThat(((SkyPixDimension) UniverseFile.parse(SMALL).element("sky2")).system().scheme())
        .isEqualTo(SkyPixSystem.Scheme.HEALPIX);
  }

  @Test
  void aFileIsReadInAnyEncoding(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("u.yaml"), SMALL.replace("\n", "\r\n"), StandardCharsets.UTF_16);
    assertThat(UniverseFile.parse(UniverseFile.text(file)).definition())
        .isEqualTo(UniverseFile.parse(SMALL).definition());
    assertThatThrownBy(() -> UniverseFile.text(folder.resolve("none")))
        .hasMessageContaining("there is no such file");
  }

  @ParameterizedTest(name = "{2}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      requires: [site]    | requires: [sit]            | plate: it names 'sit', which is not an element. Did you mean site?
      requires: [site]    | requires: [plate]          | a cycle, plate -> plate
      requires: [site]    | requires: site             | elements.plate.requires must be a list
      requires: [site]    | require: [site]            | Did you mean requires?
      requires: [site]    | requires: [colour]         | plate: it has two fields named colour
      governor: true      | governor: true, implies: [colour] | site: a governor cannot have dependencies
      length: 8           | length: 129                | site: a governor's key is a string
      implies: [colour]   | implies: []                | colour: it is a view of plate, which does not imply it
      type: int           | type: float                | plate: a primary key is an int
      type: float         | type: double               | elements.plate.metadata[0].type must be int, float
      name: order         | name: a"b                  | is not a letter followed by
      name: order         | name: region               | two fields named region
      plates: [plate]     | plates: [site]             | site: a governor or a view cannot be in
      plates: [plate]     | a: [plate], b: [plate]     | plate: it is in two families
      max_level: 3        | max_level: 30              | max_level is from 0 to 29
      common: sky3        | common: sky4               | sky4 is not a level
      HealpixPixelization | Q3cPixelization            | must be HtmPixelization or
      elements:           | element:                   | elements is missing
      version: 1          | version: [                 | bad YAML
      """)
  void aBadUniverseIsRefusedByName(String good, String bad, String cause) {
    assertThatThrownBy(() -> UniverseFile.parse(SMALL.replace(good, bad)))
        .isInstanceOf(InvalidUniverseException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void anyDamageGivesAUniverseOrOurOwnError() {
    Random random = new Random(6);
    List<MatchResult> words =
        Pattern.compile("\\w+|\\[[^\\[\\]]*]|\\{[^{}]*}").matcher(SMALL).results().toList();
    int refused = 0;
    for (int round = 0; round < 2000; round++) {
      MatchResult word = words.get(random.nextInt(words.size()));
      String other = random.nextInt(4) == 0 ? "" : words.get(random.nextInt(words.size())).group();
      try {
        UniverseFile.parse(SMALL.substring(0, word.start()) + other + SMALL.substring(word.end()));
      } catch (InvalidUniverseException e) {
        assertThat(e).hasMessageStartingWith("Cannot ");
        refused++;
      }
    }
    assertThat(refused).isBetween(500, 1900);
  }
}
