package io.armillary.tests.modules;

import io.armillary.tests.process.RunningServer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The example module as a WAR of its own, beside Armillary's on Payara Micro. */
@Tag("system")
class MicroModuleIT {
  @Test
  void moduleWritesInItsOwnTransactionAndHearsOfInstruments() {
    try (RunningServer server = RunningServer.start("--deploy", Observatory.war().toString())) {
      new Observatory(
              server.uri().resolve("/"), server.uri().resolve("/observatory/"), server.token())
          .assertWorks();
    }
  }
}
