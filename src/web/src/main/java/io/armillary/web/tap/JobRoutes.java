package io.armillary.web.tap;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Strings;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.NotFoundException;
import io.armillary.core.format.AnswerWriter;
import io.armillary.core.format.FlatFormat;
import io.armillary.core.format.VoTable;
import io.armillary.core.text.TextSource;
import io.armillary.store.job.Job;
import io.armillary.store.job.JobPhase;
import io.armillary.store.job.Jobs;
import io.armillary.web.access.Guard;
import io.armillary.web.answer.AnswerSender;
import io.armillary.web.exchange.Exchange;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The routes under /tap/async, as UWS 1.1 has them. */
@ApplicationScoped
public class JobRoutes {
  /** Less than the minute after which proxies give up on a silent request. */
  private static final long LONGEST_WAIT_SECONDS = 50;

  private static final Set<String> UNUSED_PHASES =
      Set.of("UNKNOWN", "HELD", "SUSPENDED", "ARCHIVED");

  /** Each waiter holds a thread. Any more get their answer at once, as UWS allows. */
  private final Semaphore waiters = new Semaphore(32);

  @Inject private Jobs jobs;
  @Inject private Exchange exchange;
  @Inject private Guard guard;
  @Inject private AnswerSender answers;
  @Inject private UploadFiles uploads;

  void answer(List<String> path, TapAddresses addresses) throws IOException {
    String caller = guard.owner(exchange.request());
    String method = exchange.request().getMethod();
    TapParameters given = TapParameters.read(exchange);
    if (path.isEmpty()) {
      TapServlet.allow(exchange, "GET", "POST");
      if (method.equals("POST")) {
        redirect(addresses.job(create(caller, given, addresses)));
      } else {
        exchange.send(XmlDocument.MEDIA_TYPE, JobDocuments.list(list(caller, given), addresses));
      }
      return;
    }
    Job job = jobs.find(path.get(0), caller);
    String part = String.join("/", path.subList(1, path.size()));
    switch (part) {
      case "" -> TapServlet.allow(exchange, "GET", "POST", "DELETE");
      case "phase", "parameters", "destruction", "executionduration" ->
          TapServlet.allow(exchange, "GET", "POST");
      default -> TapServlet.allow(exchange, "GET");
    }
    if (method.equals("DELETE")
        || (method.equals("POST")
            && part.isEmpty()
            && word(given, "ACTION", "DELETE").isPresent())) {
      jobs.delete(job);
      redirect(addresses.jobs());
    } else if (method.equals("POST")) {
      change(job, part, given, addresses);
      redirect(addresses.job(job));
    } else {
      show(job, part, given, addresses);
    }
  }

  private Job create(@Nullable String caller, TapParameters given, TapAddresses addresses) {
    Consumer<Job> control = control(given);
    Job job = jobs.create(caller, given.addedTo(Map.of(), uploads.of(given, addresses)));
    control.accept(job);
    return job;
  }

  private void change(Job job, String part, TapParameters given, TapAddresses addresses) {
    Consumer<Job> control = control(given);
    if (part.isEmpty() || part.equals("parameters")) {
      Map<String, TextSource> files = uploads.of(given, addresses);
      if (!given.addedTo(Map.of(), files).parameters().isEmpty()) {
        jobs.amend(job, now -> given.addedTo(now.parameters(), files));
      }
    } else if (given.get(part).isEmpty()) {
      throw new InvalidQueryException(
          "Cannot change the job: give the parameter " + part.toUpperCase(Locale.ROOT) + ".");
    }
    control.accept(job);
  }

  /** Reads UWS's own parameters, so that a bad one is refused before anything has changed. */
  private Consumer<Job> control(TapParameters given) {
    Optional<Duration> limit = given.number("EXECUTIONDURATION", 0).map(Duration::ofSeconds);
    Optional<Instant> destruction = given.time("DESTRUCTION");
    Optional<String> phase = word(given, "PHASE", "RUN", "ABORT");
    return job -> {
      limit.ifPresent(wanted -> jobs.limitTime(job, wanted));
      destruction.ifPresent(wanted -> jobs.destroyAt(job, wanted));
      phase.filter("RUN"::equals).ifPresent(word -> jobs.run(job));
      phase.filter("ABORT"::equals).ifPresent(word -> jobs.abort(job));
    };
  }

