package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Strings;
import com.google.common.collect.Iterables;
import com.google.common.io.ByteSource;
import io.armillary.core.table.InputTable;
import io.armillary.core.table.InputTables;
import io.armillary.core.text.TextSource;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.io.StringReader;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

class TapIT {
  private static final String BANDS = "SELECT name FROM registry.band ORDER BY name";
  private static final String JOIN =
      "SELECT t.name, COUNT(*) AS n FROM TAP_UPLOAD.mine AS t JOIN registry.band AS b ON b.name = t.name GROUP BY t.name";

  private final RunningServer demo = RunningServer.demo();

  @ParameterizedTest
  @CsvSource({
    "votable,application/x-votable+xml",
    "text/xml,text/xml",
    "application/x-votable+xml; serialization=binary2,application/x-votable+xml",
    "text/csv;header=present,text/csv",
    "TSV,text/tab-separated-values",
    "fits,application/fits",
    "ecsv,text/x-ecsv",
    "parquet,application/vnd.apache.parquet"
  })
  void everyFormatHoldsTheRowsAtOnceAndFromAJob(String format, String mediaType)
      throws IOException {
    String query = "SELECT name, 7 AS seven FROM registry.band ORDER BY name";
    String job =
        finished(
            Call.to(
                demo,
                "tap/async",
                "QUERY",
                query,
                "FORMAT",
                format,
                "MAXREC",
                "2",
                "PHASE",
                "RUN"));
    for (Call call :
        List.of(
            Call.to(demo, "tap/sync", "query", query, "ResponseFormat", format, "maxrec", "2"),
            Call.to(demo, job + "/results/result"))) {
      HttpResponse<byte[]> answer = call.start(HttpResponse.BodyHandlers.ofByteArray()).join();
      assertThat(answer.headers().firstValue("Content-Type").orElseThrow()).startsWith(mediaType);
      try (InputTable table =
          InputTables.openTyped(new TextSource(ByteSource.wrap(answer.body()), null))) {
        assertThat(table.next().cells()).containsExactly("g", 7L);
        assertThat(table.next().cells()).containsExactly("i", 7L);
        assertThat(table.next()).isNull();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"0,0,true", "5,5,true", "6,6,false", "99999999999999999999,6,false"})
  void overflowMarksJustTheAnswersThatMaxrecCuts(String maxRows, int rows, boolean overflow) {
    String answer = Call.to(demo, "tap/sync", "QUERY", BANDS, "MAXREC", maxRows).text();
    assertThat(select(answer, "//TR")).hasSize(rows);
    assertThat(select(answer, "//INFO[@name='QUERY_STATUS']/@value"))
        .isEqualTo(overflow ? List.of("OK", "OVERFLOW") : List.of("OK"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sync||400|parameter QUERY",
        "sync|QUERY=SELECT nme FROM registry.band|400|line 1, column 8",
        "sync|QUERY=a&query=b|400|more than once",
        "sync|QUERY=100%|400|%25",
        "sync|QUERY=a&LANG=PQL|400|unknown query language",
        "sync|QUERY=a&MAXREC=-1|400|MAXREC",
        "sync|QUERY=a&FORMAT=html|400|one of votable",
        "sync|QUERY=a&UPLOAD=t,param:absent|400|param:absent",
        "sync|QUERY=a&UPLOAD=t,http://127.0.0.1/t.xml|400|fetches no address",
        "async|QUERY=a&UPLOAD=t,file:///t.xml|400|fetches no address",
        "async|DESTRUCTION=soon|400|DESTRUCTION",
        "async/%C3%A9/phase|PHASE=RUN|404|Cannot find the job",
        "tables||405|use GET",
        "other||404|Give a TAP client the address"
      })
  void faultIsAVoTableThatNamesIt(String resource, String form, int status, String words) {
    assertThat(
            error(Call.to(demo, "tap/" + resource).post(Strings.nullToEmpty(form)).send(), status))
        .contains(words);
  }

  @Test
  void uploadJoinsAtOnceAndInAJobThatIsBuiltInSteps() {
    String expected = "name,n\nr,2\n";
    assertThat(upload(Call.to(demo, "tap/sync", "QUERY", JOIN, "FORMAT", "csv")).text())
        .isEqualToNormalizingNewlines(expected);
    String job = location(Call.to(demo, "tap/async", "QUERY", "wrong").post(""));
    location(upload(Call.to(demo, job + "/parameters")));
    location(Call.to(demo, job, "QUERY", JOIN, "FORMAT", "csv").post(""));
    finished(Call.to(demo, job + "/phase", "PHASE", "RUN"));
    assertThat(Call.to(demo, job + "/results/result").text())
        .isEqualToNormalizingNewlines(expected);
    assertThat(error(Call.to(demo, job + "/parameters").post("MAXREC=1").send(), 409))
        .contains("COMPLETED");
  }

  @Test
  void uploadByAddressTakesOnlyAResultOfTheCallersOwn() {
    String job =
        location(
            Call.to(demo, "tap/async", "QUERY", BANDS, "FORMAT", "parquet", "PHASE", "RUN")
                .token(demo.token())
                .post(""));
    Product.await(
        "the job has ended", () -> demo.get(job + "?WAIT=10").text().contains("<uws:endTime>"));
    String upload = "mine," + job + "/results/result";
    String[] form = {
      "QUERY", JOIN + " ORDER BY 1", "MAXREC", "1", "UPLOAD", upload, "PHASE", "RUN"
    };
    assertThat(select(Call.to(demo, "tap/sync", form).token(demo.token()).text(), "//TD"))
        .containsExactly("g", "1");
    String next = location(Call.to(demo, "tap/async", form).token(demo.token()).post(""));
    Product.await(
        "the job has ended", () -> demo.get(next + "?WAIT=10").text().contains("<uws:endTime>"));
    assertThat(select(demo.get(next + "/results/result").text(), "//TD")).containsExactly("g", "1");

    assertThat(error(Call.to(demo, "tap/sync", form).send(), 404)).contains("another token");
    for (String other : List.of("mine," + job, upload + "?x", upload.replace("/tap/", "/other/"))) {
      assertThat(
              error(
                  Call.to(demo, "tap/sync", "QUERY", JOIN, "UPLOAD", other)
                      .token(demo.token())
                      .send(),
                  400))
          .contains("fetches no address");
    }
  }

  @Test
  void jobKeepsItsTextAndEndsInErrorAbortOrDeletion() {
    String text = "SELECT <&\"é]]>\r\n";
    String bad = finished(Call.to(demo, "tap/async", "QUERY", text, "RUNID", text, "PHASE", "RUN"));
    assertThat(select(Call.to(demo, bad).text(), "//phase | //runId | //parameter[@id='query']"))
        .containsExactly(text, "ERROR", text);
    assertThat(error(Call.to(demo, bad + "/error").send(), 200)).contains("line 1, column 8");
    error(Call.to(demo, bad + "/results/result").send(), 404);

    String job =
        location(Call.to(demo, "tap/async", "QUERY", BANDS, "EXECUTIONDURATION", "5").post(""));
    assertThat(Call.to(demo, job + "/executionduration").text()).isEqualTo("5");
    String latest = Call.to(demo, job + "/destruction").text();
    location(Call.to(demo, job + "/destruction").post("DESTRUCTION=2999-01-01T00:00:00"));
    assertThat(Call.to(demo, job + "/destruction").text()).isEqualTo(latest);
    CompletableFuture<HttpResponse<String>> waiter =
        Call.to(demo, job, "WAIT", "-1").start(HttpResponse.BodyHandlers.ofString());
    location(Call.to(demo, job + "/phase").post("PHASE=ABORT"));
    assertThat(select(waiter.join().body(), "//phase")).containsExactly("ABORTED");
    assertThat(location(Call.to(demo, job).method("DELETE"))).isEqualTo(demo.uri() + "tap/async");
    error(Call.to(demo, job).send(), 404);
    location(Call.to(demo, bad + "/destruction").post("DESTRUCTION=2001-01-01"));
    error(Call.to(demo, bad).send(), 404);
  }

  @Test
  void listHasOnlyTheCallersJobsAndTakesFilters() {
    RunningServer server = Strict.server();
    String first = location(Strict.read("tap/async").post("QUERY=a"));
    String made =
        select(Call.to(server, first).token(Strict.READER).text(), "//creationTime").get(0);
    String other = location(Strict.write("tap/async").post("QUERY=a"));
    String second = location(Strict.read("tap/async").post("QUERY=a&PHASE=ABORT"));
    String links = "//jobref/@*[local-name()='href']";
    assertThat(select(Strict.read("tap/async").text(), links)).containsExactly(second, first);
    assertThat(select(Strict.read("tap/async?PHASE=PENDING&PHASE=HELD").text(), links))
        .containsExactly(first);
    assertThat(select(Strict.read("tap/async", "LAST", "1").text(), links)).containsExactly(second);
    assertThat(select(Strict.read("tap/async", "AFTER", made).text(), links))
        .containsExactly(second);
    error(Strict.read(other).send(), 404);
    error(Strict.read(other).method("DELETE").send(), 404);
    assertThat(select(Strict.write("tap/async").text(), links)).containsExactly(other);
  }

  @Test
  void closedReadsChallengeForBasicWhichOnlyTapTakes() {
    RunningServer server = Strict.server();
    RunningServer.Reply anonymous = Call.to(server, "tap/sync", "QUERY", BANDS).send();
    assertThat(error(anonymous, 401)).contains("HTTP Basic");
    assertThat(anonymous.headers().allValues("WWW-Authenticate"))
        .containsExactly("Basic realm=\"armillary\"", "Bearer realm=\"armillary\"");
    assertThat(Call.to(server, "tap/capabilities").text())
        .contains("sso#BasicAA")
        .doesNotContain("ObsCore");
    for (String login : List.of("any:" + Strict.READER, Strict.READER + ":x-oauth-basic")) {
      assertThat(basic(Call.to(server, "tap/tables"), login).text()).contains("registry.band");
    }
    error(basic(Call.to(server, "tap/tables"), "any:wrong").send(), 401);
    error(Call.to(server, "tap/tables").header("Authorization", "Basic !").send(), 401);
    Call.problem(
        basic(Call.to(server, "api/v1/import"), "any:" + Strict.WRITER).post("{}").send(),
        401,
        "unauthorized");
  }

  @Test
  void tablesAreThoseOfTapSchemaAndEachCanBeAskedForAlone() {
    String brief = Call.to(demo, "tap/tables", "detail", "min").text();
    assertThat(select(brief, "//column")).isEmpty();
    assertThat(select(brief, "//table/name"))
        .contains("registry.\"group\"", "ivoa.obscore", "TAP_SCHEMA.columns")
        .isEqualTo(cells("SELECT table_name FROM TAP_SCHEMA.tables ORDER BY table_index"));
    assertThat(select(Call.to(demo, "tap/tables/registry.%22group%22").text(), "//column/name"))
        .containsExactly("instrument", "name");
    assertThat(error(Call.to(demo, "tap/tables/registry.vist").send(), 404))
        .contains("Did you mean registry.visit?");
  }

  @Test
  void everyExampleFindsRows() {
    assertThat(
            select(
                Call.to(demo, "tap/examples").text(),
                "//*[@typeof='example']/*[@property='query']"))
        .hasSize(9)
        .allSatisfy(query -> assertThat(cells(query)).as(query).isNotEmpty());
  }

  @Test
  void obsCoreHasARowForEachDetectorRegionWithWhatTheMappingGives() {
    assertThat(cells("SELECT COUNT(*) FROM ivoa.obscore"))
        .isEqualTo(cells("SELECT COUNT(*) FROM registry.visit_detector_region"));
    assertThat(cells("SELECT COUNT(*) FROM ivoa.obsplan"))
        .isEqualTo(cells("SELECT COUNT(*) FROM registry.visit"));
    List<String> visit =
        cells(
            "SELECT TOP 1 id, t_min, exposure_time FROM registry.visit WHERE instrument = 'WideCam' AND band = 'g'");
    assertThat(
            cells(
                "SELECT obs_id, access_url, t_min, t_exptime, em_min, em_max, s_resolution FROM ivoa.obscore WHERE instrument_name = 'WideCam' AND detector = 3 AND visit = "
                    + visit.get(0)))
        .containsExactly(
            "WideCam/" + visit.get(0),
            "https://archive.example/images/WideCam/" + visit.get(0) + "/3.fits",
            visit.get(1),
            visit.get(2),
            "4.0E-7",
            "5.5E-7",
            "");
  }

  @Test
  void commandLineAsksInAdql() {
    String query = "SELECT TOP 2 name, 10 AS n FROM registry.band ORDER BY name";
    assertThat(demo.run("query", "--adql", query, "--format", "table").out().lines())
        .containsExactly("name   n", "----  --", "g     10", "i     10");
    assertThat(demo.run("query", "--adql", query).out().lines())
        .containsExactly("name,n", "g,10", "i,10");
    assertThat(demo.run("query", "--adql", "SELECT nme FROM registry.band").err())
        .contains("line 1, column 8", "Did you mean name?");
    assertThat(demo.run("query", "--adql", query, "--limit", "1").err())
        .contains("say it all in the ADQL");
  }

  private List<String> cells(String query) {
    return select(Call.to(demo, "tap/sync", "QUERY", query).text(), "//TD");
  }

  /** Posts what runs a job, and returns the job's address once it has ended. */
  private String finished(Call run) {
    String job = location(run.post(""));
    Product.await(
        "the job has ended",
        () -> Call.to(demo, job, "WAIT", "10").text().contains("<uws:endTime>"));
    return job;
  }

  private static Call upload(Call call) {
    return call.header("Content-Type", "multipart/form-data; boundary=b")
        .post(
            """
            --b
            Content-Disposition: form-data; name="UPLOAD"

            mine,param:upload
            --b
            Content-Disposition: form-data; name="upload"; filename="mine.csv"

            name,size
            r,1
            r,2
            other,3
            --b--
            """
                .replace("\n", "\r\n"));
  }

  private static Call basic(Call call, String login) {
    return call.header(
        "Authorization", "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
  }

  private static String location(Call call) {
    RunningServer.Reply reply = call.send();
    assertThat(reply.status()).as(reply.text()).isEqualTo(303);
    return reply.headers().firstValue("Location").orElseThrow();
  }

  private static String error(RunningServer.Reply reply, int status) {
    assertThat(reply.status()).as(reply.text()).isEqualTo(status);
    return Iterables.getOnlyElement(
        select(reply.text(), "/VOTABLE/RESOURCE/INFO[@name='QUERY_STATUS'][@value='ERROR']"));
  }

  /** Returns the text of each node at a path, which has no prefixes. */
  private static List<String> select(String xml, String path) {
    try {
      NodeList nodes =
          (NodeList)
              XPathFactory.newDefaultInstance()
                  .newXPath()
                  .evaluate(
                      path,
                      DocumentBuilderFactory.newDefaultInstance()
                          .newDocumentBuilder()
                          .parse(new InputSource(new StringReader(xml.replace("uws:", "")))),
                      XPathConstants.NODESET);
      return IntStream.range(0, nodes.getLength())
          .mapToObj(i -> nodes.item(i).getTextContent())
          .toList();
    } catch (Exception e) {
      throw new AssertionError(xml, e);
    }
  }
}
