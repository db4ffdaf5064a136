package io.armillary.cli.command;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;

/**
 * What the commands need of the simulator and the benchmark. Their module depends on this one, to
 * start servers, so it is found as a service.
 */
public interface Simulator {
  /** Returns the {@code bench} command, annotated for picocli. */
  Callable<Integer> benchCommand();

  /** Writes the survey of {@code serve --demo} as a Butler export. */
  void exportDemo(OutputStream out) throws IOException;

  /** Returns the arguments of a first query to try on the demo. */
  String demoQuery();

  /** Returns the text of the demo's mapping to ObsCore and ObsLocTAP. */
  String demoMapping() throws IOException;

  /** Returns the simulator of this installation. */
  static Simulator installed() {
    return ServiceLoader.load(Simulator.class)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "Cannot start: the installation lacks lib/armillary-bench.jar."));
  }
}
