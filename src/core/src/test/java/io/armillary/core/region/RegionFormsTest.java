package io.armillary.core.region;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Joiner;
import com.google.common.io.ByteSource;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.format.AnswerHeading;
import io.armillary.core.format.AnswerWriter;
import io.armillary.core.format.FlatFormat;
import io.armillary.core.format.Moc;
import io.armillary.core.format.MocFormat;
import io.armillary.core.format.VoDatatype;
import io.armillary.core.notice.Notices;
import io.armillary.core.sky.CellRanges;
import io.armillary.core.sky.MocShape;
import io.armillary.core.sky.Pixelization;
import io.armillary.core.sky.Shape;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegionFormsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Circle ICRS TOPOCENTER SPHERICAL2 10 -5 1.5 unit deg|CIRCLE 10 -5 1.5",
        "position j2000 1e1 .5|CIRCLE 10 0.5 0",
        "Union ICRS (Circle 1 2 3 Intersection (AllSky Position 4 5))|UNION (CIRCLE 1 2 3 INTERSECTION (CIRCLE 0 0 180 CIRCLE 4 5 0))"
      })
  void stcsIsRead(String text, String pos) {
    assertThat(StcS.parse(text).pos()).isEqualTo(pos);
  }

  @Test
  void boxIsAsWideOnTheSkyAsItSays() {
    Shape box = Shape.of(StcS.parse("BOX ICRS 10 60 2 4"));
    assertThat(
            Stream.of("11.99 60", "12.01 60", "8.01 60", "10 61.99", "10 62.01", "10 58.01")
                .map(place -> box.overlaps(Shape.of(StcS.parse("POSITION " + place)))))
        .containsExactly(true, false, true, true, false, true);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "CIRCLE GALACTIC 1 2 3|not GALACTIC",
        "CIRCLE ICRS 1 2 3 unit arcsec|unit of a region is deg",
        "CIRCLE ICRS 1 2 x|2 numbers before",
        "POLYGON ICRS 1 2 3 4 5|5 numbers",
        "CIRCLE ICRS 1 2 3 CIRCLE 1 2 3|goes on",
        "UNION ICRS (CIRCLE 1 2 3|parentheses",
        "NOT (CIRCLE ICRS 1 2 3)|before the condition",
        "BOX ICRS 1 2 0 1|above 0",
        "POSITION ICRS 1 91|91"
      })
  void badStcsIsRefusedWithItsCause(String text, String cause) {
    assertThatThrownBy(() -> StcS.parse(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0/1 1/0-1 3",
        "s0/1\n1/0,1,3 29/",
        "#MOCORDER 1\n1/ 3-7 0-1",
        "MOC 0/1 1/0-1 1/3",
        "{\"0\":[1],\"1\":[0,1,3],\"9\":[]}",
        "{\"s\":{\"1\":[0,1,3,4,5,6,7]}}"
      })
  void eachSpellingOfAMocHasTheSameCells(String text) {
    assertThat(MocNotation.isMoc(text)).isTrue();
    assertThat(cells(MocNotation.parse(text))).containsExactly(0L, 1L, 3L, 4L, 5L, 6L, 7L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1/48|0 to 47",
        "30/1|0 to 29",
        "1/5-3|5-3",
        "t3/1 s1/2|t3/1",
        "5 1/2|no place",
        "29/9999999999999999999|go up from 0",
        "{\"t\":[]}|its orders"
      })
  void badMocIsRefusedWithItsCause(String text, String cause) {
    assertThatThrownBy(() -> MocNotation.parse(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void ourOwnFitsIsReadBackAndOneThatIsCutShortIsRefused() throws IOException {
    Moc moc = new Moc(1);
    moc.add(3, 9);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    MocFormat.FITS.open(out).write(moc);
    ByteSource fits = ByteSource.wrap(out.toByteArray());
    assertThat(cells(MocFile.read(fits).cells().orElseThrow()))
        .containsExactly(3L, 4L, 5L, 6L, 7L, 8L);
    assertThatThrownBy(() -> MocFile.read(fits.slice(0, 2 * 2880 + 10)))
        .hasMessageContaining("cut short");
  }

  /**
   * Face 1 has half of the probability, and the first three cells of order 1 have 30%, 15% and 5%.
   */
  @ParameterizedTest
  @CsvSource({"0.2, 0", "0.4, 0 1", "0.9, 0 1 4 5 6 7", "1, 0 1 2 4 5 6 7"})
  void credibleRegionTakesTheDensestCellsFirst(double level, String expected) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    AnswerWriter<Object[]> table =
        FlatFormat.FITS.open(
            out,
            AnswerHeading.of(
                List.of(
                    AnswerColumn.of("UNIQ", VoDatatype.LONG, ""),
                    AnswerColumn.of("PROBDENSITY", VoDatatype.DOUBLE, "")),
                new Notices()));
    for (Object[] row : new Object[][] {{5, 12.5}, {16, 30}, {17, 15}, {18, 5}, {19, 0}}) {
      table.write(row);
    }
    table.finish();
    MocFile map = MocFile.read(ByteSource.wrap(out.toByteArray()));
    assertThat(map.cells()).isEmpty();
    assertThat(Joiner.on(' ').join(cells(map.credibleRegion(level)))).isEqualTo(expected);
  }

  /** Returns the cells of order 1 whose middles a set holds. */
  private static List<Long> cells(CellRanges ranges) {
    MocShape map = new MocShape(ranges);
    return LongStream.range(0, 48)
        .filter(
            cell -> map.overlaps(Shape.of(Pixelization.healpix(6).region((cell << 10) + 0x300))))
        .boxed()
        .toList();
  }
}
