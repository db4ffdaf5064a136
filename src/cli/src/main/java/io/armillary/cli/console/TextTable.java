package io.armillary.cli.console;

import static java.util.stream.Collectors.joining;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Rows of text in aligned columns. */
public final class TextTable {
  private static final Pattern NUMBER = Pattern.compile("|[-+]?[\\d,.]+([eE][-+]?\\d+)?");
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\u2028-\\u202E\\u2066-\\u2069]");
  private final List<String> header;
  private final List<List<String>> rows = new ArrayList<>();

  public TextTable(List<String> header) {
    this.header = header.stream().map(TextTable::printable).toList();
  }

  /** Returns text in which nothing can move the cursor or give a terminal a command. */
  public static String printable(String text) {
    return CONTROL
        .matcher(text)
        .replaceAll(match -> String.format("\\\\u%04x", (int) match.group().charAt(0)));
  }

  public void add(List<String> row) {
    rows.add(row.stream().map(TextTable::printable).toList());
  }

  public int size() {
    return rows.size();
  }

  /** Prints the header and the rows, with columns of numbers aligned to the right. */
  public void print(PrintStream out) {
    int[] widths = new int[header.size()];
    boolean[] numeric = new boolean[header.size()];
    for (int i = 0; i < widths.length; i++) {
      widths[i] = width(header.get(i));
      numeric[i] = true;
      for (List<String> row : rows) {
        widths[i] = Math.max(widths[i], width(row.get(i)));
        numeric[i] = numeric[i] && NUMBER.matcher(row.get(i)).matches();
      }
    }
    out.println(line(header, widths, numeric));
    out.println(Arrays.stream(widths).mapToObj("-"::repeat).collect(joining("  ")));
    rows.forEach(row -> out.println(line(row, widths, numeric)));
  }

  private static String line(List<String> cells, int[] widths, boolean[] numeric) {
    StringJoiner line = new StringJoiner("  ");
    for (int i = 0; i < widths.length; i++) {
      String padding = " ".repeat(widths[i] - width(cells.get(i)));
      line.add(numeric[i] ? padding + cells.get(i) : cells.get(i) + padding);
    }
    return line.toString().stripTrailing();
  }

  private static int width(String text) {
    return text.codePointCount(0, text.length());
  }
}
