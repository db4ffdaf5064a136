package io.armillary.cli.butler;

/**
 * How many rows a range has, and the sum of their 64-bit hashes, which no order of reading changes.
 */
public record RangeDigest(long rows, long sum) {
  RangeDigest plus(RangeDigest other) {
    return new RangeDigest(rows + other.rows, sum + other.sum);
  }
}
