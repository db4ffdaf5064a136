package io.armillary.bench.timing;

import com.google.errorprone.annotations.FormatMethod;
import io.armillary.cli.console.TextTable;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The table of one sky index's figures. */
final class Report {
  private final TextTable table =
      new TextTable(List.of("work", "rows", "Armillary", "baseline", "result", "target", "met"));

  static String time(double seconds) {
    if (seconds < 1e-4) {
      return number("%.1f µs", seconds * 1e6);
    }
    return seconds < 1
        ? number(seconds < 0.01 ? "%.2f ms" : "%.1f ms", seconds * 1e3)
        : number("%.2f s", seconds);
  }

  @FormatMethod
  static String number(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  /** Adds a row whose target is a speed-up over its baseline. A target below 1 is a slow-down. */
  void addComparison(String work, long rows, double seconds, double baseline, double target) {
    double speedUp = baseline / seconds;
    add(
        work,
        rows,
        time(seconds),
        time(baseline),
        ratio(speedUp),
        ratio(target),
        speedUp >= target ? "yes" : "no");
  }

  void addWithLimit(String work, long rows, long value, long most) {
    add(work, rows, Long.toString(value), "", "", "at most " + most, value <= most ? "yes" : "no");
  }

  void addFigure(String work, long rows, String value, String remark) {
    add(work, rows, value, "", remark, "", "");
  }

  void print(PrintStream out) {
    table.print(out);
  }

  private void add(String work, long rows, String... figures) {
    table.add(Stream.concat(Stream.of(work, number("%,d", rows)), Stream.of(figures)).toList());
    System.err.println("  " + work + ": " + figures[0]);
  }

  private static String ratio(double speedUp) {
    return speedUp >= 1 ? number("%.1f × faster", speedUp) : number("%.1f × the time", 1 / speedUp);
  }
}
