package io.armillary.core.sky;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ShapeTreeTest {
  private final Random random = new Random(3);

  @Test
  void aSearchFindsWhatBruteForceFinds() {
    List<ShapeTree.Item<Integer>> items = new ArrayList<>();
    for (int i = 0; i < 500; i++) {
      items.add(new ShapeTree.Item<>(i % 10 == 9 ? items.get(i - 1).shape() : anyShape(), i));
    }
    ShapeTree<Integer> tree = ShapeTree.of(items);
    for (int round = 0; round < 200; round++) {
      Shape probe = anyShape();
      List<Integer> expected =
          items.stream()
              .filter(item -> item.shape().overlaps(probe))
              .map(ShapeTree.Item::value)
              .toList();
      assertThat(found(List.of(tree), probe, true)).isEqualTo(expected);
      assertThat(found(tree.clusters(0.01), probe, true)).isEqualTo(expected);
      assertThat(found(List.of(tree), probe, false).containsAll(expected)).isTrue();
    }
  }

  @Test
  void aCrowdIsOneClusterAndAFarItemIsAnother() {
    List<ShapeTree.Item<Integer>> items =
        IntStream.rangeClosed(0, 50)
            .mapToObj(
                i ->
                    new ShapeTree.Item<>(
                        Shape.of(Region.circle(SkyPoint.of(i < 50 ? 20 + i * 0.01 : 200, 10), 0.1)),
                        i))
            .toList();
    assertThat(ShapeTree.of(items).clusters(0.003)).hasSize(2);
  }

  private Shape anyShape() {
    return Figure.near(Figure.place(random), Math.pow(10, random.nextDouble(-4, 2)), random)
        .shape();
  }

  private static List<Integer> found(List<ShapeTree<Integer>> trees, Shape probe, boolean exact) {
    List<Integer> found = new ArrayList<>();
    trees.forEach(tree -> tree.search(probe, exact, found::add));
    Collections.sort(found);
    return found;
  }
}
