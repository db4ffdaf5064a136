package io.armillary.tests.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.tests.process.RunningServer;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Holds the names, labels and buckets that dashboards rely on. */
class MetricsIT {
  private static final String LIVENESS_COUNT =
      "armillary_http_requests_total{method=\"GET\",route=\"/health/live\",status=\"200\"} ";

  private final RunningServer demo = RunningServer.demo();
  private double before;

  /** A request is counted after its answer is sent, so the first scrapes may miss it. */
  @BeforeEach
  void sendOneRequest() throws InterruptedException {
    before = total(LIVENESS_COUNT);
    Call.to(demo, "health/live").text();
    for (int tries = 0; tries < 100 && total(LIVENESS_COUNT) == before; tries++) {
      Thread.sleep(50);
    }
  }

  @Test
  void metricsKeepTheirNamesAndTypes() {
    assertThat(samples("# TYPE "))
        .containsExactlyInAnyOrder(
            "armillary_http_requests_total counter",
            "armillary_http_request_seconds histogram",
            "armillary_queries_running gauge",
            "armillary_change_readers gauge",
            "armillary_sky_cache_busy gauge",
            "armillary_sky_cache_bytes gauge",
            "armillary_sky_cache_hits_total counter",
            "armillary_sky_cache_misses_total counter",
            "armillary_cache_hits_total counter",
            "armillary_cache_misses_total counter",
            "armillary_records_inserted_total counter");
  }

  @Test
  void requestIsCountedByMethodRouteAndStatus() {
    assertThat(total(LIVENESS_COUNT)).isGreaterThan(before);
  }

  @Test
  void durationsKeepTheirBuckets() {
    assertThat(samples("armillary_http_request_seconds_bucket{route=\"/health/live\",le=\""))
        .map(rest -> rest.substring(0, rest.indexOf('"')))
        .containsExactly(
            "0.001 0.0025 0.005 0.01 0.025 0.05 0.1 0.25 1.0 5.0 30.0 300.0 +Inf".split(" "));
  }

  private double total(String series) {
    return samples(series).stream().mapToDouble(Double::parseDouble).sum();
  }

  /** Returns the rest of each line that has a prefix. */
  private List<String> samples(String prefix) {
    return Call.to(demo, "metrics")
        .text()
        .lines()
        .filter(line -> line.startsWith(prefix))
        .map(line -> line.substring(prefix.length()))
        .toList();
  }
}
