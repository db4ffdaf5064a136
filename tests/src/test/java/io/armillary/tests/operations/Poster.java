package io.armillary.tests.operations;

import io.armillary.tests.process.RunningServer;

/** Sends JSON to a route of some server. */
@FunctionalInterface
public interface Poster {
  RunningServer.Reply post(String path, String json);
}
