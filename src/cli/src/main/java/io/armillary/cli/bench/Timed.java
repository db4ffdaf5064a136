package io.armillary.cli.bench;

import java.io.IOException;
import java.sql.SQLException;

/** How many rows some work gave, and how long it took. */
record Timed(long rows, double seconds) {
  static final Timed NOTHING = new Timed(0, 0);

  /** Work that returns a number of rows. */
  @FunctionalInterface
  interface Work {
    long run() throws IOException, SQLException;
  }

  static Timed of(Work work) throws IOException, SQLException {
    long began = System.nanoTime();
    long rows = work.run();
    return new Timed(rows, (System.nanoTime() - began) / 1e9);
  }

  Timed plus(Timed other) {
    return new Timed(rows + other.rows, seconds + other.seconds);
  }

  double secondsPerRow() {
    return seconds / (double) rows;
  }
}
