package io.armillary.cli.client;

import io.armillary.cli.console.TextTable;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Shows notices on standard error, each once, however many requests give it. */
public final class NoticePrinter {
  private static final Pattern OPTION =
      Pattern.compile("(?<![\\w'])(ra|dec|name|radius|time)_column\\b(?!')");

  private final Set<String> shown = ConcurrentHashMap.newKeySet();

  public void print(String notice) {
    if (shown.add(notice)) {
      System.err.println(TextTable.printable("Notice: " + inOptions(notice)));
    }
  }

  /** Returns a message with the command line's options in place of a route's parameters. */
  public static String inOptions(String message) {
    return OPTION.matcher(message).replaceAll("--$1-column");
  }
}
