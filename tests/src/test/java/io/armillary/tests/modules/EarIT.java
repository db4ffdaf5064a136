package io.armillary.tests.modules;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.cli.host.Ports;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The EAR and the example module on full application servers, as docs/java.md sets them up. */
@Tag("system")
class EarIT {
  private static final String TOKEN = "a-token-for-this-test";
  private static SystemPostgres database;

  private final int port = Ports.free();
  private final Observatory observatory =
      new Observatory(
          URI.create("http://127.0.0.1:" + port + "/armillary/"),
          URI.create("http://127.0.0.1:" + port + "/observatory/"),
          TOKEN);

  @BeforeAll
  static void startDatabase() throws IOException {
    database = SystemPostgres.create();
  }

  @AfterAll
  static void stopDatabase() {
    database.close();
  }

  @Test
  void earServesJndiAndHttpOnPayaraServer() throws IOException {
    try (ApplicationServer payara = new ApplicationServer("payara.zip")) {
      Path domain = payara.home.resolve("glassfish/domains/domain1");
      int admin = Ports.free();
      Path config = domain.resolve("config/domain.xml");
      Files.writeString(config, onLoopback(Files.readString(config), admin));
      Files.copy(
          Product.installation().apiJar(),
          Files.createDirectories(domain.resolve("lib")).resolve("armillary-api.jar"));
      payara.environment.putAll(database.environment());
      payara.environment.putAll(
          Map.of(
              "ARMILLARY_DB_URL",
              database.login().url(),
              "ARMILLARY_DB_SCHEMA",
              "payara",
              "ARMILLARY_TOKEN",
              TOKEN,
              "AS_JAVA",
              System.getProperty("java.home")));
      payara.start("bin/asadmin", "start-domain", "--verbose");
      payara.await("Payara has started", () -> payara.log().contains("startup time"));
      for (Path archive : List.of(Observatory.ear(), Observatory.war())) {
        payara.script(
            "bin/asadmin",
            "--host",
            "127.0.0.1",
            "--port",
            Integer.toString(admin),
            "deploy",
            archive.toString());
      }
      observatory.assertWorks();
      payara.assertListensOnLoopbackOnly();
    }
  }

  private String onLoopback(String domain, int admin) {
    return domain
        .replace("<network-listener port", "<network-listener address=\"127.0.0.1\" port")
        .replace("\"0.0.0.0\"", "\"127.0.0.1\"")
        .replace("port=\"8080\"", "port=\"" + port + "\"")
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

  @Test
  void earServesJndiAndHttpOnWildFly() throws IOException {
    try (ApplicationServer wildfly = new ApplicationServer("wildfly-dist.zip")) {
      wildfly.environment.putAll(database.environment());
      wildfly.environment.putAll(
          Map.of(
              "ARMILLARY_DATASOURCE",
              "java:/jdbc/dimensions",
              "ARMILLARY_DB_SCHEMA",
              "wildfly",
              "ARMILLARY_TOKEN",
              TOKEN,
              "JAVA_OPTS",
              "-XX:TieredStopAtLevel=1 -Djava.net.preferIPv4Stack=true"));
      Path setup =
          Files.writeString(
              wildfly.home.resolve("setup.cli"),
              """
          embed-server
          module add --name=org.postgresql --resources=%s --dependencies=java.se,jakarta.transaction.api
          /subsystem=datasources/jdbc-driver=postgresql:add(driver-name=postgresql,driver-module-name=org.postgresql)
          data-source add --name=dimensions --jndi-name=java:/jdbc/dimensions --driver-name=postgresql --connection-url=%s --user-name=${env.ARMILLARY_DB_USER} --password=${env.ARMILLARY_DB_PASSWORD}
          /subsystem=undertow/application-security-domain=other:write-attribute(name=integrated-jaspi,value=false)
          """
                  .formatted(
                      Product.installation().home().resolve("lib/postgresql.jar"),
                      database.login().url()));
      wildfly.script("bin/jboss-cli.sh", "--file=" + setup);
      wildfly.start(
          "bin/standalone.sh",
          "-b",
          "127.0.0.1",
          "-Djboss.http.port=" + port,
          "-Djboss.https.port=" + Ports.free(),
          "-Djboss.management.http.port=" + Ports.free());
      for (Path archive : List.of(Observatory.ear(), Observatory.war())) {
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
      wildfly.assertListensOnLoopbackOnly();
    }
  }
}
