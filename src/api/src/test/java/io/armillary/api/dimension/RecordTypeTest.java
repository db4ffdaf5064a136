package io.armillary.api.dimension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.error.InvalidRecordException;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RecordTypeTest {
  private final RecordType plates = Library.UNIVERSE.element("plate").recordType();
  private final DimensionRecord plate =
      plates.of(Map.of("site", "A", "id", 7, "glass", "g", "seconds", 30));

  @Test
  void fieldsAreKeysThenMetadataThenTheRegion() {
    assertThat(plates.names())
        .containsExactly("site", "id", "glass", "label", "seconds", "note", "region");
  }

  @Test
  void smallNumbersAreWidenedAndFieldsLeftOutAreNull() {
    assertThat(plate.toMap().values()).containsExactly("A", 7L, "g", null, 30.0, null, null);
    assertThat(plate.get("seconds", Double.class)).contains(30.0);
    assertThat(plate.region()).isEmpty();
    assertThat(plate.timespan()).isEmpty();
    assertThat(plate.key()).containsExactly("A", 7L);
    assertThat(plate.dataId()).hasToString("{site: A, plate: 7, glass: g}");
  }

  @Test
  void recordsWithNanAreEqual() {
    assertThat(plate.with("seconds", Double.NaN))
        .isEqualTo(plate.with("seconds", Float.NaN))
        .isNotEqualTo(plate);
  }

  @Test
  void onlyAShortDeclaredLengthIsEnforcedAndItCountsCodePoints() {
    assertThat(
            plate.with("label", "\uD83D\uDD2D".repeat(4)).get("label", String.class).orElseThrow())
        .hasSize(8);
    assertThat(plate.with("note", "x".repeat(1000)).get("note", String.class).orElseThrow())
        .hasSize(1000);
  }

  static Stream<Arguments> misfits() {
    return Stream.of(
        Arguments.of("label", "12345", "label has a length of 5, and the most is 4."),
        Arguments.of(
            "note", "x".repeat(65_537), "note has a length of 65537, and the most is 65536."),
        Arguments.of(
            "note", "a\0b", "note holds a NUL or half a surrogate pair, which cannot be stored."),
        Arguments.of(
            "note", "\uD83D", "note holds a NUL or half a surrogate pair, which cannot be stored."),
        Arguments.of("seconds", "30", "seconds must be of type float, not '30'."),
        Arguments.of("glass", null, "glass is missing."),
        Arguments.of("second", 1, "plate has no field 'second'. Did you mean seconds?"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("misfits")
  void aMisfitNamesTheRecordAndTheCause(String field, Object value, String cause) {
    Map<String, Object> values = plate.toMap();
    values.put(field, value);
    assertThatThrownBy(() -> plates.of(values))
        .isInstanceOf(InvalidRecordException.class)
        .hasMessage("Cannot accept plate {site: A, plate: 7}: " + cause);
  }

  @Test
  void aFieldCannotBeReadAsAnotherType() {
    assertThatThrownBy(() -> plate.get("id", String.class))
        .hasMessage("Cannot read plate.id as String: it is a Long.");
  }
}
