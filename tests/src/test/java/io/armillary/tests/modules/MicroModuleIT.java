package io.armillary.tests.modules;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;
import org.jboss.shrinkwrap.api.spec.JavaArchive;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The example and the probe as WARs of their own, beside Armillary's on Payara Micro. */
@Tag("system")
class MicroModuleIT {
  private static Observatory observatory(RunningServer server) {
    return new Observatory(
        server.uri().resolve("/"), server.uri().resolve("/observatory/"), server.token());
  }

  private static RunningServer start(SystemPostgres database, String recipe, Path... wars)
      throws IOException {
    Path commands =
        Files.write(
            Product.temporaryFolder().resolve("pools.asadmin"),
            Recipes.withOther(recipe, database));
    List<String> options =
        new ArrayList<>(List.of("--db", database.login().url(), "--deploy", commands.toString()));
    Stream.of(wars).forEach(war -> options.addAll(List.of("--deploy", war.toString())));
    Map<String, String> environment = new HashMap<>(database.environment());
    environment.put("ARMILLARY_DATASOURCE", "jdbc/dimensions");
    environment.putAll(Observatory.KEYS.settings());
    return RunningServer.start(environment, options.toArray(String[]::new));
  }

  @Test
  void modulesAndAPackagedJarWorkOnTheEmbeddedDatabase() throws IOException {
    Path jar = Product.temporaryFolder().resolve("veto.jar");
    ShrinkWrap.create(JavaArchive.class)
        .addClass(SkyMapVeto.class)
        .addAsManifestResource(new StringAsset(""), "beans.xml")
        .as(ZipExporter.class)
        .exportTo(jar.toFile());
    try (RunningServer server =
        RunningServer.start(
            Observatory.KEYS.settings(),
            "--deploy",
            Observatory.war().toString(),
            "--deploy",
            Probe.war().toString(),
            "--deploy",
            jar.toString())) {
      observatory(server).assertWorks();
      assertThat(server.log()).contains("Reads are open");
      new Probe(observatory(server)).assertAtHome();
      assertThat(server.post("api/v1/records/skymap", "name\nm").text())
          .contains("no sky maps here");

      Path entities = jar.resolveSibling("entities.jar");
      assertThat(server.run("entities", entities.toString()).code()).isZero();
      try (FileSystem written = FileSystems.newFileSystem(entities)) {
        String visit = "io/armillary/entities/Visit.class";
        // The members of an annotation come in no fixed order.
        assertThat(Files.size(written.getPath(visit)))
            .isEqualTo(Files.size(Product.root().resolve("src/entities/target/classes/" + visit)));
      }
    }
  }

  @Test
  void modulesWorkOnTheServersOwnDataSource() throws IOException {
    try (SystemPostgres database = SystemPostgres.create()) {
      Probe.createOtherDatabase(database);
      try (RunningServer server =
          start(database, "A data source on Payara", Observatory.war(), Probe.war())) {
        observatory(server).assertWorks();
        new Probe(observatory(server)).assertPasses("secondPoolWithoutXaIsNamedAsTheCause");
      }
    }
  }

  @Test
  void xaCommitsInTwoPhasesAndAnAdministratorFinishesWhatAKillLeaves() throws IOException {
    try (SystemPostgres database = SystemPostgres.create()) {
      Probe.createOtherDatabase(database);
      try (RunningServer server = start(database, "An XA data source on Payara", Probe.war())) {
        new Probe(observatory(server)).assertCommitsInTwoPhasesAndDie(database);
      }
      try (RunningServer server =
          RunningServer.start(database.environment(), "--db", database.login().url())) {
        server.post("api/v1/records/instrument", "name\nSecond").json();
        assertThat(server.get("api/v1/query?records=visit&where=visit=1").text())
            .contains("are Second, XaKept.");
        for (String name : List.of("postgres", "other")) {
          database.run(
              "psql",
              "-Xc",
              database.sql(
                  "SELECT format('COMMIT PREPARED %L', gid) FROM pg_prepared_xacts WHERE database = '"
                      + name
                      + "'"),
              name);
        }
        new Probe(observatory(server)).assertRecovered(database);
      }
    }
  }
}
