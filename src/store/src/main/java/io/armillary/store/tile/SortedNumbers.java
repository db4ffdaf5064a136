package io.armillary.store.tile;

/** Searches ascending numbers, among which some may be equal. */
final class SortedNumbers {
  private SortedNumbers() {}

  /** Returns the first index, from {@code from}, whose number is at least the one given. */
  static int firstAtLeast(long[] numbers, int from, long number) {
    int low = from;
    int high = numbers.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (numbers[middle] < number) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
