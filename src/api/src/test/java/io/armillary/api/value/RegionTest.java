package io.armillary.api.value;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegionTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CIRCLE 10.5 -20.25 0.001",
        "CIRCLE 0 90 180",
        "CIRCLE 359.999999999999 0 0",
        "RANGE 350 10 -5 5",
        "RANGE 0 360 -90 90",
        "POLYGON 359 -1 1 -1 1 1 359 1",
        "POLYGON 0 89 120 89 240 89"
      })
  void posTextAndBytesComeBackUnchanged(String pos) {
    Region region = Region.fromPos(pos);
    assertThat(region.pos()).isEqualTo(pos);
    assertThat(Region.decode(region.encoded())).isEqualTo(region).hasSameHashCodeAs(region);
  }

  @ParameterizedTest
  @CsvSource({
    "' circle  -10 +1e1 .5 ', CIRCLE 350 10 0.5",
    "RANGE -Inf +Inf -Inf 0, RANGE 0 360 -90 0",
    "RANGE -180 180 0 1, RANGE 0 360 0 1",
    "POLYGON 0 0 0 1 1 0, POLYGON 0 0 1 0 0 1",
    "POLYGON 0 0 2 0 1 0.5 1 2 0 0, POLYGON 0 0 2 0 1 2",
    "POLYGON 0 0 1 0 2 0 1 2, POLYGON 0 0 2 0 1 2",
    "CIRCLE 0 -1e-14 1, CIRCLE 0 0 1"
  })
  void otherSpellingsOfPosAreNormalized(String given, String normal) {
    assertThat(Region.fromPos(given).pos()).isEqualTo(normal);
  }

  @ParameterizedTest
  @CsvSource({
    "'', starts with CIRCLE",
    "BOX 1 2 3 4, starts with CIRCLE",
    "CIRCLE 1 2, has 2 numbers",
    "CIRCLE 1 91 1, declination",
    "CIRCLE 1 2 -1, radius",
    "CIRCLE 1 2 3d, not a number",
    "CIRCLE Inf 2 3, finite",
    "RANGE 1 2 4 3, the lower first",
    "POLYGON 0 0 1 1, not 2",
    "POLYGON 0 0 1 0 2 0, one great circle",
    "POLYGON 0 -10 120 -10 240 -10 0 90, one hemisphere"
  })
  void badPosIsRefusedWithItsCause(String pos, String cause) {
    assertThatThrownBy(() -> Region.fromPos(pos))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void theEncodingIsALetterAndLittleEndianDoubles() {
    assertThat(Region.circle(SkyPoint.of(0, 0), 180).encoded())
        .isEqualTo(encoded('c', 1, 0, 0, 4, Math.PI));
    assertThat(Region.decode(encoded('p', 1, 0, 0, 0, 1, 0, 0, 0, 1)).pos())
        .isEqualTo("POLYGON 0 0 90 0 0 90");
    assertThat(Region.decode(encoded('b', Math.PI, 0.5 * Math.PI, 0, 0.25 * Math.PI)).pos())
        .isEqualTo("RANGE 180 90 0 45");
  }

  @ParameterizedTest
  @CsvSource({
    "e, 113 bytes",
    "u, within an operand",
    "i, within an operand",
    "x, not 78",
    "c, 41 bytes",
    "b, 33 bytes",
    "p, 24 bytes"
  })
  void otherShapesAndLengthsAreRefusedByName(char letter, String cause) {
    assertThatThrownBy(() -> Region.decode(encoded(letter, 1))).hasMessageContaining(cause);
  }

  @Test
  void clockwiseAndStarShapedPolygonsAreRefused() {
    assertThatThrownBy(() -> Region.decode(encoded('p', 1, 0, 0, 0, 0, 1, 0, 1, 0)))
        .hasMessageContaining("not convex");
    double[] star =
        IntStream.range(0, 5)
            .mapToObj(i -> SkyPoint.of(144 * i, 80))
            .flatMapToDouble(p -> DoubleStream.of(p.x(), p.y(), p.z()))
            .toArray();
    assertThatThrownBy(() -> Region.decode(encoded('p', star))).hasMessageContaining("not convex");
  }

  @Test
  void aRegionDoesNotShareItsBytes() {
    byte[] bytes = encoded('c', 1, 0, 0, 0, 0);
    Region region = Region.decode(bytes);
    Arrays.fill(bytes, (byte) 0);
    Arrays.fill(region.encoded(), (byte) 0);
    assertThat(region.pos()).isEqualTo("CIRCLE 0 0 0");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-7, 1e-3, 1, 89})
  void theHullOfShuffledPointsKeepsExactlyTheOuterOnes(double radius) {
    for (int round = 0; round < 100; round++) {
      int corners = 5 + random.nextInt(10);
      double start = random.nextDouble(360);
      List<SkyPoint> outer =
          IntStream.range(0, corners)
              .mapToObj(i -> SkyPoint.of(start + 360.0 * i / corners, 90 - radius))
              .toList();
      List<SkyPoint> points = new ArrayList<>(outer);
      points.addAll(outer.subList(0, 2));
      random
          .doubles(10)
          .forEach(u -> points.add(SkyPoint.of(random.nextDouble(360), 90 - 0.7 * radius * u)));
      Collections.shuffle(points, random);
      List<SkyPoint> hull = Region.polygon(points).vertices();
      Collections.rotate(hull, -hull.indexOf(outer.get(0)));
      assertThat(hull).isEqualTo(outer);
    }
  }

  @Test
  void aPolygonMayHaveManyCloseVerticesUpToTheLimit() {
    List<SkyPoint> ring = new ArrayList<>();
    for (int i = 0; i < Region.MAX_VERTICES; i++) {
      ring.add(SkyPoint.of(360.0 * i / Region.MAX_VERTICES, 90 - 1e-6));
    }
    assertThat(Region.polygon(ring).vertices()).isEqualTo(ring);
    ring.add(SkyPoint.of(0, 90));
    assertThatThrownBy(() -> Region.polygon(ring)).hasMessageContaining("4096 vertices, not 4097");
  }

  @Test
  void aPointKeepsItsCoordinates() {
    for (int round = 0; round < 1000; round++) {
      double ra = random.nextDouble(360);
      double dec = random.nextDouble(-90, 90);
      SkyPoint point = SkyPoint.of(ra - 360, dec);
      assertThat(point.ra()).isCloseTo(ra, within(1e-12));
      assertThat(point.dec()).isCloseTo(dec, within(1e-12));
    }
    assertThat(SkyPoint.of(-1e-30, 0).ra()).isZero();
    assertThatThrownBy(() -> SkyPoint.along(0, 0, 0)).hasMessageContaining("not a unit vector");
  }

  @Test
  void anyPosTextGivesARegionOrOurOwnError() {
    List<String> words =
        List.of(
            "0",
            "90",
            "-90",
            "180",
            "360",
            "45",
            "1e-320",
            "1e308",
            "1e999",
            "-Inf",
            "NaN",
            "89.99999999999999",
            ".",
            "0x1p3",
            "\u0663");
    assertMostlyRefused(
        () ->
            Region.fromPos(
                pick(List.of("CIRCLE ", "RANGE ", "POLYGON ", "POLYGON "))
                    + Stream.generate(() -> pick(words.subList(0, 6 + random.nextInt(10))))
                        .limit(random.nextInt(11))
                        .collect(joining(" "))));
  }

  @Test
  void anyBytesGiveARegionOrOurOwnError() {
    List<Region> seeds =
        Stream.of("CIRCLE 1 2 3", "RANGE 1 2 3 4", "POLYGON 0 0 9 0 9 9 0 9")
            .map(Region::fromPos)
            .toList();
    List<Double> odd =
        List.of(Double.NaN, Double.POSITIVE_INFINITY, -0.0, Double.MIN_VALUE, 1.0, -1.0);
    assertMostlyRefused(
        () -> {
          byte[] bytes = pick(seeds).encoded();
          bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
          if (random.nextBoolean()) {
            ByteBuffer.wrap(bytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putDouble(1 + 8 * random.nextInt(bytes.length / 8), pick(odd));
          }
          return Region.decode(
              random.nextInt(4) == 0 ? Arrays.copyOf(bytes, random.nextInt(120)) : bytes);
        });
  }

  private static void assertMostlyRefused(Supplier<Region> attempt) {
    int accepted = 0;
    for (int round = 0; round < 20_000; round++) {
      try {
        Region region = attempt.get();
        assertThat(Region.decode(region.encoded()).pos()).matches("[A-Z]+( -?\\d+(\\.\\d+)?)+");
        accepted++;
      } catch (IllegalArgumentException e) {
        assertThat(e).isExactlyInstanceOf(IllegalArgumentException.class);
        assertThat(e.getStackTrace()[0].getClassName()).startsWith("io.armillary");
      }
    }
    assertThat(accepted).isBetween(200, 10_000);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static byte[] encoded(char letter, double... values) {
    ByteBuffer bytes =
        ByteBuffer.allocate(1 + 8 * values.length)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put((byte) letter);
    Arrays.stream(values).forEach(bytes::putDouble);
    return bytes.array();
  }
}
