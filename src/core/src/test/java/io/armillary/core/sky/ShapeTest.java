package io.armillary.core.sky;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShapeTest {
  private static final int ROUNDS = 1500;
  private final Random random = new Random(2);

  @ParameterizedTest
  @ValueSource(doubles = {1e-7, 1e-3, 1, 30, 120})
  void overlapsAgreeWithPlainTrigonometry(double size) {
    Map<Boolean, Integer> decided = new HashMap<>();
    for (int round = 0; round < ROUNDS; round++) {
      SkyPoint place = Figure.place(random);
      Figure a = Figure.near(place, size, random);
      Figure b = Figure.near(place, size, random);
      boolean found = a.shape().overlaps(b.shape());
      assertThat(b.shape().overlaps(a.shape()))
          .as("%s and %s, reversed", a.region(), b.region())
          .isEqualTo(found);
      a.overlaps(b)
          .ifPresent(
              expected -> {
                assertThat(found).as("%s and %s", a.region(), b.region()).isEqualTo(expected);
                decided.merge(expected, 1, Integer::sum);
              });
    }
    assertThat(decided.values()).hasSize(2).allMatch(count -> count > ROUNDS / 10);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-7, 1e-3, 1, 30, 120})
  void aShapeHoldsTheSamePointsAsItsFigureAndItsCapHoldsItsOutline(double size) {
    for (int round = 0; round < ROUNDS; round++) {
      SkyPoint place = Figure.place(random);
      Figure figure = Figure.near(place, size, random);
      Shape shape = figure.shape();
      for (SkyPoint point : Figure.near(place, size, random).outline().subList(0, 10)) {
        if (Math.abs(point.dec()) < 90) {
          assertThat(shape.overlaps(Shape.of(Region.circle(point, 0))))
              .as("%s in %s", point, figure.region())
              .isEqualTo(figure.holds().test(point));
        }
      }
      assertThat(figure.outline())
          .allMatch(point -> shape.cap().mayOverlap(new Cap(Vectors.of(point), 1e-15)));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-7, 1e-3, 1, 30, 120})
  void ellipsesUnionsAndIntersectionsAgreeWithPlainTrigonometry(double size) {
    Map<Boolean, Integer> decided = new HashMap<>();
    for (int round = 0; round < ROUNDS / 3; round++) {
      SkyPoint place = Figure.place(random);
      List<Figure> f =
          Stream.generate(() -> Figure.ofAnyKind(place, size, random)).limit(4).toList();
      Region either = Region.union(List.of(f.get(1).region(), f.get(2).region()));
      Shape compound = Shape.of(Region.intersection(List.of(f.get(0).region(), either)));
      Optional<Boolean> one = Figure.share(List.of(f.get(0), f.get(1), f.get(3)));
      Optional<Boolean> other = Figure.share(List.of(f.get(0), f.get(2), f.get(3)));
      String regions = f.stream().map(Figure::region).toList().toString();
      f.get(0)
          .overlaps(f.get(3))
          .ifPresent(
              expected ->
                  assertThat(f.get(0).shape().overlaps(f.get(3).shape()))
                      .as(regions)
                      .isEqualTo(expected));
      boolean expected = one.orElse(false) || other.orElse(false);
      if (expected || (one.isPresent() && other.isPresent())) {
        assertThat(
                List.of(compound.overlaps(f.get(3).shape()), f.get(3).shape().overlaps(compound)))
            .as(regions)
            .containsOnly(expected);
        decided.merge(expected, 1, Integer::sum);
      }
    }
    assertThat(decided.values()).hasSize(2).allMatch(count -> count > ROUNDS / 60);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-7, 1e-3, 1, 30, 120})
  void contoursAgreeWithTheExactTestsOfSimpleShapes(double size) {
    for (int round = 0; round < ROUNDS; round++) {
      SkyPoint place = Figure.place(random);
      Figure a = Figure.near(place, size, random);
      Figure b = Figure.near(place, size, random);
      assertThat(Contour.of(a.shape()).meets(Contour.of(b.shape())))
          .as("%s and %s", a.region(), b.region())
          .isEqualTo(a.shape().overlaps(b.shape()));
    }
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      textBlock =
          """
      shared edge, POLYGON 10 10 11 10 11 11 10 11, POLYGON 11 10 12 10 12 11 11 11, true
      shared corner, POLYGON 10 10 11 10 11 11 10 11, POLYGON 11 11 12 11 12 12 11 12, true
      a hair apart, POLYGON 10 10 11 10 11 11 10 11, POLYGON 11.000000000001 10 12 10 12 11 11.000000000001 11, false
      a cross with no vertex inside, POLYGON 0 -5 1 -5 1 5 0 5, POLYGON 355 0 5 0 5 1 355 1, true
      antipodal polygons, POLYGON 359 -1 1 -1 1 1 359 1, POLYGON 179 -1 181 -1 181 1 179 1, false
      two near hemispheres, POLYGON 0 1 120 1 240 1, POLYGON 60 -1 180 -1 300 -1, false
      long slivers on one circle, POLYGON 0 0 170 0 85 1, POLYGON 180 0 350 0 265 1, false
      a point on a vertex, POLYGON 10 10 11 10 11 11, CIRCLE 11 11 0, true
      a point on an edge, POLYGON 10 0 20 0 15 5, CIRCLE 12 0 0, true
      the antipode of an inner point, POLYGON 10 0 20 0 15 5, CIRCLE 195 -1 0, false
      the pole in a polygon, POLYGON 0 89 120 89 240 89, CIRCLE 77 90 0, true
      an edge that bows into a box, POLYGON 0 60 45 50 90 60, RANGE 40 50 67 68, true
      an edge that bows short of a box, POLYGON 0 60 45 50 90 60, RANGE 40 50 68 69, false
      a ring around a polar polygon, POLYGON 0 89 120 89 240 89, RANGE 0 360 80 88.9, false
      a polar cap inside a polygon, POLYGON 0 80 120 80 240 80, RANGE 0 360 89 90, true
      boxes that meet only at the pole, RANGE 0 10 80 90, RANGE 180 190 80 90, true
      boxes that meet at RA 0, RANGE 350 360 0 1, RANGE 0 10 1 2, true
      a box across RA 0, RANGE 350 10 -1 1, CIRCLE 180 0 169, false
      a point on the corner of a box, RANGE 33.3 44.4 55.5 66.6, CIRCLE 44.4 55.5 0, true
      the pole in a box of other longitudes, RANGE 10 20 80 90, CIRCLE 200 90 0, true
      circles over the pole, CIRCLE 0 89 1.01, CIRCLE 180 89 1, true
      the whole sky, CIRCLE 0 0 180, CIRCLE 180 0 0, true
      the hole of a huge circle, CIRCLE 0 0 179, POLYGON 179.9 0 180.1 0 180 0.1, false
      an ellipse points north, ELLIPSE 10 0 2 0.5 0, CIRCLE 10 1.999 0, true
          an ellipse turns to the east, ELLIPSE 10 0 2 0.5 45, CIRCLE 9 1 0, false
          ellipses that touch at their tips, ELLIPSE 10 0 2 0.5 90, ELLIPSE 13 0 1 0.1 90, true
          ellipses a hair apart, ELLIPSE 10 0 2 0.5 90, ELLIPSE 13.00000000001 0 1 0.1 90, false
          an edge that touches an ellipse, ELLIPSE 10 1 2 1 90, POLYGON 0 0 31 0 10 -5, true
          an edge a hair from an ellipse, ELLIPSE 10 1.00000000001 2 1 90, POLYGON 0 0 31 0 10 -5, false
          ellipses of no width that cross, ELLIPSE 10 0 2 0 90, ELLIPSE 11 1 3 0 10, true
          a tiny ellipse across a long sliver, ELLIPSE 10 0.0000001 0.0000002 0.00000001 0, POLYGON 0 0 80 0 40 -0.00000001, true
          the hole of a huge ellipse, ELLIPSE 0 0 170 179 0, RANGE 179.5 180.5 -5 5, false
          between the parts of a union, UNION (CIRCLE 0 0 1 CIRCLE 4 0 1), CIRCLE 2 0 0.99, false
          each pair meets and the three do not, INTERSECTION (CIRCLE 0 0 1.1 CIRCLE 2 0 1.1), CIRCLE 1 1.732 1.1, false
          an intersection that is one edge, INTERSECTION (RANGE 0 1 0 1 POLYGON 1 -1 2 0 1 2), CIRCLE 1.1 0.5 0.11, true
          an intersection in two pieces, INTERSECTION (RANGE 0 200 0 1 RANGE 180 20 0 1), CIRCLE 190 0 1, true
          an empty intersection, INTERSECTION (CIRCLE 0 0 1 CIRCLE 3 0 1), CIRCLE 0 0 180, false
          an empty union, UNION (), CIRCLE 0 0 180, false
          intersections of nothing, INTERSECTION (), INTERSECTION (), true
          a polygon with two vertices at the pole, POLYGON 0 80 10 80 10 90 0 90, CIRCLE 185 89.5 0.6, true
      """)
  void namedCasesHoldBothWays(String name, String first, String second, boolean expected) {
    Shape a = Shape.of(Region.fromPos(first));
    Shape b = Shape.of(Region.fromPos(second));
    Shape byContour = Shape.of(Region.fromPos("INTERSECTION (" + first + ")"));
    assertThat(
            List.of(
                a.overlaps(b),
                b.overlaps(a),
                byContour.overlaps(b),
                Contour.of(a).meets(Contour.of(b))))
        .containsOnly(expected);
    assertProbesAgree(Region.fromPos(first), Region.fromPos(second));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1e-7, 1e-5, 1e-3, 0.2, 5, 20, 120})
  void probesOfPackedShapesAgreeWithShapesEvenWhereTheyTouch(double size) {
    for (int round = 0; round < ROUNDS / 3; round++) {
      SkyPoint place = Figure.place(random);
      Figure a = Figure.near(place, size, random);
      Figure b = Figure.near(place, size, random);
      SkyPoint onOutline = a.outline().get(random.nextInt(a.outline().size()));
      SkyPoint other = b.outline().get(0);
      double between = Math.toDegrees(Vectors.of(onOutline).angle(Vectors.of(other)));
      assertProbesAgree(a.region(), b.region());
      assertProbesAgree(a.region(), Region.union(List.of(b.region(), Region.circle(onOutline, 0))));
      assertProbesAgree(a.region(), Region.circle(onOutline, 0));
      assertProbesAgree(a.region(), Region.circle(other, 0));
      assertProbesAgree(a.region(), Region.circle(other, Math.min(180, between)));
    }
  }

  @Test
  void probeFindsTheWholeSkyOppositeItsCentre() {
    for (int round = 0; round < 100; round++) {
      SkyPoint center = Figure.place(random);
      assertProbesAgree(
          Region.circle(center, 180),
          Region.circle(SkyPoint.along(-center.x(), -center.y(), -center.z()), 0));
    }
  }

  private static void assertProbesAgree(Region a, Region b) {
    PackedShapes.Packer packer = new PackedShapes.Packer(2);
    packer.add(a, Shape.of(a).cap());
    packer.add(b, Shape.of(b).cap());
    PackedShapes packed = packer.pack();
    ShapeProbe aimed = new ShapeProbe();
    aimed.aimAt(packed, 1);
    assertThat(List.of(packed.region(0), packed.region(1))).containsExactly(a, b);
    assertThat(
            List.of(
                aimed.overlaps(packed, 0),
                ShapeProbe.of(Shape.of(b)).overlaps(packed, 0),
                ShapeProbe.of(Shape.of(a)).overlaps(packed, 1)))
        .as("%s and %s", a, b)
        .containsOnly(Shape.of(a).overlaps(Shape.of(b)));
  }

  @Test
  void aVertexThatIsNotQuiteOfUnitLengthIsStillTested() {
    Region polygon =
        Region.polygon(
            List.of(new SkyPoint(1 + 4e-10, 0, 0), SkyPoint.of(1, 0), SkyPoint.of(0, 1)));
    assertThat(Shape.of(polygon).overlaps(Shape.of(Region.fromPos("CIRCLE 0.5 -1 1.001"))))
        .isTrue();
    assertThat(Shape.of(polygon).overlaps(Shape.of(Region.fromPos("CIRCLE 0.5 -1 0.999"))))
        .isFalse();
  }
}
