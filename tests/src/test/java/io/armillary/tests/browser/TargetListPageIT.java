package io.armillary.tests.browser;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.support.ui.Select;

/** Lists of targets on the demo survey, whose deep fields have 3 visits in each of 6 bands. */
@Tag("system")
class TargetListPageIT {
  private final Browser browser = new Browser(RunningServer.demo().uri());

  @AfterEach
  void nothingIsBlockedOrAskedOfAnotherHost() {
    browser.assertNoComplaints();
  }

  /** Drops a file of some text on the page. WebDriver cannot drag from outside the browser. */
  private void drop(String name, String text) {
    browser.script(
        """
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([arguments[1]], arguments[0]));
        document.getElementById("sky").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
        """,
        name,
        text);
    browser.settle();
  }

  private void chooseColumn(String role, String column) {
    new Select(browser.find("#" + role + "-column")).selectByValue(column);
    browser.settle();
  }

  @Test
  void aDroppedListIsCountedByBandDrawnAndDownloaded() throws IOException {
    browser.open("");
    drop(
        "mine.csv",
        "name,ra,dec,mag\n<i>south</i>,53.1,-28.1,21.5\n=north,53.1,40,19\nblank,,,20\n");
    browser.expect("#list-facts", "2 targets · 1 skipped");
    browser.expect("#notices", "'blank' (line 4)");
    browser.expect("#summary h2", "1 of 2 targets covered");
    assertThat(browser.texts("#results th"))
        .containsExactly("name", "ra", "dec", "visits", "u", "g", "r", "i", "z", "y");
    assertThat(browser.texts("#results tbody tr"))
        .containsExactly("<i>south</i> 53.1 -28.1 18 3 3 3 3 3 3", "=north 53.1 40 0 0 0 0 0 0 0");
    assertThat(browser.download("#downloads button", "counts.csv"))
        .containsExactly(
            "name,ra,dec,visits,u,g,r,i,z,y",
            "<i>south</i>,53.1,-28.1,18,3,3,3,3,3,3",
            "'=north,53.1,40,0,0,0,0,0,0,0");

    // The map is centred between the two, which are 68.1 degrees apart.
    Sky sky = new Sky(browser);
    sky.click(0, -33.55);
    browser.expect("#record h2", "<i>south</i>");
    assertThat(browser.texts("#record .plot .count")).containsExactly("3", "3", "3", "3", "3", "3");

    browser.choose("#list-keep");
    browser.choose("#list-unmatched");
    browser.choose("#show-matches");
    browser.expect("#count", "of 19");
    List<String> saved = browser.download("#downloads button", "matches.csv");
    assertThat(saved).hasSize(1 + 19).filteredOn(line -> line.contains(",21.5")).hasSize(18);
    assertThat(saved.stream().skip(1).map(line -> line.split(",")[0].replace("'", "")))
        .isEqualTo(browser.column(1));
  }

  @Test
  void aPastedListIsMatchedAndItsTimeColumnCanBeTurnedOff() {
    browser.open("tab=targets");
    browser.type("#list-text", "name ra dec date\nnova 03:32:24 -28:06:00 2019-05-01");
    browser
        .find("#list-text")
        .sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.chord(Keys.CONTROL, "x"));
    browser.choose("#search-tab");
    browser.find("#position").sendKeys(Keys.chord(Keys.CONTROL, "v"));
    browser.expect("#summary h2", "0 of 1 target covered");
    browser.expect("#notices", "Time menu");
    assertThat(browser.texts("#notices").get(0)).doesNotContain("time_column");

    chooseColumn("time", "none");
    assertThat(browser.column(4)).containsExactly("18");
    browser.choose("#bands [data-band=y]");
    assertThat(browser.texts("#results tbody tr")).containsExactly("nova 53.1 -28.1 15 3 3 3 3 3");
  }

  @Test
  void columnsThatCannotBeGuessedAreChosenFromMenus() throws IOException {
    Path file = Product.temporaryFolder().resolve("odd.csv");
    Files.writeString(file, "label,across,up\nnear,53.1,-30.7\n");
    browser.open("tab=targets");
    browser.upload("#list-file", file);
    browser.expect("#problem", "menu");
    chooseColumn("ra", "across");
    chooseColumn("dec", "up");
    chooseColumn("name", "label");
    assertThat(browser.texts("#results tbody tr")).containsExactly("near 53.1 -30.7 0 0 0 0 0 0 0");

    new Select(browser.find("#list-unit")).selectByVisibleText("deg");
    browser.type("#list-radius", "2.5", Keys.TAB);
    browser.expect("#show-matches", "18 matches");
  }

  @Test
  void targetsOfOneNameAreCountedApartAcrossBatchesAndMatchesArePaged() {
    browser.open("");
    drop(
        "twins.csv",
        IntStream.range(0, 300)
            .mapToObj(i -> i % 3 == 0 ? "twin,53.1,-28.1" : "twin,53.1,40")
            .collect(Collectors.joining("\n", "name,ra,dec\n", "\n")));
    browser.expect("#summary h2", "100 of 300 targets covered");
    assertThat(browser.column(4)).startsWith("18", "0", "0", "18");
    browser.choose("#show-matches");
    browser.find("#next").click();
    browser.expect("#count", "Rows 51–100 of 1,800");
  }
}
