package io.armillary.web.tap;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import com.google.common.primitives.Longs;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.LimitExceededException;
import io.armillary.core.text.TextSource;
import io.armillary.store.job.Job;
import io.armillary.store.job.JobRequest;
import io.armillary.web.exchange.Exchange;
import io.armillary.web.exchange.MultipartForm;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The parameters of a request or a job, by their names in lower case. Those that mean nothing here
 * are kept and ignored, as DALI asks.
 */
record TapParameters(ListMultimap<String, String> values) {
  /** Starts the place of an upload that is a part of the request. */
  static final String INLINE = "param:";

  private static final int MAX_PARAMETERS = 100;
  private static final int MAX_CHARS = 4 << 20;
  private static final int MAX_RUN_ID = 200;
  private static final String UPLOAD = "upload";
  private static final Pattern ONE_UPLOAD =
      Pattern.compile("([A-Za-z]\\w{0,127})\\s*,\\s*(.+)", Pattern.DOTALL);

  TapParameters {
    if (values.size() > MAX_PARAMETERS
        || values.entries().stream()
                .mapToLong(each -> (long) each.getKey().length() + each.getValue().length())
                .sum()
            > MAX_CHARS) {
      throw tooLarge();
    }
  }

  /** Reads those of the address, and those of a POST's form. */
  static TapParameters read(Exchange exchange) {
    ListMultimap<String, String> values = LinkedListMultimap.create();
    decode(Strings.nullToEmpty(exchange.request().getQueryString()), values);
    if (exchange.request().getMethod().equals("POST")) {
      Optional<MultipartForm> form = exchange.form();
      if (form.isPresent()) {
        ListMultimap<String, String> fields = LinkedListMultimap.create(form.get().fields());
        List<String> listed = new ArrayList<>(values.get(UPLOAD));
        fields.keySet().stream()
            .filter(UPLOAD::equalsIgnoreCase)
            .forEach(name -> listed.addAll(fields.get(name)));
        // A table may come as a field, which is then no parameter.
        uploads(listed).values().stream()
            .filter(place -> place.startsWith(INLINE))
            .map(place -> place.substring(INLINE.length()))
            .filter(part -> !form.get().fileNames().contains(part))
            .forEach(fields::removeAll);
        fields.forEach((name, value) -> values.put(name.toLowerCase(Locale.ROOT), value));
      } else {
        decode(text(exchange.body()), values);
      }
    }
    return new TapParameters(values);
  }

  static TapParameters of(Job job) {
    return new TapParameters(ImmutableListMultimap.copyOf(job.parameters().entrySet()));
  }

  /** Returns the value of a parameter that may have only one. An empty one counts as absent. */
  Optional<String> get(String name) {
    List<String> given = all(name).stream().filter(value -> !value.isBlank()).distinct().toList();
    if (given.size() > 1) {
      throw new InvalidQueryException("Cannot read " + name + ": it is given more than once.");
    }
    return given.stream().findFirst();
  }

  List<String> all(String name) {
    return values.get(name.toLowerCase(Locale.ROOT));
  }

  /** Returns a parameter's whole number. One too large for 64 bits is the largest that is not. */
  Optional<Long> number(String name, long least) {
    return get(name)
        .map(String::strip)
        .map(
            text -> {
              Long number =
                  text.matches("\\+?\\d+")
                      ? Objects.requireNonNullElse(
                          Longs.tryParse(text.replace("+", "")), Long.MAX_VALUE)
                      : Longs.tryParse(text);
              if (number == null || number < least) {
                throw mustBe(name, "a whole number from " + least + " up", text);
              }
              return number;
            });
  }

