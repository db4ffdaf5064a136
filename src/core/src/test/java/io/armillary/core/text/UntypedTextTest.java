package io.armillary.core.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class UntypedTextTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "9007199254740993|,|9007199254740993",
        "-9223372036854775808|,|-9223372036854775808",
        "+007|,|7",
        "12.0|,|12",
        "1,234|,|1234",
        "1.234|;|1234",
        "1,234,567|;|1234567",
        "1 234|;|1234",
        "\u22125|,|-5",
        "12,0|;|12"
      })
  void wholeNumbersAreExactInEverySpelling(String text, char delimiter, long value) {
    assertThat(new UntypedText(text, notation(delimiter)).toLong()).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "30.5|,|30.5",
        "30,5|;|30.5",
        "1,234|;|1.234",
        "1.234|,|1.234",
        "0,123|,|0.123",
        "1.234,5|;|1234.5",
        "1,234.5|,|1234.5",
        "1\u00A0234,5|;|1234.5",
        "1,5E-3|;|0.0015",
        "nan|,|NaN",
        "-Inf|,|-Infinity"
      })
  void decimalsTakeAPointOrAComma(String text, char delimiter, double value) {
    assertThat(Double.valueOf(new UntypedText(text, notation(delimiter)).toDouble()))
        .isEqualTo(Double.valueOf(value));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,234|;|thousands separator",
        "1.234|,|thousands separator",
        "2.02506E+12|,|with all its digits",
        "1.5|,|whole number",
        "9223372036854775808|,|64 bits",
        "-|,|whole number",
        "\u0663|,|whole number"
      })
  void aDoubtfulWholeNumberIsRefused(String text, char delimiter, String cause) {
    assertThatThrownBy(() -> new UntypedText(text, notation(delimiter)).toLong())
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,234", "1e999", "1d", "0x1p3", "1,2,3", "n.a.n"})
  void aDoubtfulDecimalIsRefused(String text) {
    assertThatThrownBy(() -> new UntypedText(text, Notation.COMMA_TABLE).toDouble())
        .isExactlyInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith("'" + text + "'");
  }

  @Test
  void yamlScalarsFollowYaml11() {
    assertThat(
            Stream.of("1_000", "0x1F", "010", "0", "-12")
                .map(text -> UntypedText.ofYaml(text).toLong()))
        .containsExactly(1000L, 31L, 8L, 0L, -12L);
    assertThat(
            Stream.of(".NaN", "-.inf", "1.0e+3").map(text -> UntypedText.ofYaml(text).toDouble()))
        .containsExactly(Double.NaN, Double.NEGATIVE_INFINITY, 1000.0);
    assertThat(Stream.of("Yes", "off", "TRUE").map(text -> UntypedText.ofYaml(text).toBoolean()))
        .containsExactly(true, false, true);
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+x", "-x", "@x", " =x", "\tx", "'", "''", "'=x", "'x", ""})
  void textThatASpreadsheetWouldRunOrLoseIsGuardedAndComesBack(String text) {
    assertThat(SpreadsheetText.guard(text)).isEqualTo("'" + text);
    assertThat(SpreadsheetText.unguard("'" + text)).isEqualTo(text);
  }

  @ParameterizedTest
  @EnumSource(names = "YAML", mode = EnumSource.Mode.EXCLUDE)
  void leadingZeroIsDecimalOutsideYaml(Notation notation) {
    assertThat(
            Stream.of("010", "-010", "+010", "09")
                .map(text -> new UntypedText(text, notation).toLong()))
        .containsExactly(10L, -10L, 10L, 9L);
  }

  @ParameterizedTest
  @EnumSource(names = "YAML", mode = EnumSource.Mode.EXCLUDE)
  void yamlNumbersAreRefusedOutsideYaml(Notation notation) {
    for (String text : new String[] {"0x1F", "1_000", "1_0.5", ".inf", "-.inf", ".nan"}) {
      UntypedText given = new UntypedText(text, notation);
      assertThatThrownBy(given::toLong)
          .hasMessageStartingWith("'" + text + "' is not a whole number");
      assertThatThrownBy(given::toDouble).hasMessage("'" + text + "' is not a number");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,234", "1 234", "1,5"})
  void anArgumentHasNoGroupingOrDecimalComma(String text) {
    assertThatThrownBy(UntypedText.ofArgument(text)::toLong).hasMessageContaining("whole number");
    assertThatThrownBy(UntypedText.ofArgument(text)::toDouble).hasMessageContaining("not a number");
  }

  private static Notation notation(char delimiter) {
    return delimiter == ';'
        ? Notation.SEMICOLON_TABLE
        : delimiter == '\t' ? Notation.TAB_TABLE : Notation.COMMA_TABLE;
  }
}
