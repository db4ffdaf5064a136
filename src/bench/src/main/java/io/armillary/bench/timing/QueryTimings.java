package io.armillary.bench.timing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import io.armillary.cli.console.Failure;
import io.armillary.core.record.RecordJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Times questions with empty caches and with warm ones. It fails if the two give different numbers
 * of rows, or if a baseline does.
 */
final class QueryTimings {
  /** pgSphere decides within 1e-9 radians, so it may differ on this share of the rows. */
  private static final double PGSPHERE_TOLERANCE = 1e-3;

  private final TimingClient client;
  private final BaselineTimings baselines;
  private final Report report;

  QueryTimings(TimingClient client, BaselineTimings baselines, Report report) {
    this.client = client;
    this.baselines = baselines;
    this.report = report;
  }

  void run(List<QuestionKind> kinds) throws IOException {
    List<List<Timing>> cold = new ArrayList<>();
    for (QuestionKind kind : kinds) {
      cold.add(askCold(kind.cold()));
    }
    for (int i = 0; i < kinds.size(); i++) {
      measureWarm(kinds.get(i), cold.get(i));
    }
    report.addFigure(
        "memory of the sky cache, in MB",
        0,
        Report.number("%.0f", client.metric("armillary_sky_cache_bytes") / (1 << 20)),
        "");
  }

  private void measureWarm(QuestionKind kind, List<Timing> cold) throws IOException {
    for (int i = 0; i < kind.warmUps().size(); i++) {
      client.ask(kind.warmUps().get(i));
      if (Integer.bitCount(i + 1) == 1) {
        client.awaitCache();
      }
    }
    client.awaitCache();
    List<Timing> warm = new ArrayList<>();
    for (Question question : kind.timed()) {
      warm.add(client.ask(question));
    }
    for (int i = 0; i < cold.size(); i++) {
      compare(
          kind.cold().get(i), client.ask(kind.cold().get(i)), cold.get(i), "with empty caches", 0);
    }
    Map<SqlDialect, Double> theirs = new EnumMap<>(SqlDialect.class);
    for (SqlDialect dialect : SqlDialect.values()) {
      List<Timing> answers = baselines.of(dialect, kind);
      for (int i = 0; i < answers.size(); i++) {
        compare(
            kind.timed().get(i),
            warm.get(i),
            answers.get(i),
            "by " + dialect.title,
            dialect == SqlDialect.PGSPHERE ? PGSPHERE_TOLERANCE : 0);
      }
      if (!answers.isEmpty()) {
        theirs.put(dialect, Timing.medianSeconds(answers));
      }
    }
    report.addQuery(
        kind,
        warm.stream().mapToLong(Timing::rows).sum() / warm.size(),
        Timing.medianSeconds(cold.subList(cold.size() / 2, cold.size())),
        Timing.medianSeconds(warm),
        theirs);
  }

  private List<Timing> askCold(List<Question> questions) throws IOException {
    List<Timing> answers = new ArrayList<>();
    for (Question question : questions) {
      client.clearCaches();
      client.ask(Question.governors());
      answers.add(client.ask(question));
    }
    return answers;
  }

  private static void compare(
      Question question, Timing found, Timing expected, String how, double tolerance) {
    if (Math.abs(found.rows() - expected.rows()) > Math.ceil(tolerance * expected.rows())) {
      throw Failure.cannot(
          "trust the benchmark",
          "Armillary gave "
              + found.rows()
              + " rows, against "
              + expected.rows()
              + " "
              + how
              + ", for "
              + Ascii.truncate(
                  new String(RecordJson.bytes(question.request()), UTF_8), 300, "..."));
    }
  }
}
