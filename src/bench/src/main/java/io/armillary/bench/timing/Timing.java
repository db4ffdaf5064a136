package io.armillary.bench.timing;

import com.google.common.math.Quantiles;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;

/** How many rows some work gave, and how long it took. */
record Timing(long rows, double seconds) {
  static final Timing NOTHING = new Timing(0, 0);

  /** Work that returns a number of rows. */
  @FunctionalInterface
  interface Work {
    long run() throws IOException, SQLException;
  }

  static Timing of(Work work) throws IOException, SQLException {
    long began = System.nanoTime();
    long rows = work.run();
    return new Timing(rows, (System.nanoTime() - began) / 1e9);
  }

  static double medianSeconds(List<Timing> timings) {
    return Quantiles.median().compute(timings.stream().map(Timing::seconds).toList());
  }

  Timing plus(Timing other) {
    return new Timing(rows + other.rows, seconds + other.seconds);
  }

  double secondsPerRow() {
    return seconds / (double) rows;
  }
}
