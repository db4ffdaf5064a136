package io.armillary.core.definition;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Sets;
import io.armillary.api.definition.DefinitionKind;
import io.armillary.api.definition.GovernorObject;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.error.LimitExceededException;
import io.armillary.core.record.RecordJson;
import io.armillary.core.text.Json;
import io.armillary.core.text.Messages;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.TextSource;
import io.armillary.core.text.UntypedText;
import io.armillary.core.text.YamlStream;
import java.io.IOException;
import java.io.Reader;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The settings of one definition file, whatever its layout and comments. */
public final class Definition {
  /** The most bytes in a definition, both as a file and as the JSON that is stored. */
  public static final int MAX_BYTES = 4 << 20;

  private static final Pattern JSON = Pattern.compile("\\s*\\{\\s*\"");

  /** Narrower than YAML's numbers, so that names such as 1_54 and 007 stay as they are written. */
  private static final Pattern WHOLE = Pattern.compile("-?(0|[1-9]\\d{0,17})");

  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?((0|[1-9]\\d{0,17})(\\.\\d*+)?|\\.\\d++)([eE][+-]?\\d{1,2})?");

  private final ImmutableMap<String, Object> settings;
  private final String kind;

  private Definition(ParsedValue root) {
    settings = members(root);
    kind = new ParsedValue("kind", settings.get("kind")).string();
  }

  /**
   * Reads YAML or JSON.
   *
   * @throws InvalidRecordException naming the line or the setting at fault
   */
  public static Definition read(TextSource source) {
    try {
      checkSize(source.bytes().size());
      Definition definition =
          new Definition(
              JSON.matcher(source.head(256)).lookingAt() ? Json.read(source) : yaml(source));
      checkSize(RecordJson.bytes(definition.settings).length);
      return definition;
    } catch (IllegalArgumentException e) {
      throw refusal(e);
    } catch (IOException e) {
      throw refusal(TextSource.failure(e));
    }
  }

  /** Returns the text to store, which {@link #read} takes. */
  public String json() {
    return new String(RecordJson.bytes(settings), UTF_8);
  }

  /**
   * Makes the object with the kind that this definition names.
   *
   * @throws InvalidRecordException if there is not just one such kind, or it refuses the settings
   */
  public GovernorObject create(DimensionUniverse universe, Collection<DefinitionKind> kinds) {
    try {
      GovernorObject object = kind(kinds).create(universe, settings);
      if (!(object.record().element() instanceof GovernorDimension)) {
        throw new IllegalArgumentException(object.record().element() + " is not a governor");
      }
      return object;
    } catch (IllegalArgumentException e) {
      throw refusal(e);
    }
  }

  /** Describes the first setting that differs from that of a stored definition, if any does. */
  public Optional<String> differenceFrom(Definition stored) {
    return differences(new ParsedValue("", stored.settings), new ParsedValue("", settings))
        .findFirst();
  }

  private DefinitionKind kind(Collection<DefinitionKind> kinds) {
    List<DefinitionKind> named = kinds.stream().filter(one -> one.name().equals(kind)).toList();
    if (named.size() > 1) {
      throw new IllegalArgumentException(
          named.size() + " DefinitionKind beans are named " + Words.show(kind));
    }
    if (named.isEmpty()) {
      throw new ParsedValue("kind", kind)
          .mustBe("one of " + kinds.stream().map(DefinitionKind::name).sorted().toList());
    }
    return named.get(0);
  }

  private static Stream<String> differences(ParsedValue stored, ParsedValue given) {
    if (stored.value() instanceof Map<?, ?> old && given.value() instanceof Map<?, ?> now) {
      return Sets.union(old.keySet(), now.keySet()).stream()
          .map(Object::toString)
          .flatMap(key -> differences(stored.get(key), given.get(key)));
    }
    if (stored.value() instanceof List<?> old
        && given.value() instanceof List<?> now
        && old.size() == now.size()) {
      List<ParsedValue> oldItems = stored.items();
      List<ParsedValue> newItems = given.items();
      return IntStream.range(0, old.size())
          .boxed()
          .flatMap(i -> differences(oldItems.get(i), newItems.get(i)));
    }
    return isSame(stored, given)
        ? Stream.empty()
        : Stream.of(stored.path() + " is " + show(stored) + ", not " + show(given));
  }

  private static boolean isSame(ParsedValue a, ParsedValue b) {
    if (a.value() instanceof Number x
        && b.value() instanceof Number y
        && (x instanceof Double || y instanceof Double)) {
      return x.doubleValue() == y.doubleValue();
    }
    return a.value() != null && a.value().equals(b.value());
  }

  private static String show(ParsedValue node) {
    return node.value() instanceof List<?> list
        ? "a list of " + list.size()
        : node.isAbsent() ? "left out" : Words.show(node.value());
  }

  private static ParsedValue yaml(TextSource source) throws IOException {
    try (Reader reader = source.open()) {
      YamlStream stream = new YamlStream(reader);
      ParsedValue root = new ParsedValue("", stream.read());
      stream.finish();
      return root;
    }
  }

  private static ImmutableMap<String, Object> members(ParsedValue mapping) {
    ImmutableMap.Builder<String, Object> members = ImmutableMap.builder();
    mapping
        .members()
        .forEach(
            (key, node) -> {
              if (!node.isAbsent()) {
                members.put(key, typed(node));
              }
            });
    return members.buildOrThrow();
  }

  private static Object typed(ParsedValue node) {
    Object value = node.value();
    if (value instanceof Map) {
      return members(node);
    }
    if (value instanceof List) {
      return node.items().stream().map(Definition::typed).toList();
    }
    if (value instanceof UntypedText scalar) {
      return typed(scalar.text());
    }
    if (value == null || (value instanceof Double number && !Double.isFinite(number))) {
      throw node.mustBe("finite");
    }
    return value instanceof Number || value instanceof Boolean ? value : value.toString();
  }

  private static Object typed(String text) {
    if (WHOLE.matcher(text).matches()) {
      return Long.valueOf(text);
    }
    if (DECIMAL.matcher(text).matches()) {
      return Double.valueOf(text);
    }
    return text.equals("true") || text.equals("false") ? Boolean.valueOf(text) : text;
  }

  private static void checkSize(long bytes) {
    if (bytes > MAX_BYTES) {
      throw new LimitExceededException(
          Messages.cannot("use the definition", "it is larger than " + MAX_BYTES + " bytes"));
    }
  }

  private static InvalidRecordException refusal(RuntimeException cause) {
    return new InvalidRecordException(Messages.cannot("use the definition", cause), cause);
  }
}
