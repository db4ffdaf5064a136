package io.armillary.core.adql;

import io.armillary.api.dimension.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.Token;

/** A name in a query. Case matters only if it is in quotes. */
record Identifier(String text, boolean quoted, Token token) {
  static Identifier of(Token token) {
    String text = token.getText();
    return token.getType() == AdqlLexer.QUOTED
        ? new Identifier(text.substring(1, text.length() - 1).replace("\"\"", "\""), true, token)
        : new Identifier(text, false, token);
  }

  static List<Identifier> of(AdqlParser.PathContext path) {
    return path.parts.stream().map(Identifier::of).toList();
  }

  boolean matches(String name) {
    return quoted ? text.equals(name) : text.equalsIgnoreCase(name);
  }

  /** Returns the things that it names. Of several, those with its own case win. */
  <T> List<T> among(List<T> things, Function<T, String> name) {
    List<T> found = new ArrayList<>();
    for (T thing : things) {
      if (matches(name.apply(thing))) {
        found.add(thing);
      }
    }
    if (found.size() > 1 && found.stream().map(name).anyMatch(text::equals)) {
      found.removeIf(thing -> !text.equals(name.apply(thing)));
    }
    return found;
  }

  static String show(List<Identifier> path) {
    return Words.show(path.stream().map(Identifier::text).collect(Collectors.joining(".")));
  }
}
