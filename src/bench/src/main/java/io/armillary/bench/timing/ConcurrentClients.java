package io.armillary.bench.timing;

import com.google.common.math.Quantiles;
import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.bench.survey.Observations;
import io.armillary.cli.console.Failure;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;

/** Many clients that ask point queries without a pause: alone, and then while visits are loaded. */
final class ConcurrentClients {
  static final int CLIENTS = 64;
  private final Workload survey;
  private final TimingClient client;
  private final Queue<Double> seconds = new ConcurrentLinkedQueue<>();
  private final Queue<String> failures = new ConcurrentLinkedQueue<>();
  private volatile boolean asking;

  ConcurrentClients(Workload survey, TimingClient client) {
    this.survey = survey;
    this.client = client;
  }

  void run(Report report) throws IOException, SQLException {
    Timing.Work pause =
        () -> {
          Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(survey.scaled(4000)));
          return 0;
        };
    during(pause, "", new Report());
    client.awaitCache();
    during(pause, "", report);
    Observations observed = survey.elsewhere("CrowdCam", 4 * survey.batchSize());
    client.importAll(observed.parents());
    List<TimingClient.PreparedRequest> requests = new ArrayList<>();
    for (Observations batch : observed.batches(survey.batchSize())) {
      requests.addAll(
          List.of(client.prepare(batch.visitRecords()), client.prepare(batch.regions())));
    }
    Timing load =
        during(
            () -> {
              long rows = 0;
              for (TimingClient.PreparedRequest request : requests) {
                rows += request.send().rows();
              }
              return rows;
            },
            " during a load",
            report);
    report.addFigure(
        "that load",
        load.rows(),
        Report.time(load.seconds()),
        Report.time(load.secondsPerRow()) + " a record");
  }

  /** Reports how the clients fare while some work runs, and returns the timing of that work. */
  private Timing during(Timing.Work work, String when, Report report)
      throws IOException, SQLException {
    List<Thread> clients = Stream.generate(() -> new Thread(this::ask)).limit(CLIENTS).toList();
    seconds.clear();
    asking = true;
    long began = System.nanoTime();
    clients.forEach(Thread::start);
    Timing timing;
    try {
      timing = Timing.of(work);
    } finally {
      asking = false;
      clients.forEach(Uninterruptibles::joinUninterruptibly);
    }
    double elapsed = (System.nanoTime() - began) / 1e9;
    if (!failures.isEmpty()) {
      throw Failure.cannot(
          "serve " + CLIENTS + " clients" + when,
          failures.size() + " queries failed, the first with: " + failures.peek());
    }
    double slow = Quantiles.percentiles().index(99).compute(seconds);
    report.addFigure(
        CLIENTS + " clients' point queries" + when,
        seconds.size(),
        Report.number("%.0f a second", seconds.size() / elapsed),
        "99% within " + Report.time(slow));
    return timing;
  }

  private void ask() {
    do {
      try {
        seconds.add(client.ask(survey.point()).seconds());
      } catch (IOException | RuntimeException e) {
        failures.add(Failure.reason(e));
      }
    } while (asking);
  }
}
