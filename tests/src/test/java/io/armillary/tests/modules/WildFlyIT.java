package io.armillary.tests.modules;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import io.armillary.cli.host.Ports;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The EAR, the example and the probe on WildFly, as docs/java.md sets them up. */
@Tag("system")
class WildFlyIT {
  private final Observatory observatory = Observatory.besideEar(Ports.free());
  private final Probe probe = new Probe(observatory);

  @Test
  void modulesWorkOnADataSourceAndThenOnXaThroughAKill() throws IOException {
    try (SystemPostgres database = SystemPostgres.create();
        ApplicationServer wildfly = new ApplicationServer("wildfly-dist.zip")) {
      Probe.createOtherDatabase(database);
      wildfly.environment.putAll(Observatory.KEYS.settings());
      wildfly.environment.putAll(
          Map.of(
              "ARMILLARY_DATASOURCE", "java:/jdbc/dimensions",
              "ARMILLARY_TOKEN", observatory.token(),
              "JAVA_OPTS",
                  "-XX:TieredStopAtLevel=1 -Djava.net.preferIPv4Stack=true -DRecoveryEnvironmentBean.periodicRecoveryPeriod=3 -DRecoveryEnvironmentBean.recoveryBackoffPeriod=1"));
      configure(
          wildfly,
          Recipes.commands("The driver on WildFly", database),
          Recipes.withOther("A data source on WildFly", database));
      start(wildfly);
      for (Path archive : List.of(Observatory.ear(), Observatory.war(), Probe.war())) {
        Path copy =
            Files.copy(
                archive,
                wildfly.home.resolve("standalone/deployments").resolve(archive.getFileName()));
        wildfly.await(
            copy + " is taken up",
            () ->
                Files.exists(Path.of(copy + ".deployed"))
                    || Files.exists(Path.of(copy + ".failed")));
        assertThat(Path.of(copy + ".deployed")).as(wildfly::log).exists();
      }
      observatory.assertWorks();
      probe.assertAtHome();
      probe.assertPasses("secondPoolWithoutXaIsNamedAsTheCause");
      wildfly.assertListensOnLoopbackOnly();

      wildfly.close();
      configure(
          wildfly,
          List.of("data-source remove --name=dimensions", "data-source remove --name=other"),
          Recipes.withOther("An XA data source on WildFly", database));
      start(wildfly);
      probe.assertCommitsInTwoPhasesAndDie(database);
      wildfly.close();
      start(wildfly);
      probe.assertRecovered(database);
      probe.assertPasses("refusalToPrepareUndoesBoth");
    }
  }

  private static void configure(ApplicationServer wildfly, List<String> first, List<String> then)
      throws IOException {
    Path file =
        Files.write(
            wildfly.home.resolve("setup.cli"),
            Iterables.concat(List.of("embed-server"), first, then));
    wildfly.script("bin/jboss-cli.sh", "--file=" + file);
  }

  private void start(ApplicationServer wildfly) throws IOException {
    wildfly.start(
        "bin/standalone.sh",
        "-b",
        "127.0.0.1",
        "-Djboss.http.port=" + observatory.registry().getPort(),
        "-Djboss.https.port=" + Ports.free(),
        "-Djboss.management.http.port=" + Ports.free());
    wildfly.await(
        "WildFly has started",
        () -> Pattern.compile("WFLYSRV002[56]").matcher(wildfly.log()).find());
    assertThat(wildfly.log()).doesNotContain("started (with errors)");
  }
}
