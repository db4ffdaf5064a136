package io.armillary.bench.timing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.bench.survey.Visit;
import io.armillary.cli.console.Failure;
import io.armillary.core.record.RecordJson;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Times ADQL beside the same questions to {@code /query}, in turns, both as VOTable and with warm
 * caches.
 */
final class TapTimings {
  private static final double MOST_TIMES_AS_LONG = 1.5;
  private static final String BOUNDARY = "armillary-bench";
  private static final Pattern ROW = Pattern.compile("<TR>");

  private final Workload survey;
  private final TimingClient client;
  private final Report report;

  TapTimings(Workload survey, TimingClient client, Report report) {
    this.survey = survey;
    this.client = client;
    this.report = report;
  }

  void run() throws IOException {
    Iterator<Visit> visits = survey.cycle(survey.observations().visits());
    int positions = Math.max(1, survey.scaled(10_000) / survey.depth());
    measure("a cone on centres", () -> TapQuestion.coneOnCentres(survey.place()), 200);
    measure("a point in s_region", () -> TapQuestion.point(survey.place()), 10_000);
    measure("a night by MJD", () -> TapQuestion.night(visits.next()), 200);
    measure(
        "visits with detectors in a cone",
        () -> TapQuestion.visitsAndDetectors(survey.place()),
        400);
    measure("counts by band in a cone", () -> TapQuestion.countsByBand(survey.place()), 600);
    measure("one visit: detector × patch", () -> TapQuestion.skyJoin(visits.next()), 600);
    measure(
        Report.number("an upload of %,d", positions),
        () -> TapQuestion.upload(Stream.generate(survey::place).limit(positions).toList()),
        8);
  }

  /**
   * Asks some questions, of which the first three quarters only warm up the caches and the
   * compiler.
   */
  private void measure(String work, Supplier<TapQuestion> questions, int count) throws IOException {
    int asked = Math.max(4, survey.scaled(count));
    List<Timing> adql = new ArrayList<>();
    List<Timing> query = new ArrayList<>();
    for (int i = 0; i < asked; i++) {
      TapQuestion question = questions.get();
      adql.add(askTap(question));
      query.add(
          client.time(
              "/api/v1/query",
              "application/json",
              RecordJson.bytes(Question.with(question.request(), Map.of("format", "votable"))),
              TapTimings::rows));
      long found = adql.get(i).rows();
      if (question.sameRows() ? found != query.get(i).rows() : found > query.get(i).rows()) {
        throw Failure.cannot(
            "trust the benchmark",
            "/query gave "
                + query.get(i).rows()
                + " rows, against "
                + found
                + " for "
                + question.adql());
      }
      if (Integer.bitCount(i + 1) == 1) {
        client.awaitCache();
      }
    }
    List<Timing> timed = adql.subList(asked * 3 / 4, asked);
    report.addComparison(
        "ADQL against /query: " + work,
        timed.stream().mapToLong(Timing::rows).sum() / timed.size(),
        Timing.medianSeconds(timed),
        Timing.medianSeconds(query.subList(asked * 3 / 4, asked)),
        1 / MOST_TIMES_AS_LONG);
  }

  private Timing askTap(TapQuestion question) throws IOException {
    if (question.list().isEmpty()) {
      return client.time(
          "/tap/sync",
          "application/x-www-form-urlencoded",
          ("QUERY=" + URLEncoder.encode(question.adql(), UTF_8)).getBytes(UTF_8),
          TapTimings::rows);
    }
    String form =
        part("name=\"QUERY\"", question.adql())
            + part("name=\"UPLOAD\"", "list,param:file")
            + part("name=\"file\"; filename=\"list.csv\"", question.list())
            + "--"
            + BOUNDARY
            + "--\r\n";
    return client.time(
        "/tap/sync",
        "multipart/form-data; boundary=" + BOUNDARY,
        form.getBytes(UTF_8),
        TapTimings::rows);
  }

  private static String part(String names, String content) {
    return "--"
        + BOUNDARY
        + "\r\nContent-Disposition: form-data; "
        + names
        + "\r\n\r\n"
        + content
        + "\r\n";
  }

  private static long rows(InputStream answer) throws IOException {
    return ROW.matcher(new String(answer.readAllBytes(), ISO_8859_1)).results().count();
  }
}
