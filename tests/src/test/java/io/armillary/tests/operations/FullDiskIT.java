package io.armillary.tests.operations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.cli.host.Secrets;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("system")
class FullDiskIT {
  @Test
  void fullDiskIsAClearErrorAndLosesNothing() throws IOException {
    Path disk = Product.temporaryFolder();
    // A small disk that only the server's own mount namespace has.
    List<String> words =
        List.of(
            "unshare",
            "--map-root-user",
            "--mount",
            "sh",
            "-c",
            "mount -t tmpfs -o size=500m none \"$1\" && exec \"$0\" serve --port 0 --data \"$1/data\"",
            Product.script().toString(),
            disk.toString());
    try (RunningServer server =
        new RunningServer(Product.command(Map.of("ARMILLARY_TOKEN", Secrets.random()), words), disk)
            .awaitReady()) {
      Ledger ledger = new Ledger();
      ledger.begin(server);
      ledger.load(server).json();

      Path ballast = Path.of("/proc/" + server.process().pid() + "/root" + disk, "ballast");
      assertThatThrownBy(() -> Files.write(ballast, Collections.nCopies(500, "x".repeat(1 << 20))))
          .hasMessageContaining("No space");
      assertFull(() -> ledger.load(server));
      assertFull(() -> ledger.sync(server));

      Files.delete(ballast);
      Product.await("a load succeeds", () -> ledger.load(server).status() == 200);
      ledger.verify(server);
    }
  }

  /** Writes until the room that the database had already taken is used up. */
  private static void assertFull(Supplier<RunningServer.Reply> write) {
    RunningServer.Reply refused =
        Stream.generate(write)
            .limit(2000)
            .filter(reply -> reply.status() != 200)
            .findFirst()
            .orElseThrow();
    assertThat(refused.status()).as(refused.text()).isEqualTo(507);
    assertThat(refused.text()).contains("storage-full");
  }
}
