package io.armillary.tests.browser;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.support.ui.Select;

/** The ADQL tab, on the demo survey. */
@Tag("system")
class AdqlPageIT {
  private final Browser browser = new Browser(RunningServer.demo().uri());
  private final Sky sky = new Sky(browser);

  @AfterEach
  void nothingIsBlockedOrAskedOfAnotherHost() {
    browser.assertNoComplaints();
  }

  private void run(String query) {
    browser.type("#adql", query, Keys.chord(Keys.CONTROL, Keys.ENTER));
    browser.settle();
  }

  @Test
  void regionsAndCentresGoOnTheMapAndTheRowsInTheTableAndTheDownload() throws IOException {
    String visits = " FROM registry.visit WHERE target_name = 'ECDFS' AND band = 'u' ORDER BY id";
    browser.open("tab=adql");
    run("SELECT id, s_region" + visits);
    assertThat(browser.column(1))
        .containsExactly("2025090300012", "2025090600011", "2025090900010");
    browser.expect("#depth", "3 rows deep");
    browser.expect("#readout", "03:3");
    assertThat(sky.isShaded(0.3, 0.3)).isTrue();
    assertThat(browser.download("#downloads button", "adql.csv").stream().skip(1))
        .map(line -> line.split(",")[0])
        .isEqualTo(browser.column(1));
    browser.find("#results th button").click();
    browser.find("[aria-sort=ascending] button").click();
    browser.expect("#results tr:first-child td", "2025090900010");

    run("SELECT TOP 1 id, s_ra, s_dec" + visits);
    sky.click(0, 0);
    browser.expect("#record", "2025090300012");

    // An arrowhead, whose corners go clockwise.
    run("SELECT TOP 1 POLYGON(200, 3, 203, -3, 200, -1, 197, -3) AS s_region FROM registry.band");
    assertThat(sky.isShaded(0.2, 1.5)).isTrue();
    assertThat(sky.isShaded(0.2, -1.2)).isFalse();
  }

  @Test
  void anErrorIsMarkedAtItsLineAndColumn() {
    browser.open("tab=adql");
    run("SELECT id FROM registry.visit\nWHERE exposuretime > 1");
    browser.expect("#problem", "line 2, column 7");
    assertThat(browser.texts("#adql-editor mark")).containsExactly("exposuretime");
  }

  @Test
  void anAnswerThatIsCutShortSaysSo() {
    browser.open("adql=SELECT+detector+FROM+registry.visit_detector_region&tab=adql");
    browser.expect("#summary h2", "The first 10,000 rows");
  }

  @Test
  void everyExampleFindsRows() {
    browser.open("tab=adql");
    int examples = browser.texts("#adql-examples option").size() - 1;
    assertThat(examples).isGreaterThanOrEqualTo(3);
    for (int i = 1; i <= examples; i++) {
      new Select(browser.find("#adql-examples")).selectByIndex(i);
      browser.settle();
      assertThat(browser.column(1))
          .as("%s", browser.texts("#adql-editor pre, #problem"))
          .isNotEmpty();
    }
  }
}
