package io.armillary.tests.operations;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Sets;
import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A night's work on two nodes: on each a writer of visits and a client who searches the sky, and
 * one reader of the feed who goes from node to node. Each tries again after a 503, and fails at any
 * other refusal.
 */
final class Night implements AutoCloseable {
  private final List<RunningServer> nodes;
  private final String instrument;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Future<?>> workers = new ArrayList<>();
  private final AtomicLong lastVisit = new AtomicLong();
  private final List<Set<Long>> acknowledged =
      List.of(ConcurrentHashMap.newKeySet(), ConcurrentHashMap.newKeySet());
  private final List<Long> heard = new CopyOnWriteArrayList<>();
  private volatile String cursor;
  private volatile boolean ended;

  /** Makes an instrument that visits can be written for. */
  Night(List<RunningServer> nodes, String instrument) {
    this.nodes = nodes;
    this.instrument = instrument;
    nodes.get(0).post("api/v1/records/instrument", "name\n" + instrument).json();
    nodes
        .get(0)
        .post("api/v1/records/physical_filter", "instrument,name,band\n" + instrument + ",f,r")
        .json();
    nodes.get(0).post("api/v1/records/day_obs", "instrument,id\n" + instrument + ",1").json();
    cursor = nodes.get(0).get("api/v1/changes").json().get("next").asText();
  }

  /**
   * Starts the clients.
   *
   * @param lossless whether every search must find all that its node has acknowledged, and the
   *     feed's cursor stay good
   */
  void begin(boolean lossless) {
    for (int i = 0; i < nodes.size(); i++) {
      RunningServer node = nodes.get(i);
      Set<Long> written = acknowledged.get(i);
      repeat(() -> write(node, written));
      repeat(
          () -> {
            Set<Long> before = lossless ? Set.copyOf(written) : Set.of();
            search(node).ifPresent(found -> assertThat(found).containsAll(before));
          });
    }
    repeat(() -> nodes.forEach(node -> listen(node, lossless)));
  }

  /** Waits until each node has acknowledged more visits. */
  void awaitWrites(int count) {
    for (Set<Long> written : acknowledged) {
      int target = written.size() + count;
      Product.await("visits are written", () -> isHealthy() && written.size() >= target);
    }
  }

  Set<Long> acknowledged() {
    return Set.copyOf(Sets.union(acknowledged.get(0), acknowledged.get(1)));
  }

  /** Returns the visits that the feed has given, with any repeats. */
  List<Long> heard() {
    return List.copyOf(heard);
  }

  String cursor() {
    return cursor;
  }

  /**
   * Returns the visits that cover a point, which all do, or nothing if the node cannot answer now.
   */
  Optional<Set<Long>> search(RunningServer node) {
    String query =
        "{\"dimensions\": [\"visit\"], \"where\": \"instrument = '%s' AND visit.region OVERLAPS POINT(5, 5)\"}"
            .formatted(instrument);
    try {
      return unlessAway(node.post("api/v1/query", query))
          .map(answer -> Set.copyOf(visitsIn(answer)));
    } catch (UncheckedIOException e) {
      // An answer that has begun when its database dies is cut off, so that none takes it for
      // whole.
      assertThat(e).hasMessageContaining("chunked transfer encoding");
      return Optional.empty();
    }
  }

  /** Takes one page of the feed from a node. */
  void listen(RunningServer node, boolean lossless) {
    RunningServer.Reply reply = node.get("api/v1/changes?elements=visit&wait=1&after=" + cursor);
    if (lossless || reply.status() != 410) {
      unlessAway(reply)
          .ifPresent(
              page -> {
                heard.addAll(visitsIn(page));
                cursor = page.get("next").asText();
              });
    }
  }

  /** Stops the clients, and throws if any of them failed. */
  void end() {
    ended = true;
    workers.forEach(Futures::getUnchecked);
  }

  @Override
  public void close() {
    ended = true;
    threads.shutdownNow();
  }

  private void write(RunningServer node, Set<Long> written) {
    long visit = lastVisit.incrementAndGet();
    unlessAway(
            node.post(
                "api/v1/records/visit",
                "instrument,id,physical_filter,day_obs,region\n%s,%d,f,1,CIRCLE 5 5 1"
                    .formatted(instrument, visit)))
        .ifPresent(counts -> written.add(visit));
  }

  private boolean isHealthy() {
    workers.stream().filter(Future::isDone).forEach(Futures::getUnchecked);
    return true;
  }

  private void repeat(Runnable step) {
    workers.add(
        threads.submit(
            () -> {
              while (!ended) {
                step.run();
                Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(30));
              }
            }));
  }

  private static List<Long> visitsIn(JsonNode answer) {
    return answer.findValues("visit").stream().map(JsonNode::asLong).toList();
  }

  private static Optional<JsonNode> unlessAway(RunningServer.Reply reply) {
    if (reply.status() != 503) {
      return Optional.of(reply.json());
    }
    assertThat(reply.headers().firstValue("Retry-After")).as(reply.text()).isPresent();
    return Optional.empty();
  }
}
