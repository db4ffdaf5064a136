package io.armillary.tests.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.armillary.core.tap.ObservationMapping;
import io.armillary.core.tap.PublishedTable;
import io.armillary.core.tap.RegistryTables;
import io.armillary.core.text.TextSource;
import io.armillary.core.universe.UniverseFile;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The TAP service, as astronomers' own clients find it. */
@Tag("system")
class TapClientsIT {
  private final String address = RunningServer.demo().uri() + "tap";

  @Test
  void taplintFindsNoErrorInAnyStageAndAsksNoOtherHost() throws IOException {
    // Any request that is not for loopback would come to this proxy, which passes nothing on.
    List<URI> foreign = new CopyOnWriteArrayList<>();
    HttpServer proxy =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    proxy.createContext(
        "/",
        request -> {
          foreign.add(request.getRequestURI());
          request.sendResponseHeaders(403, -1);
          request.close();
        });
    proxy.start();
    // Other tests give the shared demo visits with no times, which ObsLocTAP does not allow.
    try (RunningServer demo = RunningServer.start("--demo")) {
      List<String> command = new ArrayList<>(List.of("stilts"));
      for (String scheme : List.of("http", "https")) {
        command.add("-D" + scheme + ".proxyHost=127.0.0.1");
        command.add("-D" + scheme + ".proxyPort=" + proxy.getAddress().getPort());
      }
      command.addAll(
          List.of(
              "taplint",
              "tapurl=" + demo.uri() + "tap",
              "stages=TMV TME TMS TMC CPV CAP AVV QGE QPO QAS UWS MDQ OBS LOC UPL EXA"));
      String report = run(command);
      assertThat(report.lines()).as(report).noneMatch(line -> line.matches("[EF]-.*"));
      assertThat(report)
          .contains(
              "Errors: 0;", "Failures: 0", "S-OBS-COLS", "S-LOC-PCLS", "Section UPL", "S-EXA-");
      assertThat(foreign).isEmpty();
    } finally {
      proxy.stop(0);
    }
  }

  @Test
  void pyvoRunsSynchronousAsynchronousAndUploadQueries() {
    String script =
        """
        import pyvo, requests, sys
        from astropy.table import Table
        session = requests.Session()
        session.auth = ('any', sys.argv[2])
        tap = pyvo.dal.TAPService(sys.argv[1], session=session)
        assert 's_region' in [column.name for column in tap.tables['registry.visit'].columns]
        cone = "SELECT COUNT(*) AS n FROM registry.visit WHERE CONTAINS(POINT('ICRS', 150.1, 2.2), s_region) = 1"
        match = 'SELECT COUNT(*) AS n FROM TAP_UPLOAD.mine AS t JOIN registry.visit AS v ON CONTAINS(POINT(t.ra, t.dec), v.s_region) = 1'
        mine = Table({'name': ['COSMOS', 'unseen'], 'ra': [150.1, 0.0], 'dec': [2.2, 80.0]})
        for run in tap.run_sync, tap.run_async:
            print(run(cone)['n'][0], run(match, uploads={'mine': mine})['n'][0])
            try:
                run('SELECT bnd FROM registry.visit')
                sys.exit('A bad query was answered.')
            except pyvo.dal.DALQueryError as error:
                assert run == tap.run_async or 'Did you mean band?' in str(error), error
        job = tap.submit_job(cone)
        assert job.owner == 'token:writer' and job.job_id in [each.jobid for each in tap.get_job_list(phases=['PENDING'])]
        job.abort()
        assert job.phase == 'ABORTED'
        job.delete()
        """;
    long count =
        Call.to(
                RunningServer.demo(),
                "api/v1/query/count",
                "records",
                "visit",
                "where",
                "visit.region OVERLAPS POINT(150.1, 2.2)")
            .tree()
            .get("count")
            .asLong();
    assertThat(count).isPositive();
    // Debian's packages are seen by its own interpreter only.
    assertThat(
            run(List.of("/usr/bin/python3", "-c", script, address, RunningServer.demo().token()))
                .lines())
        .containsExactly(count + " " + count, count + " " + count);
  }

  @Test
  void stiltsAnswersTheChallengeAsTopcatDoes() {
    assertThat(
            run(List.of(
                    "stilts",
                    "-Dstar.basicauth.user=any",
                    "-Dstar.basicauth.password=" + Strict.READER,
                    "tapquery",
                    "tapurl=" + Strict.server().uri() + "tap",
                    "sync=true",
                    "ofmt=csv",
                    "adql=SELECT schema_name FROM TAP_SCHEMA.schemas ORDER BY schema_index"))
                .lines())
        .containsExactly("schema_name", "registry", "TAP_SCHEMA");
  }

  @Test
  void queryAndMappingOfTheManualWork() throws IOException {
    String manual = Files.readString(Product.root().resolve("docs/tap.md"));
    assertThat(
            Call.to(
                    RunningServer.demo(),
                    "tap/sync",
                    "FORMAT",
                    "csv",
                    "QUERY",
                    block(manual, "sql"))
                .text()
                .lines())
        .hasSize(7);
    assertThat(
            ObservationMapping.read(TextSource.of(block(manual, "yaml")))
                .views(RegistryTables.of(UniverseFile.parse(UniverseFile.standardText()))))
        .extracting(PublishedTable::written)
        .containsExactly("ivoa.obscore", "ivoa.obsplan");
  }

  private static String block(String manual, String language) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(manual)
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  private static String run(List<String> command) {
    Product.Result result = Product.run(Product.command(Map.of("no_proxy", "*"), command));
    assertThat(result.code()).as(result.err()).isZero();
    return result.out();
  }
}
