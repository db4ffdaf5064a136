package io.armillary.tests.container;

import io.armillary.cli.server.DomainConfig;
import io.armillary.tests.process.Product;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Tells Arquillian to run the product's own Payara Micro, on loopback and with no cluster. */
final class MicroSetup implements BeforeAllCallback {
  @Override
  public void beforeAll(ExtensionContext context) throws IOException {
    // Inside the server, where the tests run again, there is no project.
    if (System.getProperty("project.root") != null
        && System.getProperty("payara.microJar") == null) {
      Path domain = Product.temporaryFolder().resolve("domain.xml");
      DomainConfig.write(Product.installation().micro(), "127.0.0.1", 8080, domain);
      System.setProperty("payara.microJar", Product.installation().micro().toString());
      // Otherwise Arquillian passes --nocluster, which leaves Hazelcast listening.
      System.setProperty("payara.clusterEnabled", "true");
      System.setProperty("payara.consoleOutput", System.getProperty("armillary.console", "false"));
      System.setProperty("payara.cmdOptions", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
      System.setProperty(
          "payara.extraMicroOptions",
          "--domainconfig " + domain + " --noHazelcast --disablePhoneHome");
    }
  }
}
