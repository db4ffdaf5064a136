package io.armillary.tests.modules;

import io.armillary.cli.host.Ports;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The EAR, the example and the probe on Payara Server, as docs/java.md sets them up. */
@Tag("system")
class PayaraServerIT {
  private final int admin = Ports.free();
  private final Observatory observatory = Observatory.besideEar(Ports.free());
  private final Probe probe = new Probe(observatory);

  @Test
  void modulesWorkOnTheOwnPoolsAndThenOnXaThroughAKill() throws IOException {
    try (SystemPostgres database = SystemPostgres.create();
        ApplicationServer payara = new ApplicationServer("payara.zip")) {
      Path domain = payara.home.resolve("glassfish/domains/domain1");
      Path config = domain.resolve("config/domain.xml");
      Files.writeString(config, onLoopback(Files.readString(config)));
      for (Path jar :
          List.of(Product.installation().apiJar(), Product.installation().driverJar())) {
        Files.copy(jar, Files.createDirectories(domain.resolve("lib")).resolve(jar.getFileName()));
      }
      payara.environment.putAll(database.environment());
      payara.environment.putAll(Observatory.KEYS.settings());
      payara.environment.putAll(
          Map.of(
              "ARMILLARY_DB_URL",
              database.login().url(),
              "ARMILLARY_TOKEN",
              observatory.token(),
              "AS_JAVA",
              System.getProperty("java.home")));
      start(payara);
      asadmin(
          payara,
          List.of(
              "deploy " + Observatory.ear(),
              "deploy " + Observatory.war(),
              "deploy " + Probe.war()));
      observatory.assertWorks();
      probe.assertAtHome();
      payara.assertListensOnLoopbackOnly();

      Probe.createOtherDatabase(database);
      asadmin(payara, Recipes.withOther("An XA data source on Payara", database));
      asadmin(payara, Recipes.commands("Recovery on Payara Server", database));
      asadmin(payara, List.of("undeploy observatory"));
      payara.close();
      payara.environment.put("ARMILLARY_DATASOURCE", "jdbc/dimensions");
      restart(payara);
      probe.assertCommitsInTwoPhasesAndDie(database);
      payara.close();
      restart(payara);
      probe.assertRecovered(database);
      probe.assertPasses("refusalToPrepareUndoesBoth");
    }
  }

  /** Payara loads its applications after it says that it has started. */
  private void restart(ApplicationServer payara) throws IOException {
    start(payara);
    payara.await("the probe answers", () -> probe.run("notesOfByHttp").startsWith("200"));
  }

  private static void start(ApplicationServer payara) throws IOException {
    payara.start("bin/asadmin", "start-domain", "--verbose");
    payara.await("Payara has started", () -> payara.log().contains("startup time"));
  }

  private void asadmin(ApplicationServer payara, List<String> commands) throws IOException {
    Path file = Files.write(payara.home.resolve("commands"), commands);
    payara.script(
        "bin/asadmin",
        "--host",
        "127.0.0.1",
        "--port",
        Integer.toString(admin),
        "multimode",
        "--file",
        file.toString());
  }

  private String onLoopback(String domain) {
    return domain
        .replace("<network-listener port", "<network-listener address=\"127.0.0.1\" port")
        .replace("\"0.0.0.0\"", "\"127.0.0.1\"")
        .replace("port=\"8080\"", "port=\"" + observatory.registry().getPort() + "\"")
        .replace("port=\"4848\"", "port=\"" + admin + "\"")
        .replaceAll(
            "(<(network-listener|iiop-listener|jmx-connector) [^>]*port=\"(8181|3700|3820|3920|8686)\")",
            "$1 enabled=\"false\"")
        .replace(";AUTO_SERVER=TRUE", "")
        .replaceAll(
            "<hazelcast-config-specific-configuration[^>]*?(/?)>",
            "<hazelcast-config-specific-configuration enabled=\"false\"$1>")
        .replaceFirst(
            "<java-config",
            "<phone-home-runtime-configuration enabled=\"false\"/><jms-service type=\"DISABLED\"/><java-config")
        .replaceFirst(
            "<jvm-options>", "<jvm-options>-XX:TieredStopAtLevel=1</jvm-options><jvm-options>");
  }
}
