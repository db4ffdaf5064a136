package io.armillary.web.answer;

import io.armillary.core.format.AnswerWriter;
import io.armillary.core.format.JsonValue;
import io.armillary.store.sql.Cancellation;
import io.armillary.web.exchange.Admission;
import io.armillary.web.exchange.Exchange;
import io.armillary.web.exchange.Refusal;
import io.armillary.web.exchange.Threads;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs queries within the server's limits, and sends what they find. */
@ApplicationScoped
public class AnswerSender {
  /** Starts an answer in some format. */
  @FunctionalInterface
  public interface Opener<T> {
    AnswerWriter<T> open(OutputStream out) throws IOException;
  }

  /** Runs a query, and gives each item of its answer to a sink. */
  @FunctionalInterface
  public interface Source<T> {
    void run(Cancellation cancellation, Consumer<T> sink);
  }

  private final Set<RunningAnswer<?>> running = ConcurrentHashMap.newKeySet();
  private final AtomicLong diskInUse = new AtomicLong();
  @Inject private Exchange exchange;
  @Inject private Admission admission;
  @Inject private Threads threads;

  @PostConstruct
  void start() {
    threads.repeat(() -> running.forEach(RunningAnswer::tick));
  }

  /** Answers with one tree of values, which may take long to find. */
  public Response value(Function<Cancellation, Object> query) {
    return stream(
        MediaType.APPLICATION_JSON,
        JsonValue::new,
        (cancellation, sink) -> sink.accept(query.apply(cancellation)));
  }

  /** Answers with all that a query finds. A client that hangs up cancels it. */
  public <T> Response stream(String mediaType, Opener<T> opener, Source<T> source) {
    Cancellation cancellation = new Cancellation();
    Patience patience = new Patience();
    Outbox outbox =
        new Outbox(
            exchange, mediaType, new Backlog(patience, diskInUse), threads, cancellation::cancel);
    try (outbox) {
      AnswerWriter<T> writer = opener.open(outbox);
      RunningAnswer<T> answer = new RunningAnswer<>(writer, outbox);
      try (patience;
          Admission.Permit unused = admission.query()) {
        running.add(answer);
        source.run(cancellation, answer);
        answer.finish();
        outbox.complete();
      } catch (IOException | RuntimeException | Error failure) {
        answer.stop();
        if (!outbox.isStarted()) {
          throw failure;
        }
        if (!outbox.isLost()) {
          answer.abort(exchange.fail(failure));
        }
      } finally {
        running.remove(answer);
        writer.discard();
      }
      if (!outbox.isStarted()) {
        return exchange.reply(mediaType, outbox.held());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      if (outbox.isStarted() && !outbox.isDelivered()) {
        exchange.dropConnection();
      }
    }
    if (outbox.isLost()) {
      exchange.fail(Refusal.clientGone());
    }
    return Response.ok().build();
  }

  /** Whether a query may wait for its reader. Once it may, it may until it ends. */
  private final class Patience implements BooleanSupplier, AutoCloseable {
    private Optional<Admission.Permit> permit = Optional.empty();

    @Override
    public boolean getAsBoolean() {
      permit = permit.or(admission::stream);
      return permit.isPresent();
    }

    @Override
    public void close() {
      permit.ifPresent(Admission.Permit::close);
    }
  }
}
