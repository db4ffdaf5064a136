package io.armillary.cli.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.query.Row;
import io.armillary.cli.console.Failure;
import io.armillary.cli.host.Ports;
import io.armillary.core.export.ExportWriter;
import io.armillary.core.format.AnswerWriter;
import io.armillary.core.format.Moc;
import io.armillary.core.format.MocFormat;
import io.armillary.core.format.RowFormat;
import io.armillary.core.universe.UniverseFile;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class StreamedAnswerTest {
  @ParameterizedTest
  @EnumSource(RowFormat.class)
  void answerThatTheServerAbortedIsAFailure(RowFormat format) throws IOException {
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    format
        .open(answer, List.of(FieldSpec.of("id", FieldType.INT)), false)
        .abort("unavailable", "Cannot go on.");
    assertThatThrownBy(() -> copy(answer.toByteArray()))
        .isInstanceOf(Failure.class)
        .hasMessage("Cannot go on. The answer is incomplete.");
  }

  @ParameterizedTest
  @EnumSource(RowFormat.class)
  void errorAfterFillerIsShownAsTheServerWroteIt(RowFormat format) throws IOException {
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    AnswerWriter<Row> writer =
        format.open(answer, List.of(FieldSpec.of("id", FieldType.INT)), false);
    writer.keepAlive();
    writer.abort("unavailable", "Cannot test a < b\\c.");
    assertThatThrownBy(() -> copy(answer.toByteArray()))
        .hasMessage("Cannot test a < b\\c. The answer is incomplete.");
  }

  @ParameterizedTest
  @EnumSource(MocFormat.class)
  void abortedMocIsAFailure(MocFormat format) throws IOException {
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    AnswerWriter<Moc> writer = format.open(answer);
    writer.keepAlive();
    writer.abort("unavailable", "Cannot go on.");
    assertThatThrownBy(() -> copy(answer.toByteArray()))
        .hasMessage("Cannot go on. The answer is incomplete.");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void errorBeforeADroppedConnectionIsShown(boolean gzip) throws Exception {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    OutputStream out = gzip ? new GZIPOutputStream(body, true) : body;
    RowFormat.CSV
        .open(out, List.of(FieldSpec.of("id", FieldType.INT)), false)
        .abort("unavailable", "Cannot go on.");
    String chunk = Integer.toHexString(body.size()) + "\r\n" + body.toString(ISO_8859_1) + "\r\n";
    assertThatThrownBy(
            () ->
                download(
                    (gzip ? "Content-Encoding: gzip\r\n" : "")
                        + "Transfer-Encoding: chunked\r\n\r\n"
                        + chunk))
        .hasMessage("Cannot go on. The answer is incomplete.");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Transfer-Encoding: chunked\r\n\r\n5\r\nid\n1\n\r\n",
        "Content-Length: 7\r\n\r\nid\n1\n"
      })
  void connectionThatDropsBetweenRowsIsAFailure(String response) {
    assertThatThrownBy(() -> download(response))
        .isInstanceOf(Failure.class)
        .hasMessageStartingWith("Cannot read the whole answer");
  }

  @Test
  void abortAfterALongExportIsAFailure() throws IOException {
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    DimensionUniverse universe = UniverseFile.parse(UniverseFile.standardText());
    ExportWriter export = new ExportWriter(answer, universe);
    for (int i = 0; i < 3000; i++) {
      export.write(universe.element("instrument").recordType().of(Map.of("name", "Cam" + i)));
    }
    export.abort("unavailable", "Cannot go on.");
    assertThatThrownBy(() -> copy(answer.toByteArray())).hasMessageStartingWith("Cannot go on.");
  }

  @Test
  void wholeAnswerIsCopiedEvenIfItsTextLooksLikeAnError() throws IOException {
    byte[] answer = "name\r\n\"ERROR conflict: a, b\"\r\n".repeat(9000).getBytes(UTF_8);
    assertThat(copy(answer)).isEqualTo(answer);
  }

  /** Reads from a server that sends some last headers and a body, and hangs up. */
  private static void download(String response) throws Exception {
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getByName(Ports.LOOPBACK))) {
      FutureTask<Long> server =
          new FutureTask<>(
              () -> {
                try (Socket client = listener.accept()) {
                  BufferedReader request =
                      new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
                  long headers = request.lines().takeWhile(line -> !line.isEmpty()).count();
                  client
                      .getOutputStream()
                      .write(("HTTP/1.1 200 OK\r\n" + response).getBytes(ISO_8859_1));
                  return headers;
                }
              });
      new Thread(server).start();
      URI address = URI.create("http://" + Ports.LOOPBACK + ":" + listener.getLocalPort());
      StreamedAnswer.copy(
          new RegistryClient(address, null).get("query"), OutputStream.nullOutputStream());
      server.get();
    }
  }

  private static byte[] copy(byte[] answer) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    StreamedAnswer.copy(new ByteArrayInputStream(answer), out);
    return out.toByteArray();
  }
}
