package io.armillary.store.adql;

import io.armillary.core.adql.BoundAdql;
import io.armillary.core.tap.PublishedTable;
import io.armillary.store.engine.QueryEngine;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Answers ADQL. */
public final class AdqlEngine {
  private final QueryEngine engine;
  private final AtomicLong heldBytes = new AtomicLong();

  /** Makes an engine. Its queries share one budget of memory, so a node has only one. */
  public AdqlEngine(QueryEngine engine) {
    this.engine = engine;
  }

  /**
   * Reads a query, and touches no database.
   *
   * @throws InvalidQueryException with the line and column of what is wrong
   */
  public AdqlAnswer prepare(String adql, List<PublishedTable> tables) {
    return new AdqlAnswer(engine, heldBytes, BoundAdql.of(adql, tables));
  }
}
