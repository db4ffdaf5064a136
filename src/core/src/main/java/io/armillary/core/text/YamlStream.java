package io.armillary.core.text;

import com.google.common.base.CharMatcher;
import io.armillary.api.dimension.Words;
import io.armillary.api.value.Hash;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.ParserImpl;

/**
 * Walks one YAML document without holding it. Tags never choose a class: an unquoted scalar is a
 * {@link UntypedText}, a quoted one a string, and {@code !!binary} a {@link Hash}.
 */
public final class YamlStream {
  private static final String STANDARD = "tag:yaml.org,2002:";
  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

  /** How many times their own size aliases may add to a document, beyond a fixed allowance. */
  private static final int MAX_EXPANSION = 10;

  private record Anchored(@Nullable Object value, long size, int height) {}

  private final ValueLimitReader reader;
  private final ParserImpl parser;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private long sizeRead;
  private long sizeOfAliases;
  private long sizeOfAnchors;
  private int deepest;
  private long line = 1;

  public YamlStream(Reader in) {

    reader = new ValueLimitReader(in);
    parser = new ParserImpl(new YamlText(reader), new LoaderOptions());
    take();
    if (!take().is(Event.ID.DocumentStart)) {
      throw new IllegalArgumentException("the file is empty");
    }
  }

  /** Returns the line on which the next value starts. */
  public long line() {
    return peek().getStartMark().getLine() + 1L;
  }

  /** Steps into the next value if it is a mapping that need not be kept for an alias. */
  public boolean enterMapping() {
    return enter(Event.ID.MappingStart);
  }

  /** Steps into the next value if it is a list that need not be kept for an alias. */
  public boolean enterList() {
    return enter(Event.ID.SequenceStart);
  }

  /** Steps out of the mapping or list, if it has no more. */
  public boolean leave() {
    boolean ended = peek().is(Event.ID.MappingEnd) || peek().is(Event.ID.SequenceEnd);
    if (ended) {
      take();
    }
    return ended;
  }

  /** Reads the next value whole. */
  public @Nullable Object read() {
    return read(0, sizeRead + sizeOfAliases + Json.MAX_VALUES);
  }

  /** Returns how many values have been read, with aliases written out. */
  public long size() {
    return sizeRead + sizeOfAliases;
  }

  /** Passes over the next value, of any size. */
  public void skip() {
    int depth = 0;
    do {
      if (enterMapping() || enterList()) {
        depth++;
      } else if (leave()) {
        depth--;
      } else {
        read();
      }
      checkDepth(depth);
    } while (depth > 0);
  }

  /** Checks that nothing follows the document. */
  public void finish() {
    take();
    if (!take().is(Event.ID.StreamEnd)) {
      throw error("the file holds a second YAML document");
    }
  }

  private boolean enter(Event.ID start) {
    boolean entered = peek().is(start) && ((NodeEvent) peek()).getAnchor() == null;
    if (entered) {
      take();
    }
    return entered;
  }

  private @Nullable Object read(int depth, long sizeLimit) {
    checkDepth(depth);
    long before = sizeRead + sizeOfAliases;
    NodeEvent event = (NodeEvent) take();
    if (before > sizeLimit) {
      throw error("one node holds more than " + Json.MAX_VALUES + " values");
    }
    if (event instanceof AliasEvent) {
      return alias(event.getAnchor(), depth);
    }
    int deepestBefore = deepest;
    deepest = depth;
    Object value =
        event instanceof ScalarEvent scalar
            ? scalar(scalar)
            : event.is(Event.ID.MappingStart) ? mapping(depth, sizeLimit) : list(depth, sizeLimit);
    if (event.getAnchor() != null) {
      long size = sizeRead + sizeOfAliases - before;
      anchors.put(event.getAnchor(), new Anchored(value, size, deepest - depth));
      sizeOfAnchors += size;
      if (sizeOfAnchors > Json.MAX_VALUES) {
        throw error("anchors hold more than " + Json.MAX_VALUES + " values");
      }
    }
    deepest = Math.max(deepest, deepestBefore);
    return value;
  }

