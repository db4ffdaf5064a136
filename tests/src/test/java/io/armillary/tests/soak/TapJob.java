package io.armillary.tests.soak;

import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.net.URI;
import java.util.Set;

/** A job that has been told to run. */
record TapJob(StrictClient client, String path) {
  static TapJob start(StrictClient client, String query, String format) {
    RunningServer.Reply made =
        client.post(
            StrictClient.address(
                "tap/async", "QUERY", query, "RESPONSEFORMAT", format, "PHASE", "RUN"),
            "");
    return new TapJob(
        client, URI.create(made.headers().firstValue("Location").orElseThrow()).getPath());
  }

  String phase() {
    return client.get(path + "/phase").text();
  }

  /** Returns the phase in which it ends. */
  String awaitEnd() {
    Product.await("a job ends", () -> !Set.of("QUEUED", "EXECUTING").contains(phase()));
    return phase();
  }
}
