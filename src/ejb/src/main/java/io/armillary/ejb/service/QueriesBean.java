package io.armillary.ejb.service;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.query.DimensionQueries;
import io.armillary.api.query.ExpandedDataId;
import io.armillary.api.query.Explanation;
import io.armillary.api.query.Page;
import io.armillary.api.query.Query;
import io.armillary.api.query.Row;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Request;
import io.armillary.core.sky.Pixelization;
import io.armillary.ejb.boundary.BeanBoundary;
import io.armillary.store.engine.QueryEngine;
import io.armillary.store.sql.Cancellation;
import io.armillary.store.table.Catalog;
import jakarta.ejb.Local;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.inject.Typed;
import jakarta.inject.Inject;
import jakarta.interceptor.Interceptors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Queries. Callers reach it through {@code EntryPointsBean}, so CDI does not offer it by its type.
 */
@Stateless
@Local(DimensionQueries.class)
@Typed
@Interceptors(BeanBoundary.class)
@TransactionAttribute(TransactionAttributeType.SUPPORTS)
public class QueriesBean implements DimensionQueries {
  @Inject private Catalog catalog;
  @Inject private QueryEngine engine;

  @Override
  public void forEach(Query query, Consumer<Row> action) {
    engine.run(bind(query), new Cancellation(), action);
  }

  @Override
  public void forEach(
      Relation relation, List<Column> columns, Consumer<List<@Nullable Object>> action) {
    engine.run(relation, columns, action);
  }

  @Override
  public List<Row> list(Query query) {
    List<Row> rows = new ArrayList<>();
    forEach(query, rows::add);
    return rows;
  }

  @Override
  public Page page(Query query, @Nullable String cursor) {
    return engine.page(bind(query), cursor, new Cancellation());
  }

  @Override
  public long count(Query query) {
    return engine.count(bind(query), new Cancellation());
  }

  @Override
  public boolean any(Query query) {
    return engine.any(bind(query), new Cancellation());
  }

  @Override
  public Explanation explain(Query query) {
    return engine.explain(bind(query), new Cancellation());
  }

  @Override
  public ExpandedDataId expand(DataCoordinate dataId) {
    return engine.expand(dataId);
  }

  @Override
  public long pixel(String dimension, SkyPoint point) {
    if (catalog.universe().element(dimension) instanceof SkyPixDimension pixels) {
      return Pixelization.of(pixels).pixel(point);
    }
    throw new NotFoundException(
        "Cannot find sky pixels named "
            + dimension
            + ": that element is not computed from a position.");
  }

  private BoundQuery bind(Query query) {
    return engine.bind(Request.of(query));
  }
}
