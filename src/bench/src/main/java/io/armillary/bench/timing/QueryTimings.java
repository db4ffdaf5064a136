package io.armillary.bench.timing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import io.armillary.cli.console.Failure;
import io.armillary.core.record.RecordJson;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/** Times each question on Armillary and on PostGIS, and fails if their row counts differ. */
final class QueryTimings {
  /** The means of one kind of question. */
  private record Mean(long rows, double seconds, OptionalDouble baseline) {}

  private final Workload survey;
  private final TimingClient client;
  private final SqlBaseline baseline;
  private final Report report;

  QueryTimings(Workload survey, TimingClient client, SqlBaseline baseline, Report report) {
    this.survey = survey;
    this.client = client;
    this.baseline = baseline;
    this.report = report;
  }

  void run() throws IOException, SQLException {
    Mean point = measure(survey::point, 8000, 1000);
    add("detectors at a point", point, 0.5);
    add("detectors in a 1° cone", measure(survey::cone, 200, 100), 4);
    add("one visit: detector × patch", measure(survey::visit, 300, 100), 2);
    add("one tract: detector × patch", measure(survey::tract, 30, 30), 4);
    add(survey.batchSize() + " visits: detector × patch", measure(survey::batch, 2, 3), 3);
    int positions = survey.scaled(10_000);
    Mean match = measure(() -> survey.crossMatch(positions), 2, 3);
    report.addComparison(
        Report.number("cross-match of %,d positions (as many point queries)", positions),
        match.rows(),
        match.seconds(),
        positions * point.seconds(),
        20);
  }

  private void add(String work, Mean mean, double target) {
    if (mean.baseline().isPresent()) {
      report.addComparison(
          work + " (PostGIS)", mean.rows(), mean.seconds(), mean.baseline().getAsDouble(), target);
    } else {
      report.addFigure(work, mean.rows(), Report.time(mean.seconds()), "");
    }
  }

  private Mean measure(Supplier<Question> questions, int warmUps, int timed)
      throws IOException, SQLException {
    int count = survey.scaled(timed);
    Timing ours = Timing.NOTHING;
    List<Timing> theirs = new ArrayList<>();
    for (int i = -survey.scaled(warmUps); i < count; i++) {
      Question question = questions.get();
      Timing answer = client.ask(question);
      Optional<Timing> expected = baseline.ask(question);
      if (expected.isPresent() && expected.get().rows() != answer.rows()) {
        throw Failure.cannot(
            "trust the benchmark",
            "Armillary gave "
                + answer.rows()
                + " rows, and PostGIS "
                + expected.get().rows()
                + ", for "
                + Ascii.truncate(
                    new String(RecordJson.bytes(question.request()), UTF_8), 300, "..."));
      }
      if (i >= 0) {
        ours = ours.plus(answer);
        expected.ifPresent(theirs::add);
      }
    }
    return new Mean(
        ours.rows() / count,
        ours.seconds() / count,
        theirs.stream().mapToDouble(Timing::seconds).average());
  }
}
