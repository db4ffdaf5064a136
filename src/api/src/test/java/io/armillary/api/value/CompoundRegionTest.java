package io.armillary.api.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompoundRegionTest {
  private static final Region CIRCLE = Region.fromPos("CIRCLE 1 2 3");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ELLIPSE 10 20 2 1 30",
        "ELLIPSE 10 -90 100 170 179",
        "ELLIPSE 0 0 0 0 0",
        "UNION ()",
        "UNION (CIRCLE 1 2 3 INTERSECTION (RANGE 350 10 -5 5 POLYGON 0 0 1 0 1 1) ELLIPSE 1 2 4 3 90)"
      })
  void textAndBytesGiveTheSameRegionBack(String pos) {
    Region region = Region.fromPos(pos);
    assertThat(region.pos()).isEqualTo(pos);
    assertThat(Region.decode(region.encoded())).isEqualTo(region).hasSameClassAs(region);
  }

  @Test
  void axisWithTheFociComesFirst() {
    assertThat(Region.fromPos("ellipse 10 20 1 2 30").pos()).isEqualTo("ELLIPSE 10 20 2 1 120");
  }

  @Test
  void operandFollowsItsLength() {
    assertThat(HexFormat.of().formatHex(Region.union(List.of(CIRCLE)).encoded()))
        .isEqualTo("752900000000000000" + HexFormat.of().formatHex(CIRCLE.encoded()));
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
      ELLIPSE 0 0 100 80 0, both up to 90
      ELLIPSE 0 0 -1 1 0, from 0 to 180
      ELLIPSE 0 0 1 1, has 4 numbers
      UNION CIRCLE 1 2 3, parentheses
      UNION (CIRCLE 1 2 3, parentheses
      UNION (1 2 3), starts with
      CIRCLE 1 2 3 CIRCLE 4 5 6, inside UNION
      """)
  void badTextIsRefusedByItsCause(String pos, String cause) {
    assertThatThrownBy(() -> Region.fromPos(pos))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void nestingSizeAndEdgesAreBounded() {
    Region deepest = Region.fromPos("UNION (".repeat(8) + ")".repeat(8));
    assertThatThrownBy(() -> Region.intersection(List.of(deepest))).hasMessageContaining("8 deep");
    assertThatThrownBy(() -> Region.fromPos("UNION (".repeat(100_000)))
        .hasMessageContaining("8 deep");
    ByteBuffer nested =
        ByteBuffer.allocate(9 * 14_000 + 1).order(ByteOrder.LITTLE_ENDIAN).put((byte) 'u');
    while (nested.hasRemaining()) {
      nested.putLong(nested.remaining() - Long.BYTES).put((byte) 'u');
    }
    assertThatThrownBy(() -> Region.decode(nested.array())).hasMessageContaining("8 deep");
    assertThat(Region.union(Collections.nCopies(2674, CIRCLE)).operands()).hasSize(2674);
    assertThatThrownBy(() -> Region.union(Collections.nCopies(2675, CIRCLE)))
        .hasMessageContaining("131072 bytes");
    assertThat(Region.intersection(Collections.nCopies(256, CIRCLE)).operands()).hasSize(256);
    assertThatThrownBy(
            () -> Region.intersection(List.of(Region.union(Collections.nCopies(257, CIRCLE)))))
        .hasMessageContaining("1024 edges");
  }

  @Test
  void damagedBytesAreRefused() {
    byte[] union = Region.union(List.of(CIRCLE)).encoded();
    for (int length = 2; length < union.length; length++) {
      byte[] cut = Arrays.copyOf(union, length);
      assertThatThrownBy(() -> Region.decode(cut)).hasMessageContaining("ends within an operand");
    }
    // The angle between the foci, at 11, is not used.
    for (int number : new int[] {0, 4, 8, 9, 10, 12, 13}) {
      byte[] ellipse = Region.fromPos("ELLIPSE 10 20 2 1 30").encoded();
      ByteBuffer.wrap(ellipse).order(ByteOrder.LITTLE_ENDIAN).putDouble(1 + 8 * number, Double.NaN);
      assertThatThrownBy(() -> Region.decode(ellipse)).isInstanceOf(IllegalArgumentException.class);
    }
  }
}
