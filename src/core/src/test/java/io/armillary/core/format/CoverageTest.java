package io.armillary.core.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.armillary.api.error.LimitExceededException;
import io.armillary.api.query.Row;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.record.RecordJson;
import io.armillary.core.record.Samples;
import io.armillary.core.sky.HealpixCover;
import io.armillary.core.sky.Pixelization;
import io.armillary.core.sky.Shape;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CoverageTest {
  @Test
  void siblingsMergeIntoTheirParent() throws IOException {
    Moc moc = new Moc(2);
    LongStream.concat(LongStream.of(40, 3, 33, 41, 42, 3), LongStream.range(12, 33))
        .forEach(pixel -> moc.add(pixel, pixel + 1));
    assertThat(new String(write(moc, MocFormat.ASCII), UTF_8))
        .isEqualTo(" 0/1 1/3 2/3 32-33 40-42\n");
    assertThat(new String(write(moc, MocFormat.JSON), UTF_8))
        .isEqualTo(" {\"0\":[1],\"1\":[3],\"2\":[3,32,33,40,41,42]}\n");
    ByteBuffer fits = ByteBuffer.wrap(write(moc, MocFormat.FITS));
    assertThat(fits.limit()).isEqualTo(3 * 2880);
    assertThat(new String(fits.array(), 0, 2 * 2880, UTF_8))
        .startsWith("SIMPLE  =")
        .contains("NAXIS2  =                    8", "ORDERING= 'NUNIQ   '");
    assertThat(List.of(fits.getLong(5760), fits.getLong(5768), fits.getLong(5776)))
        .containsExactly(4L + 1, 16L + 3, 64L + 3);
  }

  @Test
  void emptyMapStillNamesItsOrder() throws IOException {
    assertThat(new String(write(new Moc(7), MocFormat.ASCII), UTF_8).strip()).isEqualTo("7/");
  }

  @Test
  void wholeSkyIsTwelveCells() throws IOException {
    Moc moc = new Moc(3);
    moc.add(row("CIRCLE 0 0 180"));
    assertThat(new String(write(moc, MocFormat.ASCII), UTF_8).strip()).isEqualTo("0/0-11 3/");
  }

  @Test
  void mapHoldsThePixelOfEveryPointOfItsRegions() {
    Random random = new Random(7);
    for (int i = 0; i < 200; i++) {
      double ra = random.nextDouble() * 360;
      double dec = Math.toDegrees(Math.asin(2 * random.nextDouble() - 1)) * 0.99;
      long[] pixels =
          new HealpixCover()
              .cells(Shape.of(Region.fromPos("CIRCLE " + ra + " " + dec + " 0.5")), 8);
      assertThat(pixels)
          .isSorted()
          .hasSizeLessThan(50)
          .contains(Pixelization.healpix(8).pixel(SkyPoint.of(ra, dec + 0.49)));
    }
  }

  @Test
  void absurdlyFineMapIsRefusedAtOnce() {
    assertThatThrownBy(() -> new Moc(29).add(row("CIRCLE 0 0 1")))
        .isInstanceOf(LimitExceededException.class)
        .hasMessageContaining("lower order");
  }

  @Test
  void depthCountsEachRowOnceInEachPixelEvenAfterItsOrderIsLowered() throws IOException {
    DepthMap depth = new DepthMap(12, new HashMap<>());
    depth.add(row("CIRCLE 45 40 0.1"));
    depth.add(row("CIRCLE 45 40 0.2"));
    depth.add(row("CIRCLE 45 40 20"));
    JsonNode map = new ObjectMapper().readTree(RecordJson.bytes(depth.toTree()));
    long middle = Pixelization.healpix(map.get("order").asInt()).pixel(SkyPoint.of(45, 40));
    assertThat(map.get("order").asInt()).isEqualTo(7);
    assertThat(map.get("rows"))
        .allMatch(pixel -> pixel.get("count").asInt() <= 3 && pixel.get("corners").size() == 4)
        .anyMatch(
            pixel -> pixel.get("pixel").asLong() == middle && pixel.get("count").asInt() == 3);
  }

  @Test
  void mapHoldsTheCellOfARegionThatItsPolygonMisses() throws IOException {
    Moc moc = new Moc(0);
    moc.add(row("CIRCLE 10 -33.5 0.5"));
    assertThat(new String(write(moc, MocFormat.ASCII), UTF_8).strip()).isEqualTo("0/8");
  }

  @Test
  void depthCountsARegionInTheCellThatHoldsIt() throws IOException {
    DepthMap depth = new DepthMap(0, new HashMap<>());
    depth.add(row("CIRCLE 10 -33.5 0.5"));
    assertThat(
            new ObjectMapper().readTree(RecordJson.bytes(depth.toTree())).findValuesAsText("pixel"))
        .containsExactly("8");
  }

  private static Row row(String pos) {
    return Samples.row(Samples.visits().get(0).with("region", Region.fromPos(pos)), "region");
  }

  private static byte[] write(Moc moc, MocFormat format) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    AnswerWriter<Moc> writer = format.open(out);
    writer.keepAlive();
    writer.write(moc);
    writer.finish();
    return out.toByteArray();
  }
}
