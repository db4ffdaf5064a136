package io.armillary.api.value;

import static io.armillary.api.value.Region.require;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** The bytes of a union or intersection: its letter, then each operand after its 64-bit length. */
final class Compounds {
  private static final int MAX_DEPTH = 8;
  private static final int MAX_BYTES = 1 << 17;

  /** The work to test an intersection grows as the square of its edges. */
  private static final int MAX_EDGES = 1024;

  /** What a circle, a box or an ellipse counts as. */
  private static final int EDGES_OF_A_CURVE = 4;

  private Compounds() {}

  static byte[] encode(char letter, List<? extends Region> operands) {
    List<byte[]> parts = operands.stream().map(Region::encoded).toList();
    long size = 1 + parts.stream().mapToLong(part -> (long) Long.BYTES + part.length).sum();
    checkSize(size);
    ByteBuffer bytes =
        ByteBuffer.allocate((int) size).order(ByteOrder.LITTLE_ENDIAN).put((byte) letter);
    parts.forEach(part -> bytes.putLong(part.length).put(part));
    return bytes.array();
  }

  static List<Region> decode(byte[] bytes) {
    checkSize(bytes.length);
    checkNesting(bytes, 1);
    List<Region> operands = split(bytes).stream().map(Region::decode).toList();
    require(
        bytes[0] != 'i' || edges(operands) <= MAX_EDGES,
        "an intersection has at most "
            + MAX_EDGES
            + " edges, with "
            + EDGES_OF_A_CURVE
            + " for each shape that is no polygon");
    return operands;
  }

  static void checkDepth(int depth) {
    require(depth <= MAX_DEPTH, "unions and intersections nest at most " + MAX_DEPTH + " deep");
  }

  private static void checkSize(long bytes) {
    require(
        bytes <= MAX_BYTES, "an encoded union or intersection has at most " + MAX_BYTES + " bytes");
  }

  private static void checkNesting(byte[] bytes, int depth) {
    if (bytes[0] == 'u' || bytes[0] == 'i') {
      checkDepth(depth);
      split(bytes).forEach(operand -> checkNesting(operand, depth + 1));
    }
  }

  private static List<byte[]> split(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(1);
    List<byte[]> operands = new ArrayList<>();
    while (in.hasRemaining()) {
      long length = in.remaining() < Long.BYTES ? 0 : in.getLong();
      require(
          length > 0 && length <= in.remaining(),
          "an encoded union or intersection ends within an operand");
      byte[] operand = new byte[(int) length];
      in.get(operand);
      operands.add(operand);
    }
    return operands;
  }

  private static int edges(List<Region> regions) {
    return regions.stream()
        .mapToInt(
            region ->
                region instanceof Region.Compound compound
                    ? edges(compound.operands())
                    : region instanceof Region.Polygon polygon
                        ? polygon.vertices().size()
                        : EDGES_OF_A_CURVE)
        .sum();
  }
}
