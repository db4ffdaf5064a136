package io.armillary.cli.bench;

import com.google.common.collect.Iterables;
import io.armillary.cli.console.Failure;
import io.armillary.cli.survey.Field;
import io.armillary.cli.survey.Observations;
import io.armillary.cli.survey.SkyMap;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** The timed writes. */
final class Loads {
  private final Survey survey;
  private final Client client;
  private final Report report;

  Loads(Survey survey, Client client, Report report) {
    this.survey = survey;
    this.client = client;
    this.report = report;
  }

  /** Loads the survey, after another camera's visits have warmed the server up. */
  void survey(Baseline baseline, ScratchSchema schema) throws IOException, SQLException {
    int size = survey.batchSize();
    // Its name sorts first, so that the survey's keys are appended as those of a lone camera are.
    Observations warmUp = survey.elsewhere("AheadCam", 3 * size);
    load(warmUp);
    baseline.bareCopy(warmUp.batches(size));
    long before = schema.bytes();
    Timed load = load(survey.observations());
    Timed bare = baseline.bareCopy(survey.observations().batches(size));
    if (load.rows() != bare.rows()) {
      throw Failure.cannot(
          "trust the benchmark",
          "Armillary stored " + load.rows() + " regions, and COPY " + bare.rows());
    }
    report.compare(
        "load visits and regions, " + size + " visits a request (bare COPY)",
        load.rows(),
        load.seconds(),
        bare.seconds(),
        1 / 4.5);
    report.state("load time a region", load.rows(), Report.time(load.secondsPerRow()), "");
    report.atMost(
        "bytes on disk for a region", load.rows(), (schema.bytes() - before) / load.rows(), 400);
    skyMapAsJson("load the survey's patches", survey.skyMap());
  }

  void syncs() throws IOException, SQLException {
    int count = survey.scaled(100);
    Observations observed = survey.elsewhere("SyncCam", 2 * count);
    client.importAll(observed.parents());
    List<Timed> times = new ArrayList<>();
    for (Observations one : observed.batches(1)) {
      times.add(client.syncThenInsert(one));
    }
    Timed total = times.stream().skip(count).reduce(Timed.NOTHING, Timed::plus);
    report.state(
        "sync one visit, then insert its regions",
        total.rows() / count,
        Report.time(total.seconds() / count),
        "");
  }

  /** Loads a whole sky map in one request, or for a small survey a part of one. */
  void wholeSky() throws IOException, SQLException {
    skyMapAsJson("whole sky map in one JSON request", whole("json"));
    SkyMap map = whole("export");
    state(
        "whole sky map in one export",
        client.importAll(Iterables.concat(map.parents(), map.patches())));
  }

  private SkyMap whole(String name) {
    SkyMap map = Field.wholeSky(name);
    return map.only(map.tracts().subList(0, survey.scaled(map.tracts().size())));
  }

  private void skyMapAsJson(String work, SkyMap map) throws IOException, SQLException {
    client.importAll(map.parents());
    Timed load = client.insert(map.patches());
    if (load.rows() != map.patchCount()) {
      throw Failure.cannot(
          "trust the benchmark",
          "Armillary stored " + load.rows() + " of " + map.patchCount() + " patches");
    }
    state(work, load);
  }

  private void state(String work, Timed load) {
    report.state(
        work,
        load.rows(),
        Report.time(load.seconds()),
        Report.time(load.secondsPerRow()) + " a record");
  }

  /** Returns the number of regions, and the time for them and their visits. */
  private Timed load(Observations observed) throws IOException, SQLException {
    client.importAll(observed.parents());
    Timed total = Timed.NOTHING;
    for (Observations batch : observed.batches(survey.batchSize())) {
      total =
          total
              .plus(new Timed(0, client.insert(batch.visitRecords()).seconds()))
              .plus(client.insert(batch.regions()));
    }
    return total;
  }
}
