package io.armillary.tests.browser;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;

/** The page on a registry that starts empty, has closed reads, and is loaded through the page. */
@Tag("system")
class PageIT {
  private static final String READER = "reader-token-of-the-page-test";
  private static RunningServer server;
  private static Browser browser;
  private static String emptyAdvice;

  @BeforeAll
  static void importThroughThePage() throws IOException, URISyntaxException {
    server = RunningServer.start(Map.of("ARMILLARY_READ_TOKEN", READER));
    browser = new Browser();
    browser.open(server.uri().toString(), 1400);
    browser.giveToken(READER);
    emptyAdvice = browser.find("#empty").getText();
    browser.upload(Path.of(PageIT.class.getResource("small-survey.yaml").toURI()));
    browser.giveToken(server.token());
    browser.expect("#notice", "Imported small-survey.yaml: 14 new records.");
  }

  @AfterAll
  static void stop() {
    try (RunningServer stopped = server;
        Browser closed = browser) {
      assertThat(stopped.log()).doesNotContain(READER);
    }
  }

  @AfterEach
  void nothingIsBlockedOrAskedOfAnotherHost() {
    assertThat(browser.complaints()).isEmpty();
    assertThat(browser.requests())
        .isNotEmpty()
        .allMatch(address -> address.startsWith(server.uri().toString()));
  }

  private static void open(String view) {
    browser.open(server.uri() + "#" + view, 1400);
    browser.expect("#count", "Rows 1");
  }

  @Test
  void anEmptyRegistrySaysHowToLoadOneAndALoadedOneDoesNot() {
    assertThat(emptyAdvice).contains("This registry is empty", "./armillary import", "--demo");
    open("");
    assertThat(browser.script("return document.getElementById('empty').hidden")).isEqualTo(true);
  }

  @Test
  void aVisitAcrossRaZeroIsDrawnInItsBandWithEastOnTheLeft() {
    open("center=0+0&field=10");
    browser.expect("#drawn", "1 visit");
    // The visit spans RA -1 to 3, and a degree is some 45 pixels.
    for (int right : new int[] {-110, 25}) {
      assertThat(browser.colour(right, 20))
          .satisfies(rgb -> assertThat(rgb.get(0)).isGreaterThan(rgb.get(1) + 25));
    }
    assertThat(browser.colour(110, 20).get(0)).isLessThan(40);
    browser.find("[title='Show or hide band r']").click();
    assertThat(browser.colour(-110, 20).get(0)).isLessThan(40);
  }

  @Test
  void aVisitOnThePoleIsDrawnAllAroundIt() {
    open("center=0+90&field=10");
    browser.expect("#drawn", "1 visit");
    for (int[] offset : new int[][] {{9, 21}, {-9, -21}, {21, -9}, {-21, 9}}) {
      assertThat(browser.colour(offset[0], offset[1]))
          .satisfies(rgb -> assertThat(rgb.get(1)).isGreaterThan(rgb.get(0) + 25));
    }
    assertThat(browser.colour(170, 70).get(1)).isLessThan(50);
  }

  @Test
  void ellipsesUnionsAndIntersectionsAreDrawnWhereTheyAre() {
    open("center=100+0&field=10");
    browser.expect("#drawn", "3 visit");
    // Each pair is a place in a region, and one outside it that its parts' bounds would hold.
    int[][][] places = {{{-30, -120}, {30, -120}}, {{90, 10}, {10, 10}}, {{15, 110}, {-15, 110}}};
    for (int[][] pair : places) {
      List<Integer> inside = browser.colour(pair[0][0], pair[0][1]);
      assertThat(inside.get(0)).as(Arrays.toString(pair[0])).isGreaterThan(inside.get(1) + 15);
      assertThat(browser.colour(pair[1][0], pair[1][1]).get(0))
          .as(Arrays.toString(pair[1]))
          .isLessThan(40);
    }
  }

