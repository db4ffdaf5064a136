package io.armillary.core.text;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The objects of a JSON array, of JSON Lines, or of the {@code rows} of a saved answer. */
public final class JsonEntryReader implements EntryReader {
  private static final Pattern ANSWER = Pattern.compile("\\s*\\{\\s*\"rows\"\\s*:\\s*\\[");

  /** A bracket followed by a letter is the title of a table, not a JSON array. */
  private static final Pattern START = Pattern.compile("\\s*+(\\{|\\[\\s*+(?!\\p{L}))");

  private final JsonParser parser;
  private final boolean answer;
  private boolean inArray;

  private JsonEntryReader(TextSource source) throws IOException {
    answer = isAnswer(source.head(256));
    parser = Json.parser(source);
  }

  public static EntryReader open(TextSource source) throws IOException {
    return new JsonEntryReader(source);
  }

  /** Returns whether text starts as a saved answer does. */
  public static boolean isAnswer(String head) {
    return ANSWER.matcher(head).lookingAt();
  }

  /** Returns whether text starts as JSON does. */
  public static boolean recognizes(String head) {
    return START.matcher(head).lookingAt();
  }

  @Override
  public @Nullable FileEntry next() {
    try {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (inArray ? token == JsonToken.END_ARRAY : token == JsonToken.START_ARRAY) {
          inArray = !inArray;
        } else if (inArray || !answer) {
          return FileEntry.of(parser.currentTokenLocation().getLineNr(), Json.value(parser));
        }
      }
      return null;
    } catch (IOException e) {
      throw Json.failure(e);
    }
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }
}
