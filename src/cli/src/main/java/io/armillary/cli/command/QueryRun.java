package io.armillary.cli.command;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Enums;
import com.google.common.collect.Lists;
import io.armillary.cli.client.JoinedAnswer;
import io.armillary.cli.client.RegistryClient;
import io.armillary.cli.client.StreamedAnswer;
import io.armillary.cli.client.TargetBatches;
import io.armillary.cli.client.TargetUpload;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.core.crossmatch.Positions;
import io.armillary.core.format.RowFormat;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The requests that answer one query: one, or one for each batch of its targets. */
final class QueryRun {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String LIMIT = "limit";

  private final RegistryClient registry;
  private final Map<String, Object> query;
  private final @Nullable TargetBatches list;
  private final boolean unmatched;

  QueryRun(RegistryClient registry, QueryOptions query, TargetOptions targets) throws IOException {
    this.registry = registry;
    this.query = query.members(registry);
    this.list = targets.read(registry.notices()).orElse(null);
    this.unmatched = targets.unmatched();
  }

  long count() throws IOException {
    long limit = limit();
    AtomicLong sum = new AtomicLong();
    summarize(
        "query/count",
        answer -> sum.addAndGet(RegistryClient.json(answer).path("count").asLong()) < limit);
    return Math.min(sum.get(), limit);
  }

  boolean any() throws IOException {
    AtomicBoolean any = new AtomicBoolean();
    summarize(
        "query/any",
        answer -> {
          any.set(RegistryClient.json(answer).path("any").asBoolean());
          return !any.get();
        });
    return any.get();
  }

  /** Reads an answer, and returns whether further batches are needed. */
  @FunctionalInterface
  interface SummaryReader {
    boolean read(InputStream answer) throws IOException;
  }

  /** Asks a route that gives something other than rows. */
  void summarize(String route, SummaryReader reader) throws IOException {
    if (list == null) {
      reader.read(registry.post(route, JSON.writeValueAsBytes(query)));
      return;
    }
    if (unmatched) {
      throw new Failure(
          ExitCode.USAGE,
          "Cannot use --unmatched with --count, --any, --explain or --moc: it only adds rows.");
    }
    list.forEach(
        batch ->
            reader.read(
                registry.post(
                    route,
                    JSON.writeValueAsBytes(
                        with(
                            "positions",
                            Lists.transform(
                                batch, target -> Positions.toTree(target.position())))))));
  }

  /** Writes the rows in one of the server's formats. */
  void rows(String format, OutputStream out) throws IOException {
    if (list == null) {
      StreamedAnswer.copy(
          registry.post(
              RegistryClient.route("query", "format", format), JSON.writeValueAsBytes(query)),
          out);
      return;
    }
    TargetUpload upload = new TargetUpload(registry, list.kept(), unmatched);
    if (list.isOneRequest()) {
      list.forEach(
          batch -> {
            StreamedAnswer.copy(upload.send(query, format, batch), out);
            return false;
          });
      return;
    }
    JoinedAnswer answer = joined(format, upload, out);
    long limit = limit();
    list.forEach(
        batch -> {
          StreamedAnswer.copy(
              upload.send(
                  with(LIMIT, query.containsKey(LIMIT) ? limit - answer.rows() : null),
                  "ndjson",
                  batch),
              answer);
          return answer.rows() < limit;
        });
    answer.finish();
  }

  private JoinedAnswer joined(String name, TargetUpload upload, OutputStream out)
      throws IOException {
    if (query.containsKey("order_by") || query.containsKey("cursor")) {
      throw new Failure(
          ExitCode.USAGE,
          "Cannot use --order-by or --cursor with a list that is sent in batches. Sort the answer afterwards, or split the list.");
    }
    RowFormat format =
        Enums.getIfPresent(RowFormat.class, name.toUpperCase(Locale.ROOT))
            .toJavaUtil()
            .orElseThrow(
                () ->
                    Failure.cannot(
                        "write " + name,
                        "a format is one of "
                            + Arrays.toString(RowFormat.values()).toLowerCase(Locale.ROOT)));
    if (format.nests()) {
      return JoinedAnswer.asJson(out, format == RowFormat.NDJSON);
    }
    if (query.containsKey("with_records")) {
      throw Failure.cannot(
          "attach records in a flat table", "use json or ndjson, or choose fields");
    }
    return JoinedAnswer.asTable(out, format, upload.fields(query));
  }

  private long limit() {
    return query.get(LIMIT) instanceof Long limit ? limit : Long.MAX_VALUE;
  }

  private Map<String, Object> with(String member, @Nullable Object value) {
    Map<String, Object> changed = new LinkedHashMap<>(query);
    changed.compute(member, (name, old) -> value);
    return changed;
  }
}
