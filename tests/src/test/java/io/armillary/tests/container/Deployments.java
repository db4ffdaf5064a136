package io.armillary.tests.container;

import io.armillary.cli.database.EmbeddedPostgres;
import io.armillary.cli.database.Login;
import io.armillary.cli.server.SlimWar;
import io.armillary.tests.process.Product;
import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.importer.ZipImporter;
import org.jboss.shrinkwrap.api.spec.WebArchive;

/** The beans and routes of the built WAR with a test beside them, each on a schema of its own. */
final class Deployments {
  private static Login embedded;
  private static Path slimWar;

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

  private static synchronized Path slimWar() throws IOException {
    if (slimWar == null) {
      Path folder = Product.temporaryFolder();
      SlimWar.write(
          Product.installation().war(), folder.resolve("slim.war"), folder.resolve("lib"));
      slimWar = folder.resolve("slim.war");
    }
    return slimWar;
  }

  /** Returns the WAR's descriptor, without the context root that every deployment would share. */
  private static String descriptor() throws IOException {
    try (FileSystem war = FileSystems.newFileSystem(slimWar())) {
      return Files.readString(war.getPath(SlimWar.DESCRIPTOR))
          .replace("<context-root>/</context-root>", "");
    }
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
            slimWar().toFile(),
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
        .add(new StringAsset(descriptor()), SlimWar.DESCRIPTOR)
        .addAsResource(new StringAsset(text.toString()), "META-INF/microprofile-config.properties")
        .addAsWebInfResource(new StringAsset(""), "beans.xml");
  }
}
