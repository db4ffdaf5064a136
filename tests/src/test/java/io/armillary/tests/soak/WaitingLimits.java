package io.armillary.tests.soak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.Closer;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.soak.StrictClient.Mishap;
import java.io.IOException;
import java.net.Socket;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Takes a server to its limits on how many may wait, while a lock holds up all work on one table.
 */
final class WaitingLimits {
  private static final int WRITES = 16;
  private static final int WAITING_WRITES = 48;
  private static final int JOB_WAITERS = 32;
  private static final int FEED_READERS = 10_000;

  /** More than the server has threads. */
  private static final int WRITERS = 256;

  private final Phase phase;
  private final Site site;
  private final Tally tally;
  private final StrictClient client;

  WaitingLimits(Phase phase) {
    this.phase = phase;
    this.site = phase.site();
    this.tally = phase.tally();
    this.client = phase.client(Mishap.BUSY_OR_AWAY);
  }

  void writes() throws IOException, SQLException {
    try (Crowd crowd = phase.crowd();
        Connection unused = lockGroups()) {
      crowd.once(
          WRITERS,
          random -> {
            RunningServer.Reply reply = phase.ledger().sync(client::post);
            tally.count(
                reply.status() == 200
                    ? "writes that waited"
                    : reply.text().contains(WRITES + " writes") ? "writes refused" : reply.text());
          });
      Product.await(
          "writes wait for the lock", () -> site.connections("wait_event_type = 'Lock'") >= WRITES);
      Product.await("some writes are refused", () -> tally.of("writes refused") > 0);
      assertThat(client.get("health/ready").status()).isEqualTo(200);
      assertThat(phase.questions(client).cone(phase.random())).isEqualTo(200);
      assertThat(tally.of("writes refused"))
          .as("writes refused by the time that others are served")
          .isLessThanOrEqualTo(WRITERS - WRITES - WAITING_WRITES);
      assertThat(site.connections("wait_event_type = 'Lock'")).isEqualTo(WRITES);
      if (phase.sizes().patient()) {
        Product.await(
            "the others have waited long enough",
            () -> tally.of("writes refused") == WRITERS - WRITES);
      }
    }
    assertThat(tally.of("writes that waited"))
        .isGreaterThanOrEqualTo(WRITES)
        .isEqualTo(WRITERS - tally.of("writes refused"));
  }

  void jobs() throws IOException, SQLException {
    int slots = Math.min(4, phase.sizes().queries() / 2);
    List<TapJob> jobs;
    try (Crowd crowd = phase.crowd();
        Connection unused = lockGroups()) {
      jobs =
          Stream.generate(() -> TapJob.start(client, "SELECT TOP 1 name FROM \"group\"", "csv"))
              .limit(slots + 2)
              .toList();
      Product.await(
          "jobs wait for the lock", () -> site.connections("wait_event_type = 'Lock'") >= slots);
      crowd.once(
          JOB_WAITERS + 3,
          random -> {
            boolean queued =
                client.get(jobs.get(slots).path() + "?WAIT=50").text().contains(">QUEUED<");
            tally.count(queued ? "waiters answered at once" : "waiters who saw a job start");
          });
      Product.await(
          "the waiters past the limit are answered",
          () -> tally.of("waiters answered at once") >= 3);
      assertThat(jobs.stream().map(TapJob::phase).filter("EXECUTING"::equals)).hasSize(slots);
    }
    assertThat(tally.of("waiters who saw a job start")).isEqualTo(JOB_WAITERS);
    assertThat(jobs).allMatch(job -> job.awaitEnd().equals("COMPLETED"));
  }

  void feedReaders() throws IOException {
    String cursor = client.get("api/v1/changes").json().get("next").asText();
    String path = StrictClient.address("api/v1/changes", "after", cursor, "wait", "600");
    try (Closer open = Closer.create()) {
      List<Socket> readers = new ArrayList<>();
      while (readers.size() < FEED_READERS) {
        readers.add(send(open, "GET /" + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n"));
        if (readers.size() % 100 == 0) {
          Product.await(
              readers.size() + " readers wait",
              () -> site.metric("change_readers") == readers.size());
        }
      }
      assertThat(client.get(path).text()).contains(FEED_READERS + " readers");
      phase.ledger().sync(client::post).json();
      for (Socket reader : readers) {
        assertThat(status(reader)).isEqualTo("HTTP/1.1 200");
        tally.count("readers of the feed who waited at once");
      }
    }
  }

  /** A client that sends half of a large body and then nothing. */
  void stalledClient() throws IOException {
    try (Closer open = Closer.create()) {
      Socket socket =
          send(
              open,
              "POST /api/v1/query HTTP/1.1\r\nHost: localhost\r\nContent-Length: 400000\r\n\r\n"
                  + " ".repeat(200_000));
      assertThat(status(socket)).isIn("HTTP/1.1 408", "");
      tally.count("stalled clients dropped");
    }
  }

  private Socket send(Closer open, String request) throws IOException {
    Socket socket = open.register(new Socket(site.uri().getHost(), site.uri().getPort()));
    socket.setSoTimeout(120_000);
    socket.getOutputStream().write(request.getBytes(UTF_8));
    return socket;
  }

  private static String status(Socket socket) throws IOException {
    return new String(socket.getInputStream().readNBytes(12), UTF_8);
  }

  private Connection lockGroups() throws IOException, SQLException {
    Connection connection = site.connect();
    connection.setAutoCommit(false);
    try (Statement sql = connection.createStatement()) {
      sql.execute("LOCK TABLE armillary.\"group\"");
    }
    return connection;
  }
}
