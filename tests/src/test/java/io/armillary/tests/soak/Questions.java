package io.armillary.tests.soak;

import static io.armillary.tests.soak.StrictClient.address;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Comparators;
import io.armillary.bench.survey.Visit;
import io.armillary.tests.operations.Ledger;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.soak.SkyOracle.Cone;
import io.armillary.tests.soak.SkyOracle.Hit;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What readers ask. Each question judges its answer, and returns the status that it got. */
final class Questions {
  /**
   * The ledger's first batch. Its regions are more than a sort keeps in memory, or a socket's
   * buffers hold.
   */
  static final int FIRST_VISITS = 120;

  private static final String REGIONS = "visit_detector_region";
  private static final String BOUNDARY = "between-the-parts";
  private final StrictClient client;
  private final Ledger ledger;
  private final SkyOracle oracle;
  private final Tally tally;

  Questions(StrictClient client, Ledger ledger, SkyOracle oracle, Tally tally) {
    this.client = client;
    this.ledger = ledger;
    this.oracle = oracle;
    this.tally = tally;
  }

  /** Asks any of the questions that have short answers. */
  int any(Random random) {
    return switch (random.nextInt(5)) {
      case 0 -> cone(random);
      case 1 -> pages(random);
      case 2 -> adql(random);
      case 3 -> batchCount(random);
      default -> crossMatch(random, 0);
    };
  }

  int cone(Random random) {
    List<Cone> cones = oracle.cones(random).subList(0, 1);
    long began = System.nanoTime();
    RunningServer.Reply reply =
        client.get(
            address(
                "api/v1/query",
                "records",
                REGIONS,
                "fields",
                "visit,detector",
                "where",
                overlap(cones.get(0))));
    return judged(
        "cones",
        reply,
        () -> oracle.judge("the cone", cones, Hits.ofJson(reply.json()), began, true));
  }

  int pages(Random random) {
    List<Cone> cones = oracle.cones(random).subList(0, 1);
    long began = System.nanoTime();
    List<Hit> hits = new ArrayList<>();
    for (String cursor = ""; ; ) {
      RunningServer.Reply reply =
          client.get(
              address(
                  "api/v1/query",
                  "records",
                  REGIONS,
                  "where",
                  overlap(cones.get(0)),
                  "order_by",
                  "visit,detector",
                  "limit",
                  "" + (3 + hits.size()),
                  "cursor",
                  cursor));
      if (reply.status() != 200) {
        return reply.status();
      }
      JsonNode page = reply.json();
      hits.addAll(Hits.ofJson(page));
      if (page.get("next").isNull()) {
        return judged(
            "runs of pages",
            reply,
            () -> {
              assertThat(hits)
                  .isSortedAccordingTo(
                      Comparator.comparingLong(Hit::visit).thenComparingInt(Hit::detector));
              oracle.judge("the pages", cones, hits, began, false);
            });
      }
      cursor = page.get("next").asText();
    }
  }

  /** Sends a list of targets, in a body that some spaces make larger. */
  int crossMatch(Random random, int padding) {
    List<Cone> cones = oracle.cones(random);
    long began = System.nanoTime();
    String positions =
        IntStream.range(0, cones.size())
            .mapToObj(
                i ->
                    "{\"name\": \""
                        + i
                        + "\", \"ra\": "
                        + cones.get(i).ra()
                        + ", \"dec\": "
                        + cones.get(i).dec()
                        + ", \"radius\": "
                        + cones.get(i).radius()
                        + "}")
            .collect(Collectors.joining(","));
    RunningServer.Reply reply =
        client.post(
            "api/v1/query",
            "{\"records\": \""
                + REGIONS
                + "\", \"where\": \""
                + Ledger.OURS
                + "\", \"positions\": ["
                + positions
                + " ".repeat(padding)
                + "]}");
    return judged(
        "cross-matches",
        reply,
        () -> oracle.judge("the cross-match", cones, Hits.ofJson(reply.json()), began, true));
  }

  int adql(Random random) {
    List<Cone> cones = oracle.cones(random).subList(0, 1);
    Cone cone = cones.get(0);
    long began = System.nanoTime();
    String query =
        "SELECT 0 AS n, visit, detector FROM "
            + REGIONS
            + " WHERE "
            + Ledger.OURS
            + " AND INTERSECTS(s_region, "
            + circle(cone)
            + ") = 1";
    RunningServer.Reply reply =
        client.get(address("tap/sync", "QUERY", query, "RESPONSEFORMAT", "csv"));
    return judged(
        "ADQL queries",
        reply,
        () -> oracle.judge("the ADQL", cones, Hits.ofCsv(reply.text()), began, true));
  }