  /** Returns a parameter's time, which is in UTC unless it has a zone. */
  Optional<Instant> time(String name) {
    return get(name)
        .map(String::strip)
        .map(
            text -> {
              try {
                TemporalAccessor parsed =
                    DateTimeFormatter.ISO_DATE_TIME.parse(
                        text.contains("T") ? text : text + "T00:00:00");
                Instant time =
                    parsed.isSupported(ChronoField.INSTANT_SECONDS)
                        ? Instant.from(parsed)
                        : LocalDateTime.from(parsed).toInstant(ZoneOffset.UTC);
                if (Character.isDigit(text.charAt(0))) {
                  return time;
                }
                throw new DateTimeException("Its year has more than four digits.");
              } catch (DateTimeException e) {
                throw mustBe(name, "a time such as 2030-01-31T12:00:00Z", text);
              }
            });
  }

  /** Returns where each uploaded table is, by its name. */
  Map<String, String> uploads() {
    return uploads(all(UPLOAD));
  }

  /**
   * Returns what a job asks once it has these parameters too. They replace its earlier ones, and
   * uploads add up.
   */
  JobRequest addedTo(Map<String, String> earlier, Map<String, TextSource> files) {
    Map<String, String> merged = new LinkedHashMap<>(earlier);
    for (String name : values.keySet()) {
      if (!Set.of(UPLOAD, "phase", "action", "destruction", "executionduration").contains(name)) {
        merged.put(name, get(name).orElse(""));
      }
    }
    Map<String, String> tables = uploads(List.of(earlier.getOrDefault(UPLOAD, "")));
    tables.keySet().removeIf(uploads()::containsKey);
    tables.putAll(uploads());
    if (!tables.isEmpty()) {
      merged.put(UPLOAD, Joiner.on(';').withKeyValueSeparator(',').join(tables));
    }
    Optional<String> runId =
        new TapParameters(ImmutableListMultimap.copyOf(merged.entrySet())).get("RUNID");
    if (runId.isPresent() && runId.get().length() > MAX_RUN_ID) {
      throw mustBe("RUNID", "at most " + MAX_RUN_ID + " characters", runId.get());
    }
    return new JobRequest(
        runId.orElse(null), merged, Maps.transformValues(files, TextSource::bytes));
  }

  static InvalidQueryException mustBe(String name, String what, String given) {
    return new InvalidQueryException(
        "Cannot read " + name + ": it must be " + what + ", not " + Words.show(given) + ".");
  }

  private static Map<String, String> uploads(List<String> given) {
    Map<String, String> places = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String upload :
        Splitter.on(';').trimResults().omitEmptyStrings().split(String.join(";", given))) {
      Matcher pair = ONE_UPLOAD.matcher(upload);
      if (!pair.matches()) {
        throw mustBe(
            "UPLOAD", "a table's plain name and its part, as in targets,param:file", upload);
      }

      if (places.put(pair.group(1), pair.group(2)) != null) {
        throw new InvalidQueryException("Cannot upload two tables named " + pair.group(1) + ".");
      }
      if (places.size() > MAX_PARAMETERS) {
        throw tooLarge();
      }
    }
    return places;
  }

  private static String text(TextSource body) {
    try {
      if (body.bytes().size() > MAX_CHARS) {
        throw tooLarge();
      }
      return body.bytes().asCharSource(UTF_8).read();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void decode(String form, ListMultimap<String, String> values) {
    try {
      for (String pair :
          Iterables.limit(Splitter.on('&').omitEmptyStrings().split(form), MAX_PARAMETERS + 1)) {
        int equals = pair.indexOf('=');
        values.put(
            URLDecoder.decode(equals < 0 ? pair : pair.substring(0, equals), UTF_8)
                .toLowerCase(Locale.ROOT),
            equals < 0 ? "" : URLDecoder.decode(pair.substring(equals + 1), UTF_8));
      }
    } catch (IllegalArgumentException e) {
      throw new InvalidQueryException(
          "Cannot read the parameters: write a % as %25, as curl's --data-urlencode does.");
    }
  }

  private static LimitExceededException tooLarge() {
    return new LimitExceededException(
        "Cannot take more than "
            + MAX_PARAMETERS
            + " parameters, or more than "
            + MAX_CHARS
            + " characters of them.");
  }
}
