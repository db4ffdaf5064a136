package io.armillary.tests.http;

import java.io.IOException;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One limit of docs/operations.md, with a request of any size that meets it.
 *
 * @param row how the subject of its row starts
 * @param within a size that is at the limit, or within it
 * @param past a size that is just past it
 * @param words a part of the refusal, which names the limit
 */
record InputLimit(String row, int within, int past, int status, String words, SizedCall call) {
  static final int MIB = 1 << 20;

  /** Makes a request of some size. */
  @FunctionalInterface
  interface SizedCall {
    Call of(int size) throws IOException;
  }

  /** Returns a limit that holds to the last unit. */
  static InputLimit exact(String row, int most, int status, String words, SizedCall call) {
    return new InputLimit(row, most, most + 1, status, words, call);
  }

  static String list(int count, String separator, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
  }

  /** Returns the vertices of a ring, each second one of which is nearer its centre by a share. */
  static String ring(int vertices, double dent) {
    return list(
        vertices,
        " ",
        i -> {
          double radius = 1 - dent * (i % 2);
          double angle = 2 * Math.PI * i / vertices;
          return String.format(
              Locale.ROOT, "%.8f %.8f", 10 + radius * Math.cos(angle), radius * Math.sin(angle));
        });
  }

  @Override
  public String toString() {
    return row + ": " + words;
  }
}
