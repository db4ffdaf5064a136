package io.armillary.core.crossmatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.LimitExceededException;
import io.armillary.api.query.Position;
import io.armillary.api.query.Query;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.text.TextSource;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PositionsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "name,ra,dec\nA,187.5,-0.51\n",
        "Targets for tonight\r\n\r\nTarget Name;RA (deg);Dec (deg);mag\r\nA;187,5;-0,51;12,3\r\n;;;\r\n",
        "# id\tRAJ2000\tDEJ2000\nA\t12 30 00.0\t-00 30 36\n",
        "name,ra,dec\nA,12:30:00,−00:30:36.0\n",
        "name,ra,dec\nA,12h30m00s,-0d30m36s\n",
        "name,ra,dec\nA,187°30′,-0° 30′ 36″\n",
        "name;ra;dec\nA;12,5h;-0:30,6\n",
        "[{\"name\":\"A\",\"ra\":187.5,\"dec\":-0.51}]",
        "{\"Name\":\"A\",\"RA\":\"12:30:00\",\"Dec\":\"-0.51\"}\n"
      })
  void everySpellingGivesTheSamePlace(String file) throws IOException {
    assertThat(read(file))
        .singleElement()
        .satisfies(
            position -> {
              assertThat(position.name()).isEqualTo("A");
              assertThat(position.point().ra()).isCloseTo(187.5, within(1e-12));
              assertThat(position.point().dec()).isCloseTo(-0.51, within(1e-12));
            });
  }

  @Test
  void namesAndRadiiHaveDefaultsAndTimesAreRead() throws IOException {
    List<Position> positions =
        read("ra,dec,radius (arcsec),time\n1,2,36,2017-01-01 00:00:00\n3,4,,57754.5\n");
    assertThat(positions)
        .containsExactly(
            new Position("1", SkyPoint.of(1, 2), 0.01, 1_483_228_837_000_000_000L),
            new Position("2", SkyPoint.of(3, 4), 0.25, 1_483_272_000_000_000_000L));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ra,dec|150:30:00,2|marked as degrees",
        "ra,dec|10:61:00,2|below 60",
        "ra,dec|10,91|from -90 to 90",
        "ra,dec|10,2h|in degrees",
        "ra,dec|ten,2|is not a number",
        "ra,dec|10,|dec is missing",
        "ra,dec,radius|1,2,-1|a radius is from 0",
        "ra,dec,time|1,2,3/4/2025|year first"
      })
  void doubtfulPositionIsRefusedWithItsLine(String header, String row, String cause) {
    assertThatThrownBy(() -> read(header + "\n" + row))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContainingAll("(line 2)", cause);
  }

  @Test
  void tooManyPositionsAreRefused() {
    assertThatThrownBy(() -> read("{\"ra\":1,\"dec\":2}\n".repeat(Query.MAX_LIST_SIZE + 1)))
        .isInstanceOf(LimitExceededException.class);
  }

  private static List<Position> read(String file) throws IOException {
    return TargetList.read(TextSource.of(file), ColumnChoices.ofRadius(0.25), notice -> {})
        .positions();
  }
}
