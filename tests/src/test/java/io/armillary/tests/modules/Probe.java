package io.armillary.tests.modules;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.tests.modules.probe.ProbeServlet;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.SystemPostgres;
import java.io.File;
import java.nio.file.Path;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;
import org.jboss.shrinkwrap.api.spec.WebArchive;

/** A second module, which checks the registry from inside whichever server it is deployed on. */
record Probe(Observatory observatory) {
  /**
   * It names no provider, so it gets EclipseLink on Payara and the server's Hibernate on WildFly.
   */
  private static final String PERSISTENCE =
      """
      <persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.0">
        <persistence-unit name="probe"><jta-data-source>java:global/dimensions/datasource</jta-data-source></persistence-unit>
      </persistence>""";

  static Path war() {
    Path war = Product.temporaryFolder().resolve("probe.war");
    ShrinkWrap.create(WebArchive.class, "probe.war")
        .addPackage(ProbeServlet.class.getPackage())
        .addAsLibrary(Product.root().resolve("src/cdi/target/armillary-cdi-1.0.0.jar").toFile())
        .addAsLibrary(
            new File(
                org.assertj.core.api.Assertions.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .getPath()))
        .addAsResource(new StringAsset(PERSISTENCE), "META-INF/persistence.xml")
        .addAsWebInfResource(
            Product.root().resolve("example/src/main/webapp/WEB-INF/jboss-all.xml").toFile())
        .setManifest(
            new StringAsset("Manifest-Version: 1.0\nDependencies: deployment.armillary.ear\n"))
        .as(ZipExporter.class)
        .exportTo(war.toFile());
    return war;
  }

  /** Makes the second database, whose check of its key waits for the first phase of a commit. */
  static void createOtherDatabase(SystemPostgres database) {
    database.sql("CREATE DATABASE other");
    database.run(
        "psql",
        "-Xc",
        "CREATE TABLE ledger (name text UNIQUE DEFERRABLE INITIALLY DEFERRED)",
        "other");
  }

  String run(String check) {
    return Observatory.send(observatory.module().resolve("/probe/" + check), null, null);
  }

  void assertPasses(String check) {
    assertThat(run(check)).isEqualTo("200 ok");
  }

  /** It follows {@link Observatory#assertWorks}, which writes the instrument ByHttp. */
  void assertAtHome() {
    assertThat(observatory.toRegistry("api/v1/records/visit_system", "instrument,id\nByHttp,1"))
        .startsWith("200");
    assertThat(run("notesOfByHttp"))
        .isEqualTo("200 [ByHttp listener in probe, ByHttp observer in probe]");
    assertPasses("listenersAndObserversRunInTheInsertingTransaction");
    assertPasses("noContainerExceptionLeaks");
  }

  /** Checks two-phase commit, and leaves the server dead with a transaction prepared. */
  void assertCommitsInTwoPhasesAndDie(SystemPostgres database) {
    assertPasses("twoDatabasesCommitAndRollBackTogether");
    assertThat(ledger(database)).isEqualTo("XaKept");
    assertThat(run("dieBetweenThePhases")).startsWith("0 ");
    assertThat(database.sql("SELECT count(*) FROM pg_prepared_xacts")).isEqualTo("2");
  }

  /**
   * Waits until both databases, and the registry's cache, have the transaction that was prepared.
   */
  void assertRecovered(SystemPostgres database) {
    Product.await(
        "nothing is prepared",
        () -> database.sql("SELECT count(*) FROM pg_prepared_xacts").equals("0"));
    assertThat(ledger(database)).isEqualTo("XaKept XaRecovered");
    // A query with no match would read the table again, and this error lists what the cache holds.
    Product.await(
        "the cache has it",
        () ->
            observatory
                .toRegistry("api/v1/query?records=visit&where=visit=1", null)
                .contains("XaRecovered"));
  }

  private static String ledger(SystemPostgres database) {
    return database.run(
        "psql", "-XAtc", "SELECT string_agg(name, ' ' ORDER BY name) FROM ledger", "other");
  }
}
