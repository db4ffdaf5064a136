package io.armillary.tests.container;

import io.armillary.cli.database.EmbeddedPostgres;
import io.armillary.cli.database.Login;
import io.armillary.tests.process.Product;
import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Map;
import java.util.Properties;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.importer.ZipImporter;
import org.jboss.shrinkwrap.api.spec.WebArchive;

/** The beans and routes of the built WAR with a test beside them, each on a schema of its own. */
final class Deployments {
  private static Login embedded;

  private Deployments() {}

  static synchronized Login embedded() throws IOException {
    if (embedded == null) {
      EmbeddedPostgres database =
          EmbeddedPostgres.start(
              Product.installation(), Product.temporaryFolder(), System.err::println);
      Runtime.getRuntime().addShutdownHook(new Thread(database::close));
      embedded = database.login();
    }
    return embedded;
  }

  static WebArchive of(Class<?> test, Class<?>... beans) throws Exception {
    return of(test, embedded(), Map.of(), beans);
  }

  static WebArchive of(Class<?> test, Login login, Map<String, String> more, Class<?>... beans)
      throws Exception {
    Properties settings = new Properties();
    settings.putAll(
        Map.of(
            "armillary.db.url",
            login.url(),
            "armillary.db.user",
            login.user(),
            "armillary.db.password",
            login.password(),
            "armillary.db.schema",
            test.getSimpleName()));
    settings.putAll(more);
    StringWriter text = new StringWriter();
    settings.store(text, null);
    return ShrinkWrap.create(ZipImporter.class, test.getSimpleName() + ".war")
        .importFrom(
            Product.installation().war().toFile(),
            path ->
                path.get().matches("/WEB-INF/(lib|classes)/.*")
                    && !path.get().matches(".*/(swagger|d3).*"))
        .as(WebArchive.class)
        .addAsLibrary(
            new File(
                org.assertj.core.api.Assertions.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI()))
        .addClasses(test, InContainer.class, MicroSetup.class)
        .addClasses(beans)
        .addAsResource(new StringAsset(text.toString()), "META-INF/microprofile-config.properties")
        .addAsWebInfResource(new StringAsset(""), "beans.xml");
  }
}
