package io.armillary.core.sky;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.geometry.S2Point;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PixelizationTest {
  private final Random random = new Random(4);

  private static Pixelization named(String scheme, int level) {
    return scheme.equals("htm") ? new Htm(level) : new Healpix(level);
  }

  @ParameterizedTest
  @CsvSource({
    "htm, 0, 45, -45, 8",
    "htm, 0, 135, -45, 9",
    "htm, 0, 315, 45, 12",
    "htm, 0, 45, 45, 15",
    "htm, 1, 1, -1, 32",
    "htm, 1, 45, -89, 33",
    "htm, 1, 89, -1, 34",
    "htm, 1, 45, -35, 35",
    "healpix, 0, 45, 45, 0",
    "healpix, 0, 0, 0, 4",
    "healpix, 0, 359, 0, 4",
    "healpix, 0, 270, 0, 7",
    "healpix, 0, 315, -45, 11",
    "healpix, 1, 0, -20, 16",
    "healpix, 1, 20, 0, 17",
    "healpix, 1, 340, 0, 18",
    "healpix, 1, 0, 20, 19",
    "healpix, 29, 45, 90, 288230376151711743",
    "healpix, 29, 45, -90, 2305843009213693952"
  })
  void pixelsAreNumberedAsTheirDefinitionsSay(
      String scheme, int level, double ra, double dec, long id) {
    assertThat(named(scheme, level).pixel(SkyPoint.of(ra, dec))).isEqualTo(id);
  }

  @ParameterizedTest
  @CsvSource({"htm, 24", "healpix, 29"})
  void thePixelOfAPointIsNearItAndInsideItsParent(String scheme, int deepest) {
    for (int round = 0; round < 3000; round++) {
      SkyPoint point = Figure.place(random);
      int level = 1 + random.nextInt(deepest);
      Pixelization pixels = named(scheme, level);
      long id = pixels.pixel(point);
      Shape pixel = Shape.of(pixels.region(id));
      assertThat(pixels.ids().contains(id)).isTrue();
      assertThat(id / 4).isEqualTo(named(scheme, level - 1).pixel(point));
      // A HEALPix pixel's edges are not great circles, so it bulges a little beyond its corners.
      double slack = scheme.equals("htm") ? 0 : 10.0 / (1L << level);
      assertThat(pixel.overlaps(Shape.of(Region.circle(point, slack))))
          .as("%s at level %s", point, level)
          .isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({"htm, 0", "htm, 3", "healpix, 0", "healpix, 3"})
  void pixelsTileTheSkyAndHoldTheirOwnCenters(String scheme, int level) {
    Pixelization pixels = named(scheme, level);
    double area = 0;
    for (long id = pixels.ids().lowerEndpoint(); pixels.ids().contains(id); id++) {
      Shape pixel = Shape.of(pixels.region(id));
      S2Point center = pixel.cap().center();
      assertThat(pixels.pixel(SkyPoint.along(center.getX(), center.getY(), center.getZ())))
          .isEqualTo(id);
      area += pixel.area();
    }
    assertThat(area).isCloseTo(4 * Math.PI, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"htm, 0", "htm, 4", "healpix, 0", "healpix, 1", "healpix, 4"})
  void aCoverIsWhatBruteForceFinds(String scheme, int level) {
    Pixelization pixels = named(scheme, level);
    Map<Long, Shape> all = new TreeMap<>();
    for (long id = pixels.ids().lowerEndpoint(); pixels.ids().contains(id); id++) {
      all.put(id, Shape.of(pixels.region(id)));
    }
    for (int round = 0; round < 150; round++) {
      Figure figure =
          Figure.near(Figure.place(random), Math.pow(10, random.nextDouble(-4, 2)), random);
      Shape shape = figure.shape();
      assertThat(cover(pixels, shape))
          .as("%s", figure.region())
          .isNotEmpty()
          .isEqualTo(all.keySet().stream().filter(id -> all.get(id).overlaps(shape)).toList());
    }
  }

  @ParameterizedTest
  @CsvSource({"htm, 24", "healpix, 29"})
  void aDeepCoverHoldsEachPixelWhoseCornerItTouches(String scheme, int deepest) {
    for (int round = 0; round < 300; round++) {
      Pixelization pixels = named(scheme, 1 + random.nextInt(deepest));
      long id = pixels.pixel(Figure.place(random));
      for (SkyPoint corner : ((Region.Polygon) pixels.region(id)).vertices()) {
        assertThat(cover(pixels, Shape.of(Region.circle(corner, 0)))).contains(id);
      }
    }
  }

  @Test
  void theEstimateIsNearTheSizeOfTheCover() {
    Shape cone = Shape.of(Region.fromPos("CIRCLE 10 20 3"));
    for (Pixelization pixels : List.of(new Htm(8), new Healpix(8))) {
      assertThat(pixels.estimate(cone) / cover(pixels, cone).size()).isBetween(0.8, 1.25);
    }
  }

  private static List<Long> cover(Pixelization pixels, Shape shape) {
    List<Long> ids = new ArrayList<>();
    pixels.cover(shape, ids::add);
    return ids;
  }
}
