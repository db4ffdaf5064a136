package io.armillary.tests.browser;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.tests.process.Product;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.remote.RemoteWebDriver;
import org.openqa.selenium.support.ui.ExpectedConditions;
import org.openqa.selenium.support.ui.WebDriverWait;

/** What a user does on one server's page. Elements are named by CSS selectors. */
public final class Browser {
  public static final int DESKTOP = 1400;
  static final int PHONE = 360;

  private final Chromium chromium = Chromium.shared();
  private final RemoteWebDriver driver = chromium.driver();
  private final URI server;

  public Browser(URI server) {
    this.server = server;
  }

  /** Loads the page afresh with some fragment, and waits for its answer. */
  public void open(String fragment) {
    load("#" + fragment, DESKTOP);
    settle();
  }

  /** Loads one of the server's addresses afresh, in a window of some width. */
  public void load(String path, int width) {
    driver.get("about:blank");
    chromium.resize(width, 800);
    driver.get(server + path);
  }

  /** Waits until the answer and the map have all that they asked for, and are drawn. */
  public void settle() {
    find("#sky-view[aria-busy=false] #map[aria-busy=false]");
    driver.executeAsyncScript("requestAnimationFrame(() => setTimeout(arguments[0]))");
  }

  String fragment() {
    return String.valueOf(script("return location.hash.slice(1)"));
  }

  void back() {
    driver.navigate().back();
  }

  public WebElement find(String selector) {
    return patience()
        .until(ExpectedConditions.visibilityOfElementLocated(By.cssSelector(selector)));
  }

  /** Clicks something that asks a question, and waits for the answer. */
  void choose(String selector) {
    find(selector).click();
    settle();
  }

  /** Returns the text of each match, as it is now, with each run of white space as one space. */
  List<String> texts(String selector) {
    return strings(
        script(
            """
            const text = (node) => (node.innerText ?? node.textContent).replace(/\\s+/g, " ").trim();
            return [...document.querySelectorAll(arguments[0])].map(text);
            """,
            selector));
  }

  /** Returns the cells of a column of the table, counted from 1. */
  List<String> column(int number) {
    return texts("#results td:nth-child(" + number + ")");
  }

  /** Waits until a match holds some text. */
  public void expect(String selector, String text) {
    patience()
        .withMessage(
            () ->
                "%s to hold '%s', not %s; %s"
                    .formatted(selector, text, texts(selector), texts(".error, #problem")))
        .until(ignored -> texts(selector).stream().anyMatch(found -> found.contains(text)));
  }

  void expectInAddress(String text) {
    patience().until(ExpectedConditions.urlContains(text));
  }

  /** Replaces the text of a box, by typing. */
  void type(String selector, CharSequence... keys) {
    WebElement box = find(selector);
    box.sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.DELETE);
    box.sendKeys(keys);
  }

  /** Presses keys, wherever the focus is. */
  void press(CharSequence... keys) {
    actions().sendKeys(keys).perform();
  }

  /** Presses Tab until a match has the focus. */
  void tabTo(String selector) {
    for (int presses = 0; !hasFocus(selector); presses++) {
      assertThat(presses).as("presses of Tab to reach %s", selector).isLessThan(60);
      press(Keys.TAB);
    }
  }

  boolean hasFocus(String selector) {
    return Objects.equals(
        script("return document.activeElement.matches(arguments[0])", selector), true);
  }

  /** Searches, and waits for an answer that has some words in its heading. */
  void search(String text, String heading) {
    type("#position", text, Keys.ENTER);
    expect("#summary h2", heading);
    settle();
  }

  /** Runs a query for records, in the Query tab. */
  void ask(String element, String where) {
    choose("#query-tab");
    find("#kind").sendKeys(Keys.HOME);
    type("#subject", element, Keys.ESCAPE);
    type("#where", where, Keys.ENTER);
    settle();
  }

  /** Gives a file to a file chooser, which is hidden behind a button. */
  public void upload(String selector, Path file) {
    driver.findElement(By.cssSelector(selector)).sendKeys(file.toString());
  }

  public void giveToken(String token) {
    type("#token", token, Keys.ENTER);
  }

  /** Clicks a download, and returns the lines of the file that it saves under some name. */
  public List<String> download(String selector, String name) throws IOException {
    Path file = chromium.downloads().resolve(name);
    find(selector).click();
    Product.await(name + " is saved", () -> file.toFile().length() > 0);
    List<String> lines = Files.readAllLines(file);
    Files.delete(file);
    return lines;
  }

  Actions actions() {
    return new Actions(driver, Duration.ZERO);
  }

  Object script(String source, Object... arguments) {
    return Objects.requireNonNullElse(driver.executeScript(source, arguments), "");
  }

  /**
   * Checks that no script has failed and nothing was blocked since the last call, and that the page
   * asked nothing of another host. A request that the server refuses is no fault of the page's.
   */
  public void assertNoComplaints() {
    assertThat(driver.manage().logs().get(LogType.BROWSER).getAll())
        .filteredOn(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .allMatch(message -> message.matches("(?s).*/(api/v1|tap)/.*status of 40[013].*"));
    assertThat(strings(script("return performance.getEntriesByType('resource').map(e => e.name)")))
        .isNotEmpty()
        .allMatch(address -> address.startsWith(server.toString()) || address.startsWith("data:"));
  }

  private WebDriverWait patience() {
    return new WebDriverWait(driver, Duration.ofSeconds(60), Duration.ofMillis(25));
  }

  private static List<String> strings(Object list) {
    return ((List<?>) list).stream().map(String::valueOf).toList();
  }
}
