package io.armillary.tests.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.cli.host.Ports;
import io.armillary.tests.process.Product;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the script and its process do without a registry. */
class LauncherIT {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "LANG=xx_YY.UTF-8",
        "LC_CTYPE=UTF-8",
        "LANG=C.UTF-8 LC_TIME=xx_YY",
        "LC_ALL=POSIX",
        "LC_ALL=C.UTF-8"
      })
  void argumentsArriveWholeInAnyLocale(String locale) {
    assertThat(describe(locale, "T\\303\\251l\\303\\251").err()).contains("'Télé'");
  }

  @Test
  void argumentInAnotherEncodingIsRefused() {
    Product.Result result = describe("LC_ALL=C.UTF-8", "T\\351l\\351");
    assertThat(result.err()).startsWith("Cannot read argument 2: it is not UTF-8 text.");
    assertThat(result.code()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"export, false, 3", "query visit, false, 3", "query visit, true, 143"})
  void answerThatIsCutShortLeavesAnEmptyFile(String command, boolean bySignal, int code)
      throws Exception {
    Path file = Product.temporaryFolder().resolve("answer");
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getByName(Ports.LOOPBACK))) {
      listener.setSoTimeout(600_000);
      String server = Ports.LOOPBACK + ":" + listener.getLocalPort();
      Process process =
          shell("exec \"$0\" " + command + " --server " + server)
              .redirectOutput(file.toFile())
              .start();
      try (Socket client = listener.accept()) {
        sendFirstRows(client);
        Product.await("rows are written", () -> file.toFile().length() > 0);
        if (bySignal) {
          process.toHandle().destroy();
        } else {
          client.shutdownOutput();
        }
        assertThat(process.waitFor()).isEqualTo(code);
      }
    }
    assertThat(file).isEmptyFile();
  }

  private static void sendFirstRows(Socket client) throws IOException {
    client
        .getOutputStream()
        .write(
            "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n5\r\nid\n1\n\r\n"
                .getBytes(UTF_8));
  }

  /** The shell makes the argument's bytes, so that this test's own locale does not matter. */
  private static Product.Result describe(String locale, String escapedElement) {
    ProcessBuilder command =
        shell(locale + " \"$0\" describe \"$(printf '" + escapedElement + "')\"");
    command.environment().keySet().removeIf(name -> name.matches("LANG.*|LC_.*"));
    return Product.run(command);
  }

  private static ProcessBuilder shell(String line) {
    return Product.command(Map.of(), List.of("sh", "-c", line, Product.script().toString()));
  }
}
