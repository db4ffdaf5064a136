package io.armillary.bench.timing;

import com.google.common.math.Quantiles;
import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.bench.survey.Observations;
import io.armillary.cli.console.Failure;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;

/** Many clients that ask point queries, without a pause, while visits are loaded. */
final class ConcurrentClients {
  static final int CLIENTS = 64;
  private final Workload survey;
  private final TimingClient client;
  private final Queue<Double> seconds = new ConcurrentLinkedQueue<>();
  private final Queue<String> failures = new ConcurrentLinkedQueue<>();
  private volatile boolean loading = true;

  ConcurrentClients(Workload survey, TimingClient client) {
    this.survey = survey;
    this.client = client;
  }

  void run(Report report) throws IOException, SQLException {
    Observations observed = survey.elsewhere("CrowdCam", 4 * survey.batchSize());
    client.importAll(observed.parents());
    List<TimingClient.PreparedRequest> requests = new ArrayList<>();
    for (Observations batch : observed.batches(survey.batchSize())) {
      requests.addAll(
          List.of(client.prepare(batch.visitRecords()), client.prepare(batch.regions())));
    }
    List<Thread> clients = Stream.generate(() -> new Thread(this::ask)).limit(CLIENTS).toList();
    long began = System.nanoTime();
    clients.forEach(Thread::start);
    Timing load = Timing.NOTHING;
    try {
      for (TimingClient.PreparedRequest request : requests) {
        load = load.plus(request.send());
      }
    } finally {
      loading = false;
      clients.forEach(Uninterruptibles::joinUninterruptibly);
    }
    double elapsed = (System.nanoTime() - began) / 1e9;
    if (!failures.isEmpty()) {
      throw Failure.cannot(
          "serve " + CLIENTS + " clients during a load",
          failures.size() + " queries failed, the first with: " + failures.peek());
    }
    double slow = Quantiles.percentiles().index(99).compute(seconds);
    report.addFigure(
        CLIENTS + " clients' point queries during a load",
        seconds.size(),
        Report.number("%.0f a second", seconds.size() / elapsed),
        "99% within " + Report.time(slow));
    report.addFigure(
        "that load",
        load.rows(),
        Report.time(load.seconds()),
        Report.time(load.secondsPerRow()) + " a record");
  }

  private void ask() {
    do {
      try {
        seconds.add(client.ask(survey.point()).seconds());
      } catch (IOException | RuntimeException e) {
        failures.add(Failure.reason(e));
      }
    } while (loading);
  }
}
