package io.armillary.web.fuzz;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.LongSupplier;

/**
 * An input that can be made at any size, to show that its cost grows no faster than it does.
 *
 * @param size a usual size, in the things that the name counts
 * @param maker makes the input, and returns the work of reading it
 */
record GrowingInput(String name, int size, Maker maker) {
  /**
   * The tenfold size may cost this much more than ten times, for sorting and for arrays that
   * double.
   */
  static final double MOST_GROWTH = 15;

  /** Makes an input of some size. */
  @FunctionalInterface
  interface Maker {
    FuzzTarget.Reading make(int size) throws IOException;
  }

  /** Prints how the processor time of each input grows, and fails if any grows too fast. */
  public static void main(String[] args) throws IOException {
    boolean linear = true;
    for (GrowingInput input : GrowingInputs.all()) {
      if (args.length == 0 || input.name.contains(args[0])) {
        long[] nanos = input.costs(Fuzzer.THREADS::getCurrentThreadCpuTime, 5);
        double growth = (double) nanos[1] / nanos[0];
        System.out.printf(
            Locale.ROOT,
            "%8.2f ms %8.2f ms %5.1f times  %s%n",
            nanos[0] / 1e6,
            nanos[1] / 1e6,
            growth,
            input);
        linear &= growth <= MOST_GROWTH;
      }
    }
    System.exit(linear ? 0 : 1);
  }

  /**
   * Returns the least that a meter counts in some tries, at the usual size and at ten times that.
   */
  long[] costs(LongSupplier meter, int tries) throws IOException {
    List<FuzzTarget.Reading> readings = List.of(maker.make(size), maker.make(10 * size));
    // This loads the classes, and fills the caches of the generated parsers.
    readings.get(1).run();
    long[] least = {Long.MAX_VALUE, Long.MAX_VALUE};
    for (int i = 0; i < 2 * tries; i++) {
      long before = meter.getAsLong();
      readings.get(i % 2).run();
      least[i % 2] = Math.min(least[i % 2], meter.getAsLong() - before);
    }
    return least;
  }

  @Override
  public String toString() {
    return size + " " + name;
  }
}
