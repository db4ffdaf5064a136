package io.armillary.bench.timing;

import com.google.errorprone.annotations.FormatMethod;
import io.armillary.cli.console.TextTable;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The table of one sky index's figures. */
final class Report {
  private final TextTable table =
      new TextTable(List.of("work", "rows", "Armillary", "baseline", "result", "target", "met"));

  private final TextTable queries =
      new TextTable(
          List.of(
              "question",
              "rows",
              "cold",
              "warm",
              "PostGIS",
              "pgSphere",
              "result",
              "target",
              "met"));
  private boolean hasQueries;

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

  /** Adds the medians of a kind of question, and compares the warm one with the faster baseline. */
  void addQuery(
      QuestionKind kind, long rows, double cold, double warm, Map<SqlDialect, Double> baselines) {
    List<String> cells =
        new ArrayList<>(List.of(kind.work(), number("%,d", rows), time(cold), time(warm)));
    for (SqlDialect dialect : SqlDialect.values()) {
      Double seconds = baselines.get(dialect);
      cells.add(seconds == null ? "" : time(seconds));
    }
    double speedUp = baselines.isEmpty() ? 0 : Collections.min(baselines.values()) / warm;
    cells.addAll(
        speedUp == 0
            ? List.of("", "", "")
            : List.of(
                ratio(speedUp), ratio(kind.target()), speedUp >= kind.target() ? "yes" : "no"));
    queries.add(cells);
    hasQueries = true;
    System.err.println("  " + kind.work() + ": " + time(warm));
  }

  void addWithLimit(String work, long rows, long value, long most) {
    add(work, rows, Long.toString(value), "", "", "at most " + most, value <= most ? "yes" : "no");
  }

  void addFigure(String work, long rows, String value, String remark) {
    add(work, rows, value, "", remark, "", "");
  }

  void print(PrintStream out) {
    if (hasQueries) {
      queries.print(out);
      out.println();
    }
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
