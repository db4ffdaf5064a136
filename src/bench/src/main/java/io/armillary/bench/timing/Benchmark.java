package io.armillary.bench.timing;

import io.armillary.cli.console.Failure;
import io.armillary.cli.database.Login;
import io.armillary.cli.host.DataFolder;
import io.armillary.cli.host.Installation;
import io.armillary.cli.host.Ports;
import io.armillary.cli.server.Server;
import io.armillary.cli.server.ServerOptions;
import io.armillary.core.universe.UniverseFile;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Starts a server for each sky index, in scratch schemas of one database, and prints its figures.
 */
public final class Benchmark {
  /** What can be measured besides the load of the survey. */
  public enum Stage {
    QUERIES,
    SURVEY,
    TAP,
    SYNC,
    CROWD,
    SKYMAP
  }

  private final Workload survey;
  private final Set<Stage> stages;
  private final Path folder;
  private final List<QuestionKind> local;
  private final BaselineTimings baselines = new BaselineTimings();

  /** Takes an empty folder for the servers' files and the requests' bodies. */
  public Benchmark(int visits, int depth, Set<Stage> stages, Path folder) {
    this.survey = new Workload(visits, depth);
    this.local = stages.contains(Stage.QUERIES) ? survey.localQuestions() : List.of();
    this.stages = stages;
    this.folder = folder;
  }

  /** Measures the given sky indexes, or with none given all that the database allows. */
  public void run(Login database, Set<String> indexes) throws IOException, SQLException {
    try (Connection connection = database.open()) {
      System.out.println(
          Report.number(
              "%,d visits, %,d patches; PostgreSQL %s; Java %d; %d processors; JAVA_OPTS=%s",
              survey.observations().visits().size(),
              survey.skyMap().patchCount(),
              connection.getMetaData().getDatabaseProductVersion(),
              Runtime.version().feature(),
              Runtime.getRuntime().availableProcessors(),
              String.join(" ", ServerOptions.javaOptionsOfEnvironment())));
    }
    try (SqlBaseline baseline = new SqlBaseline(database)) {
      boolean postgis = baseline.dialects().contains(SqlDialect.POSTGIS);
      if (!postgis && indexes.contains("postgis")) {
        throw Failure.cannot(
            "measure the postgis index",
            "the database has no PostGIS. Give one that has with --db");
      }
      if (!local.isEmpty() && baseline.dialects().isEmpty()) {
        System.err.println("The database has no PostGIS or pgSphere, so queries have no baseline.");
      } else if (!local.isEmpty() && survey.depth() == 1) {
        baselines.measure(baseline, survey, local);
      }
      for (String index :
          !indexes.isEmpty() ? indexes : postgis ? List.of("postgis", "cells") : List.of("cells")) {
        measure(database, index, baseline);
      }
      if (!local.isEmpty()) {
        System.out.println(
            "\nRow counts are the same cold and warm"
                + (postgis && survey.depth() == 1 ? ", and equal those of PostGIS." : "."));
      }
    }
  }

  private void measure(Login database, String index, SqlBaseline baseline)
      throws IOException, SQLException {
    System.err.println("Measuring the " + index + " index.");
    Report report = new Report();
    try (ScratchSchema schema = new ScratchSchema(database);
        Server server = new Server(Installation.current(), options(database, index, schema))) {
      Server.Access access = server.start();
      TimingClient client = new TimingClient(access.address(), access.token(), folder);
      WriteTimings loads = new WriteTimings(survey, client, report);
      loads.survey(baseline, schema);
      List<QuestionKind> kinds = new ArrayList<>(local);
      if (stages.contains(Stage.SURVEY)) {
        kinds.addAll(survey.surveyQuestions());
      }
      if (!kinds.isEmpty()) {
        new QueryTimings(client, baselines, report).run(kinds);
      }
      if (stages.contains(Stage.TAP)) {
        new TapTimings(survey, client, report).run();
      }
      if (stages.contains(Stage.SYNC)) {
        loads.syncs();
      }
      if (stages.contains(Stage.CROWD)) {
        new ConcurrentClients(survey, client).run(report);
      }
      if (stages.contains(Stage.SKYMAP)) {
        loads.wholeSky();
      }
    }
    System.out.println("\nSky index: " + index + "\n");
    report.print(System.out);
  }

  private ServerOptions options(Login database, String index, ScratchSchema schema) {
    return new ServerOptions(
        new DataFolder(folder.resolve(index)),
        Ports.LOOPBACK,
        0,
        database,
        null,
        UniverseFile.standardText(),
        null,
        Map.of("ARMILLARY_DB_SCHEMA", schema.name(), "ARMILLARY_SKY_INDEX", index),
        List.of(),
        ServerOptions.javaOptionsOfEnvironment());
  }
}
