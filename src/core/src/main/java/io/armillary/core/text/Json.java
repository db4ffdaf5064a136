package io.armillary.core.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.armillary.api.dimension.Words;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads JSON within limits, and makes generators. */
public final class Json {
  /** The deepest nesting of JSON and YAML. */
  public static final int MAX_DEPTH = 256;

  /** The most values in one JSON document or YAML node that is read whole. */
  public static final int MAX_VALUES = 1_000_000;

  /** Wherever values are counted, a long text or array is one more for each of this many bytes. */
  public static final int BYTES_IN_A_VALUE = 32;

  /** The parser remembers each key that it has seen. */
  static final int MAX_KEY_CHARS = 1024;

  private static final JsonFactory FACTORY =
      new JsonFactoryBuilder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_DEPTH)
                  .maxNameLength(MAX_KEY_CHARS)
                  .maxStringLength(ValueLimitReader.MAX_CHARS)
                  .build())
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .disable(StreamWriteFeature.AUTO_CLOSE_CONTENT)
          .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
          .rootValueSeparator("")
          .characterEscapes(new LineBreaks.JsonEscapes())
          .build();

  private final JsonParser parser;
  private long budget = MAX_VALUES;

  private Json(JsonParser parser) {
    this.parser = parser;
  }

  public static ParsedValue read(String text) {
    return read(TextSource.of(text));
  }

  /** Reads one whole document. */
  public static ParsedValue read(TextSource source) {
    try (JsonParser parser = parser(source)) {
      if (parser.nextToken() == null) {
        throw new IllegalArgumentException("it is empty, and JSON is expected");
      }
      Object tree = value(parser);
      if (parser.nextToken() != null) {
        throw new JsonParseException(parser, "there is more text after the JSON value");
      }
      return new ParsedValue("", tree);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /**
   * Returns a generator that escapes every line break, and neither flushes nor closes its stream.
   */
  public static JsonGenerator generator(OutputStream out) throws IOException {
    return FACTORY.createGenerator(out);
  }

  static JsonParser parser(TextSource source) throws IOException {
    return FACTORY.createParser(source.open());
  }

  /** Reads the value at the parser's current token. */
  static @Nullable Object value(JsonParser parser) throws IOException {
    return new Json(parser).next();
  }

  static RuntimeException failure(IOException cause) {
    if (!(cause instanceof JsonProcessingException json)) {
      return TextSource.failure(cause);
    }
    JsonLocation at = json.getLocation();
    String why =
        json.getOriginalMessage()
            .replaceAll(
                "(?s), from `.*`|: enable `.*| \\((start marker at|for \\w+ starting at|not recognized as one) .*",
                "");
    return new IllegalArgumentException(
        (at == null ? "" : "line " + at.getLineNr() + ", column " + at.getColumnNr() + ": ")
            + "bad JSON: "
            + why,
        cause);
  }

  private @Nullable Object next() throws IOException {
    if (--budget < 0) {
      throw new JsonParseException(parser, "it holds more than " + MAX_VALUES + " values");
    }
    return switch (parser.currentToken()) {
      case START_OBJECT -> object();
      case START_ARRAY -> array();
      case VALUE_STRING -> text();
      case VALUE_NUMBER_INT ->
          parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
              ? parser.getBigIntegerValue()
              : (Object) parser.getLongValue();
      case VALUE_NUMBER_FLOAT -> decimal();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      default -> null;
    };
  }

  private double decimal() throws IOException {
    double value = parser.getDoubleValue();
    if (Double.isInfinite(value) && !parser.getText().matches("(?i)[+-]?inf.*")) {
      throw new JsonParseException(parser, parser.getText() + " is too large for a float");
    }
    return value;
  }

  private String text() throws IOException {
    budget -= parser.getTextLength() / BYTES_IN_A_VALUE;
    return parser.getText();
  }

  private Map<String, @Nullable Object> object() throws IOException {
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      if (members.containsKey(name)) {
        throw new JsonParseException(parser, Words.show(name) + " is given twice");
      }
      budget -= name.length() / BYTES_IN_A_VALUE;
      parser.nextToken();
      members.put(name, next());
    }
    return members;
  }

  private List<@Nullable Object> array() throws IOException {
    List<@Nullable Object> items = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      items.add(next());
    }
    return items;
  }
}