  private @Nullable Object alias(String name, int depth) {
    Anchored target = anchors.get(name);
    if (target == null) {
      throw error("the alias " + Words.show(name) + " has no finished anchor before it");
    }
    deepest = Math.max(deepest, depth + target.height());
    checkDepth(depth + target.height());
    sizeOfAliases += target.size();
    if (sizeOfAliases > Json.MAX_VALUES + MAX_EXPANSION * sizeRead) {
      throw error("aliases expand the file to more than " + MAX_EXPANSION + " times its size");
    }
    return target.value();
  }

  private Map<String, @Nullable Object> mapping(int depth, long sizeLimit) {
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    List<Object> merged = new ArrayList<>();
    while (!leave()) {
      Object key = read(depth + 1, sizeLimit);
      Object value = read(depth + 1, sizeLimit);
      if (UntypedText.ofYaml("<<").equals(key) && value != null) {
        merged.addAll(value instanceof List<?> several ? several : List.of(value));
      } else if (String.valueOf(key).length() > Json.MAX_KEY_CHARS) {
        throw error("a key is longer than " + Json.MAX_KEY_CHARS + " characters");
      } else if (members.containsKey(String.valueOf(key))) {
        throw error(Words.show(key) + " is given twice");
      } else {
        members.put(String.valueOf(key), value);
      }
    }
    for (Object defaults : merged) {
      FileEntry.of(line, defaults)
          .fields()
          .forEach(
              (key, value) -> {
                if (!members.containsKey(key)) {
                  members.put(key, value);
                }
              });
    }
    return members;
  }

  private List<@Nullable Object> list(int depth, long sizeLimit) {
    List<@Nullable Object> items = new ArrayList<>();
    while (!leave()) {
      items.add(read(depth + 1, sizeLimit));
    }
    return items;
  }

  private @Nullable Object scalar(ScalarEvent event) {
    String text = event.getValue();
    sizeRead += text.length() / Json.BYTES_IN_A_VALUE;
    String tag = Objects.requireNonNullElse(event.getTag(), "");
    if (tag.equals(STANDARD + "binary")) {
      try {
        return Hash.of(Base64.getDecoder().decode(CharMatcher.whitespace().removeFrom(text)));
      } catch (IllegalArgumentException e) {
        throw error("a !!binary value is not base64");
      }
    }
    if (tag.equals("!butler_time/tai/iso")) {
      return UntypedText.ofYaml(text + " TAI");
    }
    if (tag.equals(STANDARD + "str") || (!event.isPlain() && !tag.startsWith(STANDARD))) {
      return text;
    }
    return NULLS.contains(text) ? null : UntypedText.ofYaml(text);
  }

  private void checkDepth(int depth) {
    if (depth > Json.MAX_DEPTH) {
      throw error("values are nested more than " + Json.MAX_DEPTH + " deep");
    }
  }

  private Event take() {
    Event event = peek();
    parser.getEvent();
    reader.startValue();
    sizeRead++;
    line = event.getStartMark().getLine() + 1L;
    return event;
  }

  private Event peek() {
    try {
      return parser.peekEvent();
    } catch (MarkedYAMLException e) {
      throw new IllegalArgumentException(
          "line "
              + (e.getProblemMark().getLine() + 1)
              + ", column "
              + (e.getProblemMark().getColumn() + 1)
              + ": bad YAML: "
              + e.getProblem(),
          e);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "after line " + line + ": bad YAML: an escape or a version is out of range", e);
    } catch (YAMLException | IllegalArgumentException e) {
      throw e.getCause() instanceof IOException io
          ? TextSource.failure(io)
          : new IllegalArgumentException("after line " + line + ": " + e.getMessage(), e);
    }
  }

  private IllegalArgumentException error(String why) {
    return new IllegalArgumentException("line " + line + ": " + why);
  }
}
