package io.armillary.tests.soak;

import io.armillary.tests.operations.Ledger;
import io.armillary.tests.soak.StrictClient.Mishap;
import java.util.Random;

/** What the parts of one phase share. */
record Phase(
    Site site,
    Sizes sizes,
    Ledger ledger,
    FeedAudit feed,
    SkyOracle oracle,
    Random random,
    Tally tally) {
  StrictClient client(Mishap... allowed) {
    return new StrictClient(site, tally, allowed);
  }

  Questions questions(StrictClient client) {
    return new Questions(client, ledger, oracle, tally);
  }

  Crowd crowd() {
    return new Crowd(random, tally);
  }

  /** Has a client of a crowd read the feed for as long as the crowd works. */
  void followFeed(Crowd crowd, StrictClient client) {
    crowd.repeat(1, 300, unused -> feed.read(client, 1));
  }
}
