package io.armillary.tests.browser;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/**
 * Searches, filters and queries on the demo survey. Its deep field ECDFS has 18 visits in 3 nights.
 */
@Tag("system")
class DemoPageIT {
  private static final String ECDFS = "at=53.1+-28.1";
  private static final String BAND_COUNTS = "#summary .plot .count";

  private final Browser browser = new Browser(RunningServer.demo().uri());
  private final Sky sky = new Sky(browser);

  @AfterEach
  void nothingIsBlockedOrAskedOfAnotherHost() {
    browser.assertNoComplaints();
  }

  @Test
  void afterASearchThePanelTheMapTheTableAndTheDownloadShowOnePlace() throws IOException {
    browser.open("records=visit&where=instrument='DeepCam' AND band='u'");
    browser.expect("#count", "of 9");
    browser.choose("#search-tab");
    browser.search("53.1 -28.1", "03:32:24.00 −28:06:00.0");

    assertThat(browser.texts("#count-visit, #count"))
        .containsExactly("18 visits", "Rows 1–18 of 18");
    browser.expect("#readout", "03:32:24.00 −28:06:00.0");
    List<String> visits = browser.column(2);
    assertThat(browser.download("#downloads a", "visit.csv").stream().skip(1))
        .map(line -> line.split(",")[1])
        .isEqualTo(visits);

    browser.choose("#count-tract");
    assertThat(browser.column(2)).containsExactly("237");
    browser.back();
    browser.expect("#summary h2", "The whole survey");
  }

  @Test
  void aQueryTakesTheMapToItsAnswerAndGreysTheRest() {
    browser.open(ECDFS);
    browser.ask("visit", "instrument = 'DeepCam' AND target_name = 'COSMOS' AND band = 'u'");
    browser.expect("#summary h2", "3 visits");
    browser.expect("#depth", "3 visits deep");
    assertThat(browser.texts("#readout").get(0)).matches("(09:59|10:0[01]):\\S+ \\+02:.*");
    assertThat(sky.isShaded(0.3, 0.3)).isTrue();
    // The equatorial stripe passes here, but is no part of the answer.
    assertThat(sky.isShaded(3.3, 0.3)).isFalse();
  }

  @Test
  void theSearchBoxTakesNamesIdsAndRadii() {
    browser.open("");
    browser.search("elais s1", "ELAIS-S1");
    browser.expect("#count-visit", "18 visits");

    browser.search("tract 237", "rings tract 237");
    assertThat(browser.texts("#count-visit, #count-patch"))
        .containsExactly("18 visits", "16 patches");

    browser.type("#position", "2025090300012", Keys.ENTER);
    browser.expect("#choices", "DeepCam visit 2025090300012 WideCam visit 2025090300012");
    browser.choose("#choices button");
    assertThat(browser.column(2)).containsExactly("2025090300012");
    browser.expect("#count-visit_detector_region", "45");

    browser.search("53.1 -28.1 30'", "Within 30′ of 03:32:24.00");
    browser.expect("#count-tract", "3 tracts");
    browser.search("ecdfs 2 arcsec", "Within 2″ of ECDFS");

    browser.type("#position", "Andromeda", Keys.ENTER);
    browser.expect("#choices", "Nothing here has the name or id “Andromeda”");
    browser.type("#position", "10 95", Keys.ENTER);
    browser.expect("#choices", "That is not a position");
  }

  @Test
  void aDeepFieldIsShadedAndOnlyWhatIsPointedAtIsOutlined() {
    browser.open(ECDFS + "&center=53.1+-28.1&field=7");
    browser.expect("#depth", "18 visit detector regions deep");
    browser.expect("#drawn", "tracts and patches");
    assertThat(sky.brightness(0.3, 0.2)).isGreaterThan(sky.brightness(2.05, 0.2));
    assertThat(sky.isShaded(3.4, 0.2)).isFalse();

    // The first visit has a corner at RA 53.216, Dec -26.068.
    assertThat(sky.isOutlined(0.10, 2.03)).isFalse();
    browser.actions().moveToElement(browser.find("#results td")).perform();
    assertThat(sky.isOutlined(0.10, 2.03)).isTrue();
    sky.point(0.3, 0.2);
    browser.expect("#tip", "visit detector regions here DeepCam visit 202509");
  }

  @Test
  void theWholeSkyShowsOppositePlacesAtOnce() {
    browser.open(ECDFS + "&hidden=visit/WideCam");
    browser.choose("#zoom-all");
    // These are where Hammer's projection puts COSMOS and the wide area, some 150 degrees apart.
    assertThat(sky.isShaded(139.5, 2.8)).isTrue();
    assertThat(sky.isShaded(-5, -26)).isTrue();
    assertThat(sky.isShaded(-100, 10)).isFalse();
    sky.click(139.5, 2.8);
    browser.expect("#count-visit", "18 visits");
    assertThat(browser.texts("#results td")).contains("COSMOS");
  }

  @Test
  void theGalacticPlaneIsDrawnWhereGalacticLatitudeIsZero() {
    // At its northernmost, the plane runs east and west.
    browser.open("at=12.85948+62.87175&center=12.85948+62.87175&field=2");
    assertThat(browser.texts("#summary p").get(0)).matches(".*l 122\\.93°, b -?0\\.00°");
    int onIt = Math.max(sky.brightness(0.21, 0), sky.brightness(0.21, 0.004));
    assertThat(onIt).isGreaterThan(sky.brightness(0.21, 0.05) + 80);
  }

