package io.armillary.web.server;

import io.armillary.ejb.service.Diagnostics;
import io.armillary.web.exchange.Admission;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;

/**
 * Counts requests and their times, and reports them with the registry's own figures in Prometheus's
 * text format.
 */
@ApplicationScoped
public class Metrics {
  private static final double[] BUCKET_SECONDS = {
    0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30, 300, Double.POSITIVE_INFINITY
  };
  private static final Set<String> METHODS = Set.of("GET", "HEAD", "POST", "OPTIONS");

  private record Outcome(String route, String method, int status) {}

  private static final class Histogram {
    final AtomicLongArray counts = new AtomicLongArray(BUCKET_SECONDS.length);
    final DoubleAdder seconds = new DoubleAdder();
  }

  private final Map<Outcome, LongAdder> requests = new ConcurrentHashMap<>();
  private final Map<String, Histogram> times = new ConcurrentHashMap<>();
  @Inject private Diagnostics diagnostics;
  @Inject private Admission admission;

  public void count(String route, String method, int status, long nanos) {
    requests
        .computeIfAbsent(
            new Outcome(route, METHODS.contains(method) ? method : "other", status),
            key -> new LongAdder())
        .increment();
    Histogram histogram = times.computeIfAbsent(route, key -> new Histogram());
    int found = Arrays.binarySearch(BUCKET_SECONDS, nanos / 1e9);
    histogram.counts.incrementAndGet(found < 0 ? -found - 1 : found);
    histogram.seconds.add(nanos / 1e9);
  }

  public String report() {
    StringBuilder text = new StringBuilder();
    heading(text, "http_requests_total", "counter", "Requests that have ended.");
    requests.forEach(
        (outcome, count) ->
            sample(
                text,
                "http_requests_total{route=\""
                    + outcome.route()
                    + "\",method=\""
                    + outcome.method()
                    + "\",status=\""
                    + outcome.status()
                    + "\"}",
                count));
    heading(
        text,
        "http_request_seconds",
        "histogram",
        "Time from a request's headers to the end of its answer.");
    times.forEach(
        (route, histogram) -> {
          long total = 0;
          for (int i = 0; i < BUCKET_SECONDS.length; i++) {
            total += histogram.counts.get(i);
            String bound =
                Double.isFinite(BUCKET_SECONDS[i]) ? Double.toString(BUCKET_SECONDS[i]) : "+Inf";
            sample(
                text,
                "http_request_seconds_bucket{route=\"" + route + "\",le=\"" + bound + "\"}",
                total);
          }
          sample(text, "http_request_seconds_sum{route=\"" + route + "\"}", histogram.seconds);
          sample(text, "http_request_seconds_count{route=\"" + route + "\"}", total);
        });
    single(
        text,
        "queries_running",
        "gauge",
        "Queries that are running for HTTP clients.",
        admission.runningQueries());
    single(
        text,
        "cache_hits_total",
        "counter",
        "Reads that a cache answered.",
        diagnostics.cacheHits());
    single(
        text,
        "cache_misses_total",
        "counter",
        "Reads that had to fill a cache.",
        diagnostics.cacheMisses());
    single(
        text,
        "records_inserted_total",
        "counter",
        "Records that this node inserted and announced.",
        diagnostics.recordsAnnounced());
    return text.toString();
  }

  private static void single(
      StringBuilder text, String name, String type, String help, long value) {
    heading(text, name, type, help);
    sample(text, name, value);
  }

  private static void heading(StringBuilder text, String name, String type, String help) {
    text.append("# HELP armillary_")
        .append(name)
        .append(' ')
        .append(help)
        .append("\n# TYPE armillary_")
        .append(name)
        .append(' ')
        .append(type)
        .append('\n');
  }

  private static void sample(StringBuilder text, String name, Number value) {
    text.append("armillary_").append(name).append(' ').append(value).append('\n');
  }
}
