package io.armillary.core.crossmatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.armillary.api.query.Position;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.table.SampleTables;
import io.armillary.core.text.Json;
import io.armillary.core.text.TextSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TargetListTest {
  private final List<String> notices = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "MAIN_ID,RAdeg,DEdeg,RadVel,FLUX_RADIUS,e_RAdeg\nNGC 7,187.5,-0.51,300,4,1\n",
        "objName,raStack,decStack,raMean,decMean,raMeanErr\nNGC 7,1,2,187.5,-0.51,3\n",
        "Object Name|R.A. [h]|Decl. [°]\nNGC 7|12.5|-0.51\n",
        "PSRJ,RAJ,DECJ\nNGC 7,12:30:00,-00:30:36\n",
        "name,ra_rad,dec_rad\nNGC 7,3.2724923475,-0.0089011792\n",
        "name,RA (deg),Dec (deg)\nNGC 7,187:30:00,-00:30:36\n",
        "name,ra,dec\nNGC 7,12ʰ30ᵐ00ˢ,-0°30′36″\n",
        "name,ra,dec\nNGC 7,123000.0,-003036\n",
        "name,ra,dec\n,h,deg\nNGC 7,12.5,-0.51\n#gone,1,2\n# a \"remark\n",
        "name,RAh,RAm,RAs,DE-,DEd,DEm,DEs\nNGC 7,12,30,0,-,0,30,36\n",
        " # |identifier|coord1 (ICRS,J2000/2000)\n---|---|---\n1|NGC 7|12 30 00 -00 30 36\n======\n",
        "#Column\tRAJ2000\t(F9.5)\n\nName\tRAB1950\tDEB1950\t_RAJ2000\t_DEJ2000\n \tdeg\tdeg\tdeg\tdeg\n--\t--\t--\t--\t--\nNGC 7\t1\t2\t187.5\t-00.51\n",
        ",name,ra,dec\n0,NGC 7,187.5,-0.51\n",
        "    name     ra   dec\n0  NGC 7  187.5 -0.51\n",
        "# my list\n# name ra dec type\nNGC 7 187.5 -0.51 barred spiral\n",
        "Target Name   RA (J2000)   Dec (J2000)\nNGC 7         12 30 00.0   -00 30 36\n",
        "| name | ra | dec |\n|--|--:|--:|\n| NGC 7 | 187.5 | -0.51 |\n",
        "NGC 7 12 30 00.0 -00 30 36 2000.0\n",
        "NGC 7;187,5;-0,51\n",
        "\\fixlen = T\n|  name|   ra|  dec|\n|  char|    d|    d|\n|      |    h|  deg|\n NGC 7   12.5 -0.51\n",
        "Byte-by-byte Description of file: t.dat\n--------------------\n 1- 5 A5 --- Name Its name\n 7-11 F5.1 deg RAdeg [0/360] RA\n13-17 F5.2 deg DEdeg Dec\n--------------------\nNote (1): x\n--------------------\nNGC 7 187.5 -0.51\n",
        "fk5\npoint(12:30:00,-00:30:36) # point=x text={NGC 7}\n",
        "{\"name\":{\"0\":\"NGC 7\"},\"ra\":{\"0\":187.5},\"dec\":{\"0\":-0.51}}",
        "{\"NGC 7\":{\"ra\":187.5,\"dec\":-0.51}}",
        "{\"columns\":[\"ra\",\"dec\"],\"index\":[\"NGC 7\"],\"data\":[[187.5,-0.51]]}",
        "{\"name\":[\"NGC 7\"],\"ra\":[187.5],\"dec\":[-0.51]}"
      })
  void everyShapeOfListGivesTheSameTarget(String file) throws IOException {
    List<Position> positions = read(file).positions();
    assertThat(positions).extracting(Position::name).containsExactly("NGC 7");
    assertThat(positions.get(0).radius()).isZero();
    assertAt(positions.get(0), 187.5, -0.51);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tabledata", "binary2", "fits", "ecsv"})
  void ucdsChooseTheColumnsAndUnitsAreHonoured(String format) throws IOException {
    Position first =
        TargetList.read(
                SampleTables.source(SampleTables.stars(format)),
                ColumnChoices.ofRadius(0),
                notices::add)
            .positions()
            .get(0);
    assertThat(first.name()).isEqualTo("4611686018427387905");
    assertAt(first, 90, -30);
    assertThat(notices).isEmpty();
  }

  @Test
  void sextractorNamesItsColumnsInComments() throws IOException {
    Position position =
        read("#   1 NUMBER  Number\n#   2 FLUX_APER  [count]\n#   4 ALPHA_J2000  RA  [deg]\n#   5 DELTA_J2000  Dec  [deg]\n 12 1.5 2.5 30.0 40.0\n")
            .positions()
            .get(0);
    assertThat(position.name()).isEqualTo("12");
    assertAt(position, 30, 40);
  }

  @Test
  void galacticCoordinatesAreConverted() throws IOException {
    TargetList list = read("GLON,GLAT\n0,90\n122.93192,27.12825\n");
    assertAt(list.positions().get(0), 192.85948, 27.12825);
    assertThat(list.positions().get(1).point().dec()).isCloseTo(90, within(1e-6));
    assertThat(list.reading().galactic()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {"radius (mas)|3600", "radius (\")|3.6", "radius_arcmin|0.06", "Radius [deg]|0.001"})
  void aRadiusHasTheUnitOfItsHeading(String heading, String value) throws IOException {
    assertThat(read("ra,dec," + heading + "\n1,2," + value).positions().get(0).radius())
        .isCloseTo(0.001, within(1e-15));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "ra,dec,date|1,2,2025-01-01|time_column=none",
        "ra,dec,date|1,2,45658|serial date for 2025-01-01",
        "ra,dec,radius|1,2,1.1|radius_column=none",
        "ra,dec,radius (Rsun)|1,2,700|No radius on the sky was read from 'radius (Rsun)'",
        "ra,dec,raduis|1,2,3|No radius on the sky was read from 'raduis'",
        "name,ra,dec|lost,,nan|Skipped 1 row with no position: 'lost' (line 2)",
        "ra,dec,ra_deg,dec_deg|1,2,3,4|not from 'ra_deg' and 'dec_deg'",
        "id,name,ra,dec|1,a,3,4|from 'name', not from 'id'"
      })
  void whatMayNotBeMeantHasANotice(String header, String row, String notice) throws IOException {
    read(header + "\n" + row);
    assertThat(notices).anyMatch(given -> given.contains(notice));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "RA_1,DEC_1,RA_2,DEC_2|'RA_1' and 'RA_2' could each",
        "x,y,u,v|among 'x', 'y', 'u' and 'v'; choose with ra_column",
        "RA (B1950),Dec (B1950),u,v|frame 'B1950'",
        "elon,elat,u,v|ecliptic",
        "pmra,pmdec,ra_error,dec_error|no columns of right ascension"
      })
  void unclearColumnsAreRefusedByName(String header, String cause) {
    assertThatThrownBy(() -> read(header + "\n1,2,3,4\n"))
        .hasMessageContaining(cause)
        .isInstanceOfSatisfying(
            UnclearColumns.class, e -> assertThat(String.join(",", e.columns())).isEqualTo(header));
  }

  @Test
  void theUsersChoicesWinInSilence() throws IOException {
    ColumnChoices choices =
        new ColumnChoices(
            Map.of(
                ColumnRole.RA,
                "ra_2",
                ColumnRole.NAME,
                "tag",
                ColumnRole.RADIUS,
                "size_arcmin",
                ColumnRole.TIME,
                "none"),
            List.of(),
            0);
    TextSource file =
        TextSource.of("name,tag,RA_1,DEC_1,RA_2,DEC_2,size_arcmin,date\na,b,1,2,3,4,30,soon\n");
    assertThat(TargetList.read(file, choices, notices::add).positions())
        .containsExactly(new Position("b", SkyPoint.of(3, 4), 0.5, null));
    assertThat(notices).isEmpty();
  }

  @Test
  void aBadFirstRowWithNoHeaderIsNotTakenForATitle() {
    assertThatThrownBy(() -> read("a,about 5,2\nb,3,4\nc,5,6\n"))
        .hasMessageContaining("first row (line 1)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"Cr110 2108 Al1 6696.03 4.02 -1.48", "4730.54 19.78 0.5", "a,12,30,0.0,-5,30,36"})
  void numbersWithNoHeaderThatNeedNotBeAPlaceAreRefused(String row) {
    assertThatThrownBy(() -> read(row + "\n" + row)).isInstanceOf(UnclearColumns.class);
  }

  @Test
  void rowsKeepTheirNumbersWhenOthersAreSkipped() throws IOException {
    assertThat(read("ra,dec\n1,2\n-999,-999\n#5,6\n3,4\n").positions())
        .extracting(Position::name)
        .containsExactly("1", "3");
    assertThat(read("name,ra,dec\n#1,1,2\n#2,3,4\n").positions())
        .extracting(Position::name)
        .containsExactly("#1", "#2");
  }

  @Test
  void jsonObjectsMayEachHaveTheirOwnMembers() throws IOException {
    String list =
        "[{\"name\":\"a\",\"ra\":1,\"dec\":2,\"radius\":1},{\"id\":5,\"RA\":3,\"Dec\":4,\"radius_arcmin\":30}]";
    assertThat(read(list).positions())
        .containsExactly(
            new Position("a", SkyPoint.of(1, 2), 1, null),
            new Position("5", SkyPoint.of(3, 4), 0.5, null))
        .isEqualTo(Positions.read(Json.read(list)));
  }

  private TargetList read(String file) throws IOException {
    return TargetList.read(TextSource.of(file), ColumnChoices.ofRadius(0), notices::add);
  }

  private static void assertAt(Position position, double ra, double dec) {
    assertThat(position.point().ra()).isCloseTo(ra, within(1e-6));
    assertThat(position.point().dec()).isCloseTo(dec, within(1e-6));
  }
}
