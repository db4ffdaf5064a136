package io.armillary.tests.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.interactions.Actions;

/**
 * The page's map. A place on it is some degrees east and north of its middle, at the middle's
 * scale.
 */
record Sky(Browser browser) {
  private static final Pattern FIELD = Pattern.compile("field ([\\d.]+)°");

  /** Returns the degrees across the map's shorter side. */
  double field() {
    Matcher field = FIELD.matcher(browser.texts("#readout").get(0));
    assertThat(field.find()).as("the field is in degrees").isTrue();
    return Double.parseDouble(field.group(1));
  }

  void point(double east, double north) {
    moveTo(east, north).perform();
  }

  void click(double east, double north) {
    moveTo(east, north).click().perform();
    browser.settle();
  }

  void drag(int right, int down) {
    browser.actions().dragAndDropBy(browser.find("#sky"), right, down).perform();
  }

  /** Returns the red, green and blue of a place, added up. A deeper place is brighter. */
  int brightness(double east, double north) {
    List<Integer> colour = pixels("sky", east, north, 0);
    return colour.get(0) + colour.get(1) + colour.get(2);
  }

  /**
   * Tells whether a place has a colour of depth, and not that of the bare sky or the grey survey.
   */
  boolean isShaded(double east, double north) {
    return brightness(east, north) > 240;
  }

  /** Tells whether the outline of what is chosen or pointed at passes through a place. */
  boolean isOutlined(double east, double north) {
    browser.settle();
    return pixels("marks", east, north, 2).stream().anyMatch(value -> value > 0);
  }

  private Actions moveTo(double east, double north) {
    return browser.actions().moveToElement(browser.find("#sky"), -toPixels(east), -toPixels(north));
  }

  private int toPixels(double degrees) {
    Dimension size = browser.find("#sky").getSize();
    return (int) Math.round(degrees / field() * Math.min(size.width, size.height));
  }

  /** Returns the channels of a canvas's pixels within some distance of a place. */
  private List<Integer> pixels(String canvas, double east, double north, int within) {
    Object channels =
        browser.script(
            """
            const [id, left, up, within] = arguments;
            const canvas = document.getElementById(id);
            const [x, y] = [canvas.width / 2 - left - within, canvas.height / 2 - up - within];
            return [...canvas.getContext("2d").getImageData(x, y, 2 * within + 1, 2 * within + 1).data];
            """,
            canvas,
            toPixels(east),
            toPixels(north),
            within);
    return ((List<?>) channels).stream().map(value -> ((Number) value).intValue()).toList();
  }
}