  private List<Job> list(@Nullable String caller, TapParameters given) {
    Set<JobPhase> phases =
        given.all("PHASE").isEmpty()
            ? EnumSet.allOf(JobPhase.class)
            : EnumSet.noneOf(JobPhase.class);
    given.all("PHASE").forEach(name -> phase(name).ifPresent(phases::add));
    return jobs.list(
        caller,
        phases,
        given.time("AFTER").orElse(Instant.EPOCH),
        given.number("LAST", 1).orElse(Long.MAX_VALUE));
  }

  private void show(Job job, String part, TapParameters given, TapAddresses addresses)
      throws IOException {
    switch (part) {
      case "" ->
          exchange.send(XmlDocument.MEDIA_TYPE, JobDocuments.job(await(job, given), addresses));
      case "parameters" -> exchange.send(XmlDocument.MEDIA_TYPE, JobDocuments.parameters(job));
      case "results" -> exchange.send(XmlDocument.MEDIA_TYPE, JobDocuments.results(job, addresses));
      case "results/" + JobDocuments.RESULT ->
          exchange.send(
              answers.stream(
                  String.valueOf(job.resultType()),
                  StoredResult::new,
                  (cancellation, sink) -> jobs.readResult(job, sink)));
      case "phase" -> text(job.phase().name());
      case "executionduration" -> text(Integer.toString(JobDocuments.seconds(job)));
      case "destruction" -> text(JobDocuments.time(job.destruction()));
      case "quote" -> text("");
      case "owner" -> text(Strings.nullToEmpty(job.owner()));
      case "error" -> {
        if (job.error() == null) {
          throw new NotFoundException(
              "Cannot give the error of the job " + job.id() + ": it has none.");
        }
        exchange.send(FlatFormat.VOTABLE.mediaType(), VoTable.error(job.error()).getBytes(UTF_8));
      }
      default -> throw new NotFoundException("Cannot find " + Words.show(part) + " in a job.");
    }
  }

  private Job await(Job job, TapParameters given) {
    long seconds = given.number("WAIT", -1).orElse(0L);
    boolean expected =
        given.get("PHASE").map(name -> phase(name).equals(Optional.of(job.phase()))).orElse(true);
    if (seconds == 0 || !expected || !waiters.tryAcquire()) {
      return job;
    }
    try {
      return jobs.awaitChange(
          job,
          Duration.ofSeconds(
              seconds < 0 ? LONGEST_WAIT_SECONDS : Math.min(seconds, LONGEST_WAIT_SECONDS)));
    } finally {
      waiters.release();
    }
  }

  /** Returns the phase of some name, unless it is one of UWS's that no job here ever has. */
  private static Optional<JobPhase> phase(String name) {
    String word = name.strip().toUpperCase(Locale.ROOT);
    Optional<JobPhase> phase =
        Stream.of(JobPhase.values()).filter(each -> each.name().equals(word)).findFirst();
    if (phase.isEmpty() && !UNUSED_PHASES.contains(word)) {
      throw TapParameters.mustBe("PHASE", "one of " + List.of(JobPhase.values()), name);
    }
    return phase;
  }

  private static Optional<String> word(TapParameters given, String name, String... allowed) {
    Optional<String> word = given.get(name).map(text -> text.strip().toUpperCase(Locale.ROOT));
    if (word.isPresent() && !List.of(allowed).contains(word.get())) {
      throw TapParameters.mustBe(name, String.join(" or ", allowed), word.get());
    }
    return word;
  }

  private void text(String value) throws IOException {
    exchange.send("text/plain;charset=utf-8", value.getBytes(UTF_8));
  }

  private void redirect(String address) {
    exchange.response().setStatus(HttpServletResponse.SC_SEE_OTHER);
    exchange.response().setHeader("Location", address);
    exchange.response().setContentLength(0);
  }

  /** Passes on bytes that are written already. Only the broken transfer shows a failure. */
  private record StoredResult(OutputStream out) implements AnswerWriter<byte[]> {
    @Override
    public void write(byte[] chunk) throws IOException {
      out.write(chunk);
    }

    @Override
    public void keepAlive() {}

    @Override
    public void finish() {}

    @Override
    public void abort(String code, String detail) {}
  }
}
