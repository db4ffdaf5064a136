package io.armillary.tests.browser;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The page on the demo survey. */
@Tag("system")
class DemoPageIT {
  private static final RunningServer SERVER = RunningServer.demo();
  private static Browser browser;

  @BeforeAll
  static void start() throws IOException {
    browser = new Browser();
  }

  @AfterAll
  static void stop() {
    browser.close();
  }

  @AfterEach
  void nothingIsBlockedOrAskedOfAnotherHost() {
    assertThat(browser.complaints()).isEmpty();
    assertThat(browser.requests())
        .isNotEmpty()
        .allMatch(
            address -> address.startsWith(SERVER.uri().toString()) || address.startsWith("data:"));
  }

  @Test
  void everyExampleFindsRows() {
    browser.open(SERVER.uri().toString(), 1400);
    browser.expect("#count", "Rows 1");
    int examples = browser.texts("#examples button").size();
    assertThat(examples).isGreaterThanOrEqualTo(3);
    for (int i = 1; i <= examples; i++) {
      browser.find("#examples button:nth-of-type(" + i + ")").click();
      browser.find("#query[aria-busy=false]");
      assertThat(browser.texts("#results tbody tr"))
          .as("%s", browser.texts("#where-editor pre, #query-error"))
          .isNotEmpty();
    }
  }

  @Test
  void pagesAndTheDownloadHoldTheSameRows() {
    browser.open(
        SERVER.uri() + "#dimensions=visit&where=instrument='DeepCam'&order_by=-visit", 1400);
    browser.expect("#count", "Rows 1–50");
    List<String> visits = new ArrayList<>(browser.texts("#results td:nth-child(2)"));
    browser.find("#next").click();
    browser.expect("#count", "Rows 51–100");
    visits.addAll(browser.texts("#results td:nth-child(2)"));
    List<String> saved =
        SERVER
            .get(browser.find("#downloads a").getDomAttribute("href"))
            .text()
            .lines()
            .skip(1)
            .map(line -> line.split(",")[1])
            .toList();
    assertThat(saved.subList(0, 100)).isEqualTo(visits);
    browser.expect("#count", "of " + saved.size());
  }

  @Test
  void detectorsAreFetchedOnlyWhenZoomedIn() {
    browser.open(SERVER.uri() + "#center=0+-30&field=125", 1400);
    browser.showLayer("DeepCam");
    browser.showLayer("rings");
    browser.expect("#drawn", "visit");
    browser.expect("#drawn", "tract");
    assertThat(browser.find("#map[aria-busy=false] #drawn").getText())
        .doesNotContain("visit_detector_region");
    browser.type("#position", "53.1 -28.1\n");
    browser.expect("#drawn", "visit_detector_region");
    browser.expect("#drawn", "patch");
  }

  @Test
  void tooManyRegionsAreShownAsDepth() {
    SERVER.post("api/v1/records/skymap?mode=skip_existing", "[{\"name\": \"crowd\"}]").json();
    String tracts =
        IntStream.range(0, 6400)
            .mapToObj(
                i ->
                    "{\"skymap\": \"crowd\", \"id\": "
                        + i
                        + ", \"region\": \"CIRCLE "
                        + (200 + i % 80 / 10.0)
                        + " "
                        + (50 + i / 80 / 10.0)
                        + " 0.1\"}")
            .collect(joining("\n"));
    SERVER.post("api/v1/records/tract?mode=skip_existing", tracts).json();
    browser.open(SERVER.uri() + "#center=204+54&field=30", 1400);
    browser.showLayer("crowd");
    Product.await(
        "the depth is fetched",
        () -> browser.requests().stream().anyMatch(address -> address.contains("query/depth")));
    assertThat(browser.colour(3, 3).get(2)).isGreaterThan(browser.colour(200, 3).get(2) + 5);
    assertThat(browser.texts("#drawn").get(0)).doesNotContain("6,400");
  }

  @Test
  void theHttpApiCanBeBrowsed() {
    browser.open(SERVER.uri() + "api.html", 1400);
    browser.expect(".opblock-summary-path", "/query");
  }
}
