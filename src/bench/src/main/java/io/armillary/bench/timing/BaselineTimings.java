package io.armillary.bench.timing;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Table;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** How hand-written SQL answers the timed questions. It is measured once for all sky indexes. */
final class BaselineTimings {
  /** After this many seconds, a dialect is asked no more questions of a kind. */
  private static final double PATIENCE = 4;

  private static final int WARM_UPS = 200;

  private final Table<SqlDialect, String, List<Timing>> timings = HashBasedTable.create();

  void measure(SqlBaseline baseline, Workload survey, List<QuestionKind> kinds)
      throws IOException, SQLException {
    for (SqlDialect dialect : baseline.dialects()) {
      System.err.println("Measuring the " + dialect.title + " baseline.");
      baseline.load(survey, dialect);
      for (QuestionKind kind : kinds) {
        // A question that takes seconds needs no warm-up.
        if (kind.warmUps().size() > WARM_UPS / 2) {
          ask(
              baseline,
              dialect,
              kind.warmUps().subList(0, Math.min(WARM_UPS, kind.warmUps().size())),
              PATIENCE / 8);
        }
        timings.put(dialect, kind.work(), ask(baseline, dialect, kind.timed(), PATIENCE));
      }
    }
  }

  /**
   * Returns a dialect's timings of the first of a kind's timed questions; none if it was not asked.
   */
  List<Timing> of(SqlDialect dialect, QuestionKind kind) {
    return Objects.requireNonNullElse(timings.get(dialect, kind.work()), List.of());
  }

  private static List<Timing> ask(
      SqlBaseline baseline, SqlDialect dialect, List<Question> questions, double seconds)
      throws IOException, SQLException {
    List<Timing> answers = new ArrayList<>();
    for (double spent = 0; spent < seconds && answers.size() < questions.size(); ) {
      Timing answer = baseline.ask(questions.get(answers.size()), dialect);
      answers.add(answer);
      spent += answer.seconds();
    }
    return answers;
  }
}
