package io.armillary.web.rest;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.core.text.Json;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.UntypedText;
import io.armillary.web.exchange.UserInput;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.UriInfo;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a request gives in its address and, for a query, in its body. Any fault is the user's. */
final class Arguments {
  /** In an address these are separated by commas. */
  private static final Set<String> LISTS =
      Set.of("dimensions", "elements", "fields", "keep", "order_by");

  /** In an address these are JSON. */
  private static final Set<String> TREES = Set.of("bind", "data_id", "data_ids", "positions");

  private final ParsedValue root;

  private Arguments(ParsedValue root) {
    this.root = root;
  }

  /** Reads an address that may have only the given parameters. */
  static Arguments of(UriInfo uri, String... allowed) {
    return of(uri, new ParsedValue("", null), List.of(allowed));
  }

  /** Reads an address and the members of a JSON body, which may have only the given names. */
  static Arguments of(UriInfo uri, ParsedValue body, List<String> allowed) {
    return of(uri::getQueryParameters, body, allowed);
  }

  /** Reads an address and the fields of a form, which may have only the given names. */
  static Arguments of(UriInfo uri, ListMultimap<String, String> form, List<String> allowed) {
    return of(
        () -> {
          ImmutableListMultimap.Builder<String, String> all = ImmutableListMultimap.builder();
          uri.getQueryParameters().forEach(all::putAll);
          return Multimaps.asMap(all.putAll(form).build());
        },
        new ParsedValue("", null),
        allowed);
  }

  /** Reads the address of a request that JAX-RS does not serve. */
  static Arguments of(HttpServletRequest request, String... allowed) {
    return of(
        () -> Maps.transformValues(request.getParameterMap(), List::of),
        new ParsedValue("", null),
        List.of(allowed));
  }

  private static Arguments of(
      Supplier<Map<String, List<String>>> parameters, ParsedValue body, List<String> allowed) {
    return UserInput.read(
        "the request",
        () -> {
          Map<String, @Nullable Object> all = new LinkedHashMap<>();
          parameters.get().forEach((name, values) -> all.put(name, parameter(name, values)));
          body.members()
              .forEach(
                  (name, node) -> {
                    if (all.containsKey(name)) {
                      throw new IllegalArgumentException(
                          name + " is given in both the address and the body");
                    }
                    all.put(name, node.value());
                  });
          for (String name : all.keySet()) {
            if (!allowed.contains(name)) {
              throw new IllegalArgumentException(
                  "this route takes no " + Words.show(name) + "." + advice(name, allowed));
            }
          }
          return new Arguments(new ParsedValue("", all));
        });
  }

  /** Returns these arguments with one more bound value. */
  Arguments binding(String name, Object value) {
    Map<String, @Nullable Object> binds = new LinkedHashMap<>();
    get("bind", ParsedValue::members).forEach((other, node) -> binds.put(other, node.value()));
    if (binds.put(name, value) != null) {
      throw new InvalidQueryException("Cannot bind " + name + " in both the address and the body.");
    }
    Map<String, @Nullable Object> all = new LinkedHashMap<>();
    root.members().forEach((other, node) -> all.put(other, node.value()));
    all.put("bind", binds);
    return new Arguments(new ParsedValue("", all));
  }

  boolean has(String name) {
    return !root.get(name).isAbsent();
  }

  /** Converts one argument, which may be absent. */
  <T> T get(String name, Function<ParsedValue, T> conversion) {
    ParsedValue node = root.get(name);
    return UserInput.read("the request", () -> node.naming(() -> conversion.apply(node)));
  }

  /** Returns the constant that an argument names, in any case. */
  <E extends Enum<E>> E choice(String name, E ifAbsent, List<E> choices) {
    return get(
        name,
        node ->
            node.isAbsent()
                ? ifAbsent
                : choices.stream()
                    .filter(choice -> choice.name().equalsIgnoreCase(node.string()))
                    .findFirst()
                    .orElseThrow(
                        () ->
                            node.mustBe("one of " + choices.toString().toLowerCase(Locale.ROOT))));
  }

  /**
   * Returns the format that the argument of that name gives, else the best that {@code Accept}
   * does, else the first.
   */
  <E extends Enum<E>> E format(
      HttpHeaders headers, List<E> formats, Function<E, String> mediaType) {
    if (!has("format")) {
      for (MediaType accepted : UserInput.read("the Accept header", () -> acceptable(headers))) {
        String type =
            (accepted.getType() + "/" + accepted.getSubtype())
                .toLowerCase(Locale.ROOT)
                .replace("*/*", "")
                .replace("*", "");
        for (E format : formats) {
          if (mediaType.apply(format).startsWith(type)) {
            return format;
          }
        }
      }
    }
    return choice("format", formats.get(0), formats);
  }

  private static String advice(String unknown, List<String> allowed) {
    String suggestion = Words.suggest(unknown, allowed);
    if (allowed.isEmpty()) {
      return " It has no parameters.";
    }
    return suggestion.isEmpty() ? " It takes " + String.join(", ", allowed) + "." : suggestion;
  }

  private static List<MediaType> acceptable(HttpHeaders headers) {
    return headers.getAcceptableMediaTypes().stream()
        .filter(type -> !"0".equals(type.getParameters().get("q")))
        .toList();
  }

  private static @Nullable Object parameter(String name, List<String> values) {
    if (LISTS.contains(name)) {
      return Splitter.on(',')
          .trimResults()
          .omitEmptyStrings()
          .splitToList(String.join(",", values));
    }
    if (values.size() > 1) {
      throw new IllegalArgumentException(Words.show(name) + " is given twice");
    }
    String text = values.get(0);
    if (TREES.contains(name)) {
      return text.isBlank()
          ? null
          : new ParsedValue(name, null).naming(() -> Json.read(text)).value();
    }
    return UntypedText.ofArgument(text);
  }
}
