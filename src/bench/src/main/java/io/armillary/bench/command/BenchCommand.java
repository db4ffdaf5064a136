package io.armillary.bench.command;

import io.armillary.bench.timing.Benchmark;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.cli.console.Terminal;
import io.armillary.cli.database.EmbeddedPostgres;
import io.armillary.cli.database.Login;
import io.armillary.cli.host.Installation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the benchmark. */
@Command(
    name = "bench",
    description =
        "Time a simulated survey through HTTP, beside a bare COPY and hand-written PostGIS and pgSphere. Fails if a row count differs.",
    footer = {
      "  armillary bench --db 'jdbc:postgresql://localhost/scratch?user=me'",
      "  armillary bench --visits 48",
      "  armillary bench --depth 10 --parts queries,survey,crowd"
    })
final class BenchCommand implements Callable<Integer> {
  /** The smallest survey that has questions enough for both indexes. */
  private static final int FEWEST_VISITS = 32;

  @Option(
      names = "--db",
      paramLabel = "JDBC_URL",
      description =
          "A PostgreSQL server, in which scratch schemas are made and dropped. Default: an embedded one, which has no PostGIS to compare with.")
  private @Nullable String url;

  @Option(
      names = "--visits",
      paramLabel = "N",
      description = "The survey's size; its area and sky map grow with it. Default: 4000.")
  private int visits = 4000;

  @Option(
      names = "--depth",
      paramLabel = "N",
      description =
          "Makes N times as many visits on the same area. Above 1, queries have no baseline. Default: 1.")
  private int depth = 1;

  @Option(
      names = "--index",
      split = ",",
      paramLabel = "NAME",
      description = "postgis or cells. Default: all that the database allows.")
  private Set<String> indexes = new LinkedHashSet<>();

  @Option(
      names = "--parts",
      split = ",",
      paramLabel = "PART",
      description =
          "What follows the load: queries, survey (questions about all visits), tap (ADQL against /query), sync, crowd (64 clients, also during a load), skymap (1.9 million patches at once). Default: queries,sync.")
  private @Nullable Set<Benchmark.Stage> stages;

  @Override
  public Integer call() throws IOException, SQLException {
    if (visits < FEWEST_VISITS) {
      throw new Failure(ExitCode.USAGE, "Cannot simulate fewer than " + FEWEST_VISITS + " visits.");
    }
    if (depth < 1 || (long) depth * visits > Integer.MAX_VALUE) {
      throw new Failure(ExitCode.USAGE, "Cannot simulate the depth " + depth + ".");
    }
    if (!Set.of("postgis", "cells").containsAll(indexes)) {
      throw new Failure(
          ExitCode.USAGE, "Cannot read --index: the sky indexes are postgis and cells.");
    }
    Path folder = Files.createTempDirectory("armillary-bench");
    // On a signal, other hooks stop the server, which ends the run.
    // This one waits for the clean-up.
    CompletableFuture<Boolean> cleanedUp = new CompletableFuture<>();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(() -> cleanedUp.completeOnTimeout(false, 20, TimeUnit.SECONDS).join()));
    try {
      Benchmark benchmark =
          new Benchmark(
              visits,
              depth,
              stages == null ? Set.of(Benchmark.Stage.QUERIES, Benchmark.Stage.SYNC) : stages,
              folder);
      if (url != null) {
        benchmark.run(Login.of(url), indexes);
      } else {
        try (EmbeddedPostgres database =
            EmbeddedPostgres.start(Installation.current(), folder, Terminal::log)) {
          benchmark.run(database.login(), indexes);
        }
      }
    } finally {
      Installation.deleteTree(folder);
      cleanedUp.complete(true);
    }
    return 0;
  }
}
