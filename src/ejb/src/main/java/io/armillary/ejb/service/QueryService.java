package io.armillary.ejb.service;

import io.armillary.api.query.Explanation;
import io.armillary.api.query.Page;
import io.armillary.api.query.Row;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Request;
import io.armillary.ejb.engine.Engine;
import io.armillary.ejb.registry.Registry;
import io.armillary.ejb.sql.Cancellation;
import io.armillary.ejb.storage.Storages;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Queries in two steps, for callers that must know the columns first or be able to cancel. */
@ApplicationScoped
public class QueryService {
  @Inject private Registry registry;
  @Inject private Storages storages;
  private Engine engine;

  @PostConstruct
  void start() {
    engine = new Engine(registry, storages);
  }

  public BoundQuery bind(Request request) {
    return engine.bind(request);
  }

  public void run(BoundQuery query, Cancellation cancellation, Consumer<Row> action) {
    engine.run(query, cancellation, action);
  }

  public Page page(BoundQuery query, @Nullable String cursor, Cancellation cancellation) {
    return engine.page(query, cursor, cancellation);
  }

  public long count(BoundQuery query, Cancellation cancellation) {
    return engine.count(query, cancellation);
  }

  public boolean any(BoundQuery query, Cancellation cancellation) {
    return engine.any(query, cancellation);
  }

  public Explanation explain(BoundQuery query, Cancellation cancellation) {
    return engine.explain(query, cancellation);
  }
}
