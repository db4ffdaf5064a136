package io.armillary.tests.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;

/** A query that overflows after more than a megabyte of rows, and needs no records. */
public final class FailingAnswer {
  public static final String PATH =
      "api/v1/query?format=csv&dimensions=htm8&where=htm8*" + Long.MAX_VALUE / 900_000 + "%3E0";

  private FailingAnswer() {}

  /** Checks that curl reports a failure in each protocol, and is given the closing marker first. */
  public static void assertTransferFails(URI registry) {
    for (String option : List.of("--http1.1", "--compressed", "--http1.0", "--http2")) {
      Product.Result curl =
          Product.run(
              new ProcessBuilder(
                  "curl", "-fsS", "--noproxy", "*", option, registry.resolve(PATH).toString()));
      String end = curl.out().substring(Math.max(0, curl.out().length() - 200));
      assertThat(curl.code()).as(option + ": " + curl.err() + end).isNotZero();
      assertThat(curl.out().lines().limit(2)).as(option).containsExactly("htm8", "524288");
      // HTTP/1.0 can only fail by a reset, which may overtake the last bytes.
      if (!option.equals("--http1.0")) {
        assertThat(end).as(option).contains("ERROR invalid-query");
      }
    }
  }
}