  /** Joins the regions with an upload that is too large to be kept in memory. */
  int upload(Random random) {
    List<Cone> cones = oracle.cones(random);
    String table =
        IntStream.range(0, cones.size())
            .mapToObj(
                i ->
                    i
                        + ","
                        + cones.get(i).ra()
                        + ","
                        + cones.get(i).dec()
                        + ","
                        + cones.get(i).radius()
                        + ","
                        + "x".repeat(50_000)
                        + "\n")
            .collect(Collectors.joining("", "n,ra,dec,r,remark\n", ""));
    String query =
        "SELECT t.n, d.visit, d.detector FROM TAP_UPLOAD.t AS t JOIN "
            + REGIONS
            + " AS d ON INTERSECTS(d.s_region, CIRCLE(t.ra, t.dec, t.r)) = 1 WHERE d."
            + Ledger.OURS;
    String form =
        "--"
            + BOUNDARY
            + "\r\nContent-Disposition: form-data; name=\"file\"; filename=\"t.csv\"\r\n\r\n"
            + table
            + "\r\n--"
            + BOUNDARY
            + "--\r\n";
    long began = System.nanoTime();
    RunningServer.Reply reply =
        client.send(
            client
                .request(
                    address(
                        "tap/sync",
                        "QUERY",
                        query,
                        "RESPONSEFORMAT",
                        "csv",
                        "UPLOAD",
                        "t,param:file"))
                .header("Content-Type", "multipart/form-data; boundary=" + BOUNDARY)
                .POST(HttpRequest.BodyPublishers.ofString(form)),
            StrictClient.WHOLE);
    return judged(
        "uploads",
        reply,
        () -> oracle.judge("the upload", cones, Hits.ofCsv(reply.text()), began, true));
  }

  /** Counts the regions of the newest batch, which may be on its way in. */
  int batchCount(Random random) {
    List<Ledger.Batch> batches = ledger.batches();
    Ledger.Batch batch =
        batches.get(batches.size() - 1 - random.nextInt(Math.min(2, batches.size())));
    long all = (long) Ledger.DETECTORS * batch.observations().visits().size();
    List<Long> right = batch.wasAcknowledgedBy(System.nanoTime()) ? List.of(all) : List.of(0L, all);
    RunningServer.Reply reply =
        client.get(address("api/v1/query/count", "records", REGIONS, "where", within(batch)));
    return judged(
        "counts",
        reply,
        () ->
            assertThat(reply.json().get("count").asLong())
                .as("regions where " + within(batch))
                .isIn(right));
  }

  /**
   * Reads the first batch's regions as CSV, in which only the transfer shows that rows are missing.
   *
   * @param sorted whether the server must first sort them, after a test of geometry
   * @param onRow is told the number of each row, may take its time, and returns false to hang up
   */
  int longAnswer(boolean sorted, IntPredicate onRow) {
    String where =
        within(ledger.batches().get(0))
            + (sorted ? " AND visit_detector_region.region OVERLAPS CIRCLE(0, 0, 85)" : "");
    String path =
        address("api/v1/query", "records", REGIONS, "where", where, "format", "csv")
            + "&fields=visit,detector,region"
            + (sorted ? ",visit.region,visit.name&order_by=detector,visit" : "");
    List<Hit> rows = new ArrayList<>();
    AtomicBoolean hungUp = new AtomicBoolean();
    RunningServer.Reply reply =
        client.send(
            client.request(path),
            body -> {
              BufferedReader lines = new BufferedReader(new InputStreamReader(body, UTF_8));
              for (String line = lines.readLine();
                  line != null && !hungUp.get();
                  line = lines.readLine()) {
                if (Hits.isRow(line)) {
                  rows.add(Hits.ofLine("0," + line));
                  hungUp.set(!onRow.test(rows.size()));
                }
              }
              return "";
            });
    if (hungUp.get()) {
      tally.count("hang-ups");
      return reply.status();
    }
    return judged(
        "long answers",
        reply,
        () -> {
          assertThat(List.of(rows.size(), new HashSet<>(rows).size()))
              .as("rows, and distinct rows, of an answer that came as whole")
              .containsOnly(FIRST_VISITS * Ledger.DETECTORS);
          assertThat(
                  !sorted
                      || Comparators.isInOrder(
                          rows,
                          Comparator.comparingInt(Hit::detector).thenComparingLong(Hit::visit)))
              .as("the rows are in order")
              .isTrue();
        });
  }

  private int judged(String kind, RunningServer.Reply reply, Runnable judge) {
    if (reply.status() == 200) {
      judge.run();
      tally.count("right " + kind);
    }
    return reply.status();
  }

  private static String within(Ledger.Batch batch) {
    List<Visit> visits = batch.observations().visits();
    return Ledger.OURS
        + " AND visit >= "
        + visits.get(0).id()
        + " AND visit <= "
        + visits.get(visits.size() - 1).id();
  }

  private static String overlap(Cone cone) {
    return Ledger.OURS + " AND visit_detector_region.region OVERLAPS " + circle(cone);
  }

  private static String circle(Cone cone) {
    return "CIRCLE(" + cone.ra() + ", " + cone.dec() + ", " + cone.radius() + ")";
  }
}
