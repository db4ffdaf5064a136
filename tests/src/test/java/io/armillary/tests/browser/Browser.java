package io.armillary.tests.browser;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.remote.RemoteWebDriver;
import org.openqa.selenium.support.ui.ExpectedConditions;
import org.openqa.selenium.support.ui.WebDriverWait;

/** A headless Chromium, with what a user does on the page. Elements are named by CSS selectors. */
final class Browser implements AutoCloseable {
  private final ChromeDriverService service;
  private final RemoteWebDriver driver;
  private final WebDriverWait patience;

  Browser() throws IOException {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(System.getProperty("chromium", "/usr/bin/chromium"))
            .addArguments(
                "--headless=new",
                "--no-sandbox",
                "--disable-dev-shm-usage",
                "--disable-background-networking");
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    // ChromeDriver itself would ask Selenium Manager, which downloads browsers.
    service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(
                new File(System.getProperty("chromedriver", "/usr/bin/chromedriver")))
            .build();
    service.start();
    driver = new RemoteWebDriver(service.getUrl(), options, false);
    patience = new WebDriverWait(driver, Duration.ofSeconds(60), Duration.ofMillis(50));
  }

  /** Loads an address afresh, in a window of some width. */
  void open(String address, int width) {
    driver.get("about:blank");
    driver.manage().window().setSize(new Dimension(width, 900));
    driver.get(address);
  }

  String address() {
    return driver.getCurrentUrl();
  }

  WebElement find(String selector) {
    return patience.until(ExpectedConditions.visibilityOfElementLocated(By.cssSelector(selector)));
  }

  /** Returns the text of each match, as it is now. */
  List<String> texts(String selector) {
    return ((List<?>)
            script(
                "return [...document.querySelectorAll(arguments[0])].map(e => e.innerText)",
                selector))
        .stream().map(String::valueOf).toList();
  }

  /** Waits until a match holds some text. */
  void expect(String selector, String text) {
    patience
        .withMessage(
            () ->
                selector
                    + " to hold '"
                    + text
                    + "', not "
                    + texts(selector)
                    + "; "
                    + texts(".error, #query-error"))
        .until(ignored -> texts(selector).stream().anyMatch(found -> found.contains(text)));
  }

  void expectInAddress(String text) {
    patience.until(ExpectedConditions.urlContains(text));
  }

  /** Replaces the text of a box, by typing. */
  void type(String selector, CharSequence... keys) {
    WebElement box = find(selector);
    box.sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.DELETE);
    box.sendKeys(keys);
  }

  void ask(String element, String where) {
    find("#kind").sendKeys(Keys.HOME);
    type("#subject", element, Keys.ESCAPE);
    type("#where", where, Keys.ENTER);
  }

  /** Clicks some pixels right of and below the middle of the map. */
  void clickSky(int right, int down) {
    new Actions(driver).moveToElement(find("#sky"), right, down).click().perform();
  }

  void dragSky(int right, int down) {
    new Actions(driver).dragAndDropBy(find("#sky"), right, down).perform();
  }

  /** Switches on a layer of the map, if it is off. */
  void showLayer(String name) {
    find("#legend label");
    driver.findElements(By.xpath("//*[@id='legend']//label[.='" + name + "']/input")).stream()
        .filter(box -> !box.isSelected())
        .forEach(WebElement::click);
  }

  void upload(Path file) {
    driver.findElement(By.id("import-file")).sendKeys(file.toString());
  }

  void giveToken(String token) {
    type("#token", token, Keys.ENTER);
  }

  /** Returns the red, green and blue that the map shows some pixels from its middle, once drawn. */
  List<Integer> colour(int right, int down) {
    find("#map[aria-busy=false]");
    Object values =
        driver.executeAsyncScript(
            """
        const [right, down, done] = arguments;
        const sky = document.getElementById("sky");
        const read = () => sky.getContext("2d").getImageData(sky.width / 2 + right, sky.height / 2 + down, 1, 1);
        requestAnimationFrame(() => done([...read().data].slice(0, 3)));
        """,
            right,
            down);
    return ((List<?>) values).stream().map(value -> ((Number) value).intValue()).toList();
  }

  Object script(String source, Object... arguments) {
    return driver.executeScript(source, arguments);
  }

  /**
   * Returns the script errors and policy violations since the last call. A refused request is
   * neither.
   */
  List<String> complaints() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .filter(message -> !message.matches("(?s).*api/v1/.*status of 40[013].*"))
        .toList();
  }

  /** Returns the address of all that the present page has loaded. */
  List<String> requests() {
    return ((List<?>) script("return performance.getEntriesByType('resource').map(e => e.name)"))
        .stream().map(String::valueOf).toList();
  }

  @Override
  public void close() {
    try (service) {
      driver.quit();
    }
  }
}
