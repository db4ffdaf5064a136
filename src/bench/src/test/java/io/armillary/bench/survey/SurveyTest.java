package io.armillary.bench.survey;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.sky.Shape;
import java.util.List;
import org.junit.jupiter.api.Test;

class SurveyTest {
  private static final List<DimensionRecord> DEMO = Lists.newArrayList(DemoSurvey.records());

  @Test
  void demoIsTheSameEveryTime() {
    assertThat(Lists.newArrayList(DemoSurvey.records()).equals(DEMO)).isTrue();
  }

  @Test
  void demoCoversTheSouthPoleAndRaZero() {
    for (SkyPoint point : List.of(SkyPoint.of(0, -90), SkyPoint.of(0, -27), SkyPoint.of(0, 0))) {
      Shape here = Shape.of(Region.circle(point, 0));
      assertThat(
              DEMO.stream()
                  .filter(
                      record ->
                          record
                              .region()
                              .filter(region -> Shape.of(region).overlaps(here))
                              .isPresent())
                  .map(record -> record.element().name()))
          .contains("visit", "tract", "patch");
    }
  }

  @Test
  void visitHoldsEveryCornerOfItsDetectors() {
    Observations one = new SurveyArea(0, 1).observe("Cam");
    Shape outline = Shape.of(one.visitRecords().get(0).region().orElseThrow());
    assertThat(one.regions())
        .hasSize(189)
        .allSatisfy(
            detector ->
                assertThat(((Region.Polygon) detector.region().orElseThrow()).vertices())
                    .allMatch(corner -> outline.overlaps(Shape.of(Region.circle(corner, 0)))));
  }

  @Test
  void skyMapsHaveRubinsSizes() {
    assertThat(SurveyArea.wholeSky("all").patchCount()).isEqualTo(1_893_800);
    assertThat(new SurveyArea(0, 4000).skyMap("part").patchCount()).isEqualTo(60_900);
  }
}
