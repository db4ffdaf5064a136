package io.armillary.bench.timing;

import com.google.common.collect.Iterables;
import io.armillary.bench.survey.Observations;
import io.armillary.bench.survey.SkyMap;
import io.armillary.bench.survey.SurveyArea;
import io.armillary.cli.console.Failure;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Times loads of visits and sky maps, and single syncs. */
final class WriteTimings {
  private final Workload survey;
  private final TimingClient client;
  private final Report report;

  WriteTimings(Workload survey, TimingClient client, Report report) {
    this.survey = survey;
    this.client = client;
    this.report = report;
  }

  /** Loads the survey, after another camera's visits have warmed the server up. */
  void survey(SqlBaseline baseline, ScratchSchema schema) throws IOException, SQLException {
    int size = survey.batchSize();
    // This name sorts first, so the survey's keys go at the end of the index, as usual.
    Observations warmUp = survey.elsewhere("AheadCam", 3 * size);
    load(warmUp);
    baseline.bareCopy(warmUp.batches(size));
    long before = schema.bytes();
    Timing load = load(survey.observations());
    Timing bare = baseline.bareCopy(survey.observations().batches(size));
    if (load.rows() != bare.rows()) {
      throw Failure.cannot(
          "trust the benchmark",
          "Armillary stored " + load.rows() + " regions, and COPY " + bare.rows());
    }
    report.addComparison(
        "load visits and regions, " + size + " visits a request (bare COPY)",
        load.rows(),
        load.seconds(),
        bare.seconds(),
        1 / 4.5);
    report.addFigure("load time a region", load.rows(), Report.time(load.secondsPerRow()), "");
    report.addWithLimit(
        "bytes on disk for a region", load.rows(), (schema.bytes() - before) / load.rows(), 400);
    skyMapAsJson("load the survey's patches", survey.skyMap());
  }

  void syncs() throws IOException, SQLException {
    int count = survey.scaled(100);
    Observations observed = survey.elsewhere("SyncCam", 2 * count);
    client.importAll(observed.parents());
    List<Timing> times = new ArrayList<>();
    for (Observations one : observed.batches(1)) {
      times.add(client.syncThenInsert(one));
    }
    Timing total = times.stream().skip(count).reduce(Timing.NOTHING, Timing::plus);
    report.addFigure(
        "sync one visit, then insert its regions",
        total.rows() / count,
        Report.time(total.seconds() / count),
        "");
  }

  /** Loads a whole sky map in one request, or for a small survey a part of one. */
  void wholeSky() throws IOException, SQLException {
    skyMapAsJson("whole sky map in one JSON request", scaledSkyMap("json"));
    SkyMap map = scaledSkyMap("export");
    addLoad(
        "whole sky map in one export",
        client.importAll(Iterables.concat(map.parents(), map.patches())));
  }

  private SkyMap scaledSkyMap(String name) {
    SkyMap map = SurveyArea.wholeSky(name);
    return map.only(map.tracts().subList(0, survey.scaled(map.tracts().size())));
  }

  private void skyMapAsJson(String work, SkyMap map) throws IOException, SQLException {
    client.importAll(map.parents());
    Timing load = client.insert(map.patches());
    if (load.rows() != map.patchCount()) {
      throw Failure.cannot(
          "trust the benchmark",
          "Armillary stored " + load.rows() + " of " + map.patchCount() + " patches");
    }
    addLoad(work, load);
  }

  private void addLoad(String work, Timing load) {
    report.addFigure(
        work,
        load.rows(),
        Report.time(load.seconds()),
        Report.time(load.secondsPerRow()) + " a record");
  }

  /** Returns the number of regions, and the time for them and their visits. */
  private Timing load(Observations observed) throws IOException, SQLException {
    client.importAll(observed.parents());
    Timing total = Timing.NOTHING;
    for (Observations batch : observed.batches(survey.batchSize())) {
      total =
          total
              .plus(new Timing(0, client.insert(batch.visitRecords()).seconds()))
              .plus(client.insert(batch.regions()));
    }
    return total;
  }
}
