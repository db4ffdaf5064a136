package io.armillary.tests.browser;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The page on a registry that starts empty, has closed reads, and is loaded through the page. */
@Tag("system")
class PageIT {
  private static final String READER = "reader-token-of-the-page-test";
  private static RunningServer server;
  private static Browser browser;
  private static Sky sky;
  private static String emptyAdvice;
  private static String readersPrompt;
  private static String writersPrompt;

  @BeforeAll
  static void importThroughThePage() throws URISyntaxException {
    server = RunningServer.start(Map.of("ARMILLARY_READ_TOKEN", READER));
    browser = new Browser(server.uri());
    sky = new Sky(browser);
    browser.load("", Browser.DESKTOP);
    readersPrompt = browser.find("#token-reason").getText();
    browser.giveToken(READER);
    emptyAdvice = browser.find("#empty").getText();
    browser.upload("#import-file", Path.of(PageIT.class.getResource("small-survey.yaml").toURI()));
    writersPrompt = browser.find("#token-reason").getText();
    browser.giveToken(server.token());
    browser.expect("#notice", "Imported small-survey.yaml: 14 new records.");
  }

  @AfterAll
  static void stop() {
    try (RunningServer stopped = server) {
      assertThat(stopped.log()).doesNotContain(READER);
    }
  }

  @AfterEach
  void nothingIsBlockedOrAskedOfAnotherHost() {
    browser.assertNoComplaints();
  }

  @Test
  void anEmptyRegistrySaysHowToLoadOneAndALoadedOneDoesNot() {
    assertThat(emptyAdvice).contains("This registry is empty", "./armillary import", "--demo");
    browser.open("");
    assertThat(browser.script("return document.getElementById('empty').hidden")).isEqualTo(true);
  }

  @Test
  void aTokenIsAskedForInAPersonsWordsAndGoesWithDownloads() throws IOException {
    assertThat(readersPrompt).startsWith("This registry is private.");
    assertThat(writersPrompt).contains("it needs the writer's token");
    assertThat(readersPrompt + writersPrompt).doesNotContain("Authorization", "Bearer", "header");
    browser.open("at=0+0");
    assertThat(browser.download("#downloads a", "visit.csv").get(1))
        .startsWith("O'Cam,9007199254740993,r,");
  }

  @Test
  void aVisitAcrossRaZeroIsShadedWithEastOnTheLeftUnlessItsBandIsOff() {
    browser.open("center=0+0&field=10");
    // The visit spans RA -1 to 3.
    assertThat(sky.isShaded(2.5, -0.4)).isTrue();
    assertThat(sky.isShaded(-0.6, -0.4)).isTrue();
    assertThat(sky.isShaded(-2.5, -0.4)).isFalse();
    sky.point(2.5, -0.4);
    browser.expect("#tip", "1 visit here O'Cam visit 9007199254740993, band r");
    assertThat(sky.isOutlined(3, -0.4)).isTrue();
    browser.choose("#bands [data-band=r]");
    assertThat(sky.isShaded(2.5, -0.4)).isFalse();
  }

  @Test
  void aVisitOnTheWholeSkysEdgeIsShadedOnBothSidesAndNotBetween() {
    browser.open("center=181+0");
    assertThat(sky.isShaded(161.3, 0.5)).isTrue();
    assertThat(sky.isShaded(-161.3, 0.5)).isTrue();
    assertThat(sky.isShaded(-50, 0.5)).isFalse();
  }

  @Test
  void aVisitOnThePoleIsShadedAllAroundIt() {
    browser.open("center=0+90&field=10");
    for (double[] place : new double[][] {{0.3, 0.8}, {-0.3, -0.8}, {0.8, -0.3}, {-0.8, 0.3}}) {
      assertThat(sky.isShaded(place[0], place[1])).isTrue();
    }
    assertThat(sky.isShaded(3.8, 1.5)).isFalse();
  }

  @Test
  void ellipsesUnionsAndIntersectionsAreShadedWhereTheyAre() {
    browser.open("center=100+0&field=10");
    // Each pair is a place in a region, and one outside it that its parts' bounds would hold.
    assertThat(List.of(sky.isShaded(0.7, 2.7), sky.isShaded(-0.7, 2.7)))
        .containsExactly(true, false);
    assertThat(List.of(sky.isShaded(-2.1, -0.2), sky.isShaded(-0.2, -0.2)))
        .containsExactly(true, false);
    assertThat(List.of(sky.isShaded(-0.3, -2.4), sky.isShaded(0.3, -2.4)))
        .containsExactly(true, false);
    // Two parts of the union overlap here, but they are one visit.
    sky.point(-2.1, -0.2);
    browser.expect("#tip", "1 visit here");
  }