  @Test
  void aClickListsWhatCoversThePointAndOpensARecordWithItsExactId() {
    open("center=0+0&field=10");
    browser.clickSky(110, 0);
    browser.expect("#covers", "Nothing covers");
    browser.clickSky(-110, 0);
    browser.expect("#covers [data-element=visit] li", "9007199254740993");
    browser.find("#covers [data-element=visit] li button").click();
    browser.expect("#record > dl", "<b>x</b>");
    assertThat(browser.texts("#record > dl dd")).contains("9007199254740993");
    assertThat(browser.texts("#record summary")).anyMatch(text -> text.endsWith("O'Cam"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"359.5 -0.5", "-0.5, -0.5", "23:58:00 -00:30:00", "23h58m -0d30m"})
  void aTypedPositionIsFoundInEverySpelling(String position) {
    open("");
    browser.type("#position", position, Keys.ENTER);
    browser.expect("#covers", "RA 359.5°, Dec -0.5°");
    browser.expect("#covers [data-element=tract] li", "tiles");
  }

  @Test
  void markupInARecordIsShownAsText() {
    open("");
    browser.ask("visit", "target_name = '<b>x</b>'");
    browser.expect("#results", "9007199254740993");
    browser.expect("#count", "of 1");
    assertThat(browser.texts("#results td")).contains("<b>x</b>", "9007199254740993");
    assertThat(browser.texts("b")).isEmpty();
  }

  @Test
  void anErrorIsMarkedWhereItIs() {
    open("");
    browser.ask("visit", "band = 'r' AND visit.exposuretime > 1");
    browser.expect("#query-error", "Did you mean exposure_time?");
    assertThat(browser.texts("#where-editor mark")).containsExactly("visit.exposuretime");
  }

  @Test
  void anEmptyAnswerSaysWhy() {
    open("");
    browser.ask("visit", "band = 'y'");
    browser.expect("#count", "No rows");
    assertThat(browser.find("#results").getText()).contains("'y'");
  }

  @Test
  void namesAndValuesAreCompleted() {
    open("");
    browser.type(
        "#where",
        "instr",
        Keys.TAB,
        " = ",
        Keys.TAB,
        " AND visit.targ",
        Keys.ARROW_DOWN,
        Keys.ENTER);
    assertThat(browser.find("#where").getDomProperty("value"))
        .isEqualTo("instrument = 'O''Cam' AND visit.target_name");
  }

  @Test
  void aLinkRestoresTheViewTheQueryAndTheRecord() {
    open("center=0+0&field=10");
    browser.dragSky(60, 0);
    browser.ask("visit", "visit > 1");
    browser.expect("#count", "of 5");
    browser.find("[data-column=id]").click();
    browser.find("[aria-sort=ascending] button").click();
    browser.find("[aria-sort=descending]");
    browser.find("#results tbody tr").sendKeys(Keys.ENTER);
    browser.expectInAddress("9007199254740993");
    List<String> shown = browser.texts("#readout, #results, #record");

    open(browser.address().substring(browser.address().indexOf('#') + 1));
    browser.expect("#record", "<b>x</b>");
    assertThat(browser.texts("#readout, #results, #record")).isEqualTo(shown);
    assertThat(shown.get(0)).doesNotStartWith("00:00:00");
  }

  @Test
  void theMapWorksByKeyboard() {
    open("center=0+0&field=12");
    browser.find("#sky").sendKeys("+", Keys.ARROW_LEFT, Keys.ENTER);
    browser.expect("#readout", "field 8°");
    browser.expect("#covers", "RA 1.000");
    browser.expect("#covers [data-element=visit]", "9007199254740993");
  }

  @Test
  void theDiagramShowsEachElementWithItsFieldsAndCount() {
    open("");
    browser.find("#show-universe").click();
    browser.find("#diagram [data-element=physical_filter]").click();
    assertThat(browser.texts("#diagram g")).hasSize(server.get("api/v1/elements").json().size());
    assertThat(browser.texts("#element code")).containsExactly("instrument", "name", "band");
    browser.expect("#element button", "List 2 records");
    browser.find("#element button").click();
    browser.expect("#results", "green");
  }

  @Test
  void aNarrowWindowNeedsNoSidewaysScrolling() {
    browser.open(server.uri().toString(), 500);
    browser.expect("#count", "Rows 1");
    assertThat(
            browser.script(
                "return document.documentElement.scrollWidth <= innerWidth && innerWidth <= 500"))
        .isEqualTo(true);
  }
}