  @Test
  void bandsAndDatesFilterThePlotTheMapAndTheDownload() throws IOException {
    browser.open(ECDFS);
    assertThat(browser.texts(BAND_COUNTS)).containsExactly("3", "3", "3", "3", "3", "3");
    assertThat(browser.texts("#summary [data-band=u] circle"))
        .map(title -> title.replaceAll(".* at |T.*", ""))
        .containsExactly("2025-09-04", "2025-09-07", "2025-09-10");

    browser.choose("#bands [data-band=g]");
    browser.find("#from").sendKeys("09052025");
    browser.find("#to").sendKeys("09072025");
    browser.expect("#count-visit", "5 visits");
    browser.settle();
    assertThat(browser.column(3)).containsExactly("u", "r", "i", "z", "y");
    assertThat(browser.texts(BAND_COUNTS)).containsExactly("1", "1", "1", "1", "1");
    browser.expect("#depth", "5 visit detector regions deep");
    assertThat(browser.download("#downloads a", "visit.csv")).hasSize(1 + 5);

    browser.find("#summary [data-band=u] circle").click();
    browser.expect("#record h2", "visit 2025090600011");
    browser.choose("#clear-filters");
    browser.expect("#count-visit", "18 visits");
  }

  @Test
  void everyExampleFindsRows() {
    browser.open("");
    int suggestions = browser.texts("#suggestions button").size();
    assertThat(suggestions).isEqualTo(3);
    browser.find("#suggestions button:nth-of-type(2)").click();
    browser.expect("#summary h2", "Within");
    browser.expect("#count", "Rows 1");

    browser.choose("#query-tab");
    browser.find("#examples button");
    int examples = browser.texts("#examples button").size();
    assertThat(examples).isGreaterThanOrEqualTo(3);
    for (int i = 1; i <= examples; i++) {
      browser.choose("#examples button:nth-of-type(" + i + ")");
      assertThat(browser.texts("#problem")).containsExactly("");
      assertThat(browser.column(1)).as("%s", browser.texts("#where-editor pre")).isNotEmpty();
    }
  }

  @Test
  void pagesAndTheDownloadHoldTheSameRows() throws IOException {
    browser.open("dimensions=visit&where=instrument='DeepCam'&order_by=-visit");
    List<String> visits = new ArrayList<>(browser.column(2));
    browser.find("#next").click();
    browser.expect("#count", "Rows 51–100");
    visits.addAll(browser.column(2));
    List<String> saved =
        browser.download("#downloads a", "data-ids.csv").stream()
            .skip(1)
            .map(line -> line.split(",")[1])
            .toList();
    assertThat(saved.subList(0, 100)).isEqualTo(visits);
    browser.expect("#count", "of " + saved.size());
  }

  @Test
  void aLinkWithNoTabKeepsItsViewQueryRecordPositionAndFilters() {
    browser.open(
        "center=53.10000+-28.10000&field=8.000&at=53.1+-28.1&records=visit&order_by=-id"
            + "&where=instrument+%3D+%27DeepCam%27+AND+band+%3D+%27u%27&record=tract"
            + "&id=%7B%22skymap%22%3A%22rings%22%2C%22tract%22%3A237%7D&muted=g&switched=visit%2FWideCam");
    browser.expect("#readout", "03:32:24.00 −28:06:00.0 · field 8°");
    assertThat(browser.column(2)).hasSize(9).startsWith("2025090900022");
    browser.expect("#record h2", "tract 237");
    assertThat(
            browser.script(
                "return [...document.querySelectorAll('#layer-list label:has(:not(:checked)[type])')].map(e => e.textContent)"))
        .asString()
        .contains("WideCam")
        .doesNotContain("DeepCam");
    browser.choose("#ask-pin");
    browser.expect("#count-visit", "15 visits");
  }

  @Test
  void theKeyboardReachesTheSearchTheFiltersTheTableAndTheTabs() {
    browser.open("");
    browser.press("/", "ECDFS", Keys.ENTER);
    browser.expect("#count-visit", "18 visits");
    browser.tabTo("#bands [data-band=u]");
    browser.press(Keys.SPACE);
    browser.expect("#count-visit", "15 visits");
    browser.tabTo("#results tbody tr");
    browser.press(Keys.ARROW_DOWN, Keys.ENTER);
    browser.expect("#record h2", "visit 2025090300014");
    browser.tabTo("#record summary");
    browser.press(Keys.ESCAPE);
    assertThat(browser.texts("#record")).containsExactly("");
    assertThat(browser.hasFocus("#results tr:nth-child(2)")).isTrue();
    browser.find("#search-tab").sendKeys(Keys.ARROW_RIGHT);
    browser.tabTo("#choose-list");
  }

  @Test
  void aPhoneShowsEachTabWithNoSidewaysScrolling() {
    browser.load("#" + ECDFS, Browser.PHONE);
    browser.settle();
    browser.find("#results td").click();
    browser.expect("#record h2", "visit 2025090300012");
    for (String tab : List.of("search", "targets", "query", "adql")) {
      assertThat(browser.script("return document.documentElement.scrollWidth <= innerWidth"))
          .isEqualTo(true);
      browser.choose("#" + tab + "-tab");
      assertThat(browser.find("#sky").getSize().width).isBetween(Browser.PHONE - 20, Browser.PHONE);
    }
    assertThat(browser.script("return document.documentElement.scrollWidth <= innerWidth"))
        .isEqualTo(true);
  }

  @Test
  void theHttpApiCanBeBrowsed() {
    browser.load("api.html", Browser.DESKTOP);
    browser.expect(".opblock-summary-path", "/query");
  }
}
