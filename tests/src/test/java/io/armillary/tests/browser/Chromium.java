package io.armillary.tests.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Suppliers;
import io.armillary.cli.host.Tether;
import io.armillary.tests.process.Product;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.json.Json;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.remote.RemoteWebDriver;

/** The one headless Chromium of this run. It and its driver end with the run, even a killed one. */
final class Chromium {
  private static final Pattern STARTED = Pattern.compile("started successfully on port (\\d+)\\.");
  private static final Supplier<Chromium> SHARED = Suppliers.memoize(Chromium::start);

  private final Path downloads = Product.temporaryFolder();
  private final URI driverAddress;
  private final RemoteWebDriver driver;

  private Chromium() throws IOException {
    // Selenium's own ChromeDriver would ask Selenium Manager, which downloads browsers.
    Path log = Product.temporaryFolder().resolve("chromedriver.log");
    ProcessBuilder command =
        new ProcessBuilder(System.getProperty("chromedriver", "/usr/bin/chromedriver"), "--port=0");
    Process process =
        Tether.start(command.redirectErrorStream(true).redirectOutput(log.toFile()), "TERM");
    while (!STARTED.matcher(Files.readString(log)).find()) {
      assertThat(Tether.ends(process, Duration.ofMillis(20))).as(Files.readString(log)).isFalse();
    }
    String port = STARTED.matcher(Files.readString(log)).results().toList().get(0).group(1);
    driverAddress = URI.create("http://127.0.0.1:" + port);
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(System.getProperty("chromium", "/usr/bin/chromium"))
            .addArguments(
                "--headless=new",
                "--no-sandbox",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--lang=en-US",
                // Chromium ends when this pipe closes, so it cannot outlive its driver.
                "--remote-debugging-pipe")
            .setExperimentalOption(
                "prefs", Map.of("download.default_directory", downloads.toString()));
    // A test of the proxy has an authority of its own.
    options.setAcceptInsecureCerts(true);
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    driver = new RemoteWebDriver(driverAddress.toURL(), options, false);
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  try {
                    driver.quit();
                  } finally {
                    Tether.cut(process, Duration.ofSeconds(10));
                  }
                }));
  }

  static Chromium shared() {
    return SHARED.get();
  }

  RemoteWebDriver driver() {
    return driver;
  }

  /** Returns the folder in which downloads are saved. */
  Path downloads() {
    return downloads;
  }

  /** Sets the size of the page. A window cannot be made as narrow as a phone. */
  void resize(int width, int height) {
    Map<String, Object> metrics =
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false);
    String body =
        new Json().toJson(Map.of("cmd", "Emulation.setDeviceMetricsOverride", "params", metrics));
    HttpRequest request =
        HttpRequest.newBuilder(
                driverAddress.resolve("/session/" + driver.getSessionId() + "/goog/cdp/execute"))
            .version(HttpClient.Version.HTTP_1_1)
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build();
    HttpResponse<String> response =
        HttpClient.newHttpClient().sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
  }

  private static Chromium start() {
    try {
      return new Chromium();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
