package io.armillary.web.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.store.registry.Diagnostics;
import io.armillary.store.tile.SkyCache;
import io.armillary.web.exchange.Admission;
import io.armillary.web.feed.FeedReaders;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.Unit;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Set;
import java.util.function.LongSupplier;

/** Counts and times requests, and reports them to Prometheus with the registry's own figures. */
@ApplicationScoped
public class Metrics {
  /** Other methods share one label, so that a client cannot create series without limit. */
  private static final Set<String> METHODS = Set.of("GET", "HEAD", "POST", "OPTIONS");

  @Inject private Diagnostics diagnostics;
  @Inject private Admission admission;
  @Inject private FeedReaders feedReaders;
  @Inject private SkyCache sky;
  private PrometheusRegistry collectors;
  private Counter requests;
  private Histogram durations;

  @PostConstruct
  void register() {
    collectors = new PrometheusRegistry();
    requests =
        Counter.builder()
            .name("armillary_http_requests_total")
            .help("Requests that have ended.")
            .labelNames("route", "method", "status")
            .withoutExemplars()
            .register(collectors);
    durations =
        Histogram.builder()
            .name("armillary_http_request_seconds")
            .help("Time from a request's headers to the end of its answer.")
            .labelNames("route")
            .classicOnly()
            .classicUpperBounds(0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30, 300)
            .withoutExemplars()
            .register(collectors);
    gauge("armillary_change_readers", "Readers that wait for changes.", feedReaders::count);
    gauge(
        "armillary_queries_running",
        "Queries that are running for HTTP clients.",
        admission::runningQueries);
    gauge("armillary_sky_cache_bytes", "Memory that the sky cache holds.", sky::bytes);
    gauge(
        "armillary_sky_cache_busy",
        "1 while the sky cache loads or catches up, else 0.",
        () -> sky.isBusy() ? 1 : 0);
    counter("armillary_sky_cache_hits_total", "Queries that the sky cache answered.", sky::hits);
    counter(
        "armillary_sky_cache_misses_total",
        "Queries that it could have answered, had it held their sky.",
        sky::misses);
    counter("armillary_cache_hits_total", "Reads that a cache answered.", diagnostics::cacheHits);
    counter(
        "armillary_cache_misses_total",
        "Reads that had to fill a cache.",
        diagnostics::cacheMisses);
    counter(
        "armillary_records_inserted_total",
        "Records that this node inserted and announced.",
        diagnostics::recordsAnnounced);
  }

  /** Records a request that has ended. */
  public void count(String route, String method, int status, long nanos) {
    requests
        .labelValues(route, METHODS.contains(method) ? method : "other", Integer.toString(status))
        .inc();
    durations.labelValues(route).observe(Unit.nanosToSeconds(nanos));
  }

  /** Returns every metric in Prometheus's text format. */
  public String report() throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    PrometheusTextFormatWriter.create().write(text, collectors.scrape());
    return text.toString(UTF_8);
  }

  private void gauge(String name, String help, LongSupplier value) {
    GaugeWithCallback.builder()
        .name(name)
        .help(help)
        .callback(sample -> sample.call((double) value.getAsLong()))
        .register(collectors);
  }

  private void counter(String name, String help, LongSupplier total) {
    CounterWithCallback.builder()
        .name(name)
        .help(help)
        .callback(sample -> sample.call((double) total.getAsLong()))
        .register(collectors);
  }
}