  @Test
  void tooManyVisitsAreCountedByTheServerAndDrawnExactlyOnceFewAreInView() {
    server.post("api/v1/records/instrument", "[{\"name\": \"Crowd\"}]").json();
    server.post("api/v1/records/day_obs", "[{\"instrument\": \"Crowd\", \"id\": 1}]").json();
    server
        .post(
            "api/v1/records/physical_filter",
            "[{\"instrument\": \"Crowd\", \"name\": \"f\", \"band\": \"g\"}]")
        .json();
    String visit =
        """
        {"instrument": "Crowd", "id": %d, "day_obs": 1, "physical_filter": "f", "region": "CIRCLE %s %s 0.2"}""";
    String visits =
        IntStream.range(0, 4900)
            .mapToObj(i -> visit.formatted(i, 200 + i % 70 / 10.0, 50 + i / 70 / 10.0))
            .collect(joining("\n"));
    server.post("api/v1/records/visit", visits).json();

    browser.open("center=203.5+53.5&field=30");
    browser.expect("#depth", "visits touching a cell");
    assertThat(sky.isShaded(0.3, 0.3)).isTrue();
    assertThat(sky.isShaded(8, 0.3)).isFalse();
    sky.point(0.3, 0.3);
    browser.expect("#tip", "Crowd visit");

    browser.ask("visit", "instrument = 'Crowd'");
    browser.expect("#summary h2", "4,900 visits");
    browser.expect("#depth", "visits touching a cell");
    browser.find("#sky").sendKeys("++++++");
    browser.expect("#depth", "visits deep");
  }

  @Test
  void aClickListsWhatCoversThePointAndOpensARecordWithItsExactId() {
    browser.open("center=0+0&field=10");
    sky.click(-2.5, 0);
    browser.expect("#summary", "No visit covers this place.");
    sky.click(2.5, 0);
    assertThat(browser.column(2)).containsExactly("9007199254740993");
    browser.find("#results td").click();
    browser.expect("#record > dl", "<b>x</b>");
    assertThat(browser.texts("#record > dl dd")).contains("9007199254740993");
    assertThat(browser.texts("#record summary")).anyMatch(text -> text.endsWith("O'Cam"));
    browser.search("9007199254740993", "O'Cam visit 9007199254740993");
  }

  @Test
  void aTypedPositionIsFoundInEverySpelling() {
    browser.open("");
    for (String position :
        List.of("359.5 -0.5", "-0.5, -0.5", "23:58:00 -00:30:00", "23h58m -0d30m")) {
      browser.search(position, "23:58:00.00 −00:30:00.0");
      browser.expect("#count-tract", "1 tract");
      browser.search("10 10", "00:40:00.00");
    }
  }

  @Test
  void markupInARecordIsShownAsText() {
    browser.open("");
    browser.search("<b>x</b>", "<b>x</b>");
    assertThat(browser.texts("#results td")).contains("<b>x</b>", "9007199254740993");
    assertThat(browser.texts("b")).doesNotContain("x");
  }

  @Test
  void anErrorIsMarkedWhereItIs() {
    browser.open("");
    browser.ask("visit", "band = 'r' AND visit.exposuretime > 1");
    browser.expect("#problem", "Did you mean exposure_time?");
    assertThat(browser.texts("#where-editor mark")).containsExactly("visit.exposuretime");
  }

  @Test
  void anEmptyAnswerSaysWhy() {
    browser.open("");
    browser.ask("visit", "band = 'y'");
    browser.expect("#count", "No rows");
    assertThat(browser.find("#results").getText()).contains("'y'");
  }

  @Test
  void namesAndValuesAreCompleted() {
    browser.open("tab=query");
    browser.type(
        "#where",
        "instr",
        Keys.TAB,
        " = 'O",
        Keys.TAB,
        " AND visit.targ",
        Keys.ARROW_DOWN,
        Keys.ENTER);
    assertThat(browser.find("#where").getDomProperty("value"))
        .isEqualTo("instrument = 'O''Cam' AND visit.target_name");
  }

  @Test
  void aLinkRestoresTheViewTheQueryAndTheRecord() {
    browser.open("");
    browser.ask("visit", "instrument = 'O''Cam' AND visit > 1");
    browser.expect("#count", "of 5");
    browser.find("[data-column=id]").click();
    browser.find("[aria-sort=ascending] button").click();
    browser.find("[aria-sort=descending]");
    sky.drag(-60, 0);
    browser.actions().moveToElement(browser.find("h1")).perform();
    browser.find("#results tbody tr").sendKeys(Keys.ENTER);
    browser.expectInAddress("9007199254740993");
    List<String> shown = browser.texts("#readout, #results, #record");

    browser.open(browser.fragment());
    browser.expect("#record", "<b>x</b>");
    assertThat(browser.texts("#readout, #results, #record")).isEqualTo(shown);
    assertThat(shown.get(0)).doesNotStartWith("00:00:00");
  }

  @Test
  void theMapWorksByKeyboard() {
    browser.open("center=0+0&field=12");
    browser.find("#sky").sendKeys("+", Keys.ARROW_LEFT, Keys.ENTER);
    browser.expect("#readout", "field 8°");
    browser.expect("#summary", "RA 1");
    browser.expect("#results", "9007199254740993");
    browser.press("0");
    assertThat(sky.field()).isGreaterThan(160);
  }

  @Test
  void theDiagramShowsEachElementWithItsFieldsAndCount() {
    browser.open("");
    browser.find("#show-universe").click();
    browser.find("#diagram [data-element=physical_filter]").click();
    assertThat(browser.texts("#diagram g")).hasSize(server.get("api/v1/elements").json().size());
    assertThat(browser.texts("#element code")).containsExactly("instrument", "name", "band");
    browser.expect("#element button", "List ");
    browser.find("#element button").click();
    browser.expect("#results", "green");
  }
}
