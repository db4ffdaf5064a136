package io.armillary.tests.container;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.query.DimensionQueries;
import io.armillary.api.query.Query;
import io.armillary.api.storage.DimensionRecordStorageManager;
import io.armillary.api.value.Region;
import io.armillary.store.sql.Sql;
import io.armillary.store.table.Catalog;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import javax.sql.DataSource;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.junit.jupiter.api.extension.ExtendWith;

/** What the tests that run inside Payara Micro share. Each test writes under names of its own. */
@ExtendWith({MicroSetup.class, ArquillianExtension.class})
abstract class InContainer {
  @Inject DimensionRecordStorageManager manager;
  @Inject DimensionQueries queries;
  @Inject private Catalog catalog;

  /** Makes a record from names and values in turn. */
  DimensionRecord record(String element, Object... fields) {
    Map<String, Object> values = new HashMap<>();
    for (int i = 0; i < fields.length; i += 2) {
      values.put((String) fields[i], fields[i + 1]);
    }
    return element(element).recordType().of(values);
  }

  DimensionElement element(String name) {
    return manager.universe().element(name);
  }

  DimensionRecord put(String element, Object... fields) {
    DimensionRecord record = record(element, fields);
    manager.storage(element).sync(record);
    return record;
  }

  Optional<DimensionRecord> stored(DimensionRecord record) {
    return manager.storage(record.element().name()).fetchOne(record.dataId());
  }

  /** Writes an instrument with the filter f in band r, and the night 1. */
  void camera(String name) {
    put("instrument", "name", name);
    put("physical_filter", "instrument", name, "name", "f", "band", "r");
    put("day_obs", "instrument", name, "id", 1);
  }

  DimensionRecord visit(String camera, long id, Region region) {
    return record(
        "visit",
        "instrument",
        camera,
        "id",
        id,
        "physical_filter",
        "f",
        "day_obs",
        1,
        "region",
        region);
  }

  DimensionRecord detector(String camera, long id) {
    return record("detector", "instrument", camera, "id", id, "full_name", "D" + id);
  }

  List<Object> column(Query query, String field) {
    return queries.list(query).stream().map(row -> row.get(field)).toList();
  }

  /** Runs SQL behind the registry's back, with {} for its schema. */
  void sql(String statement) {
    try (Connection connection =
            InitialContext.<DataSource>doLookup(DimensionRecordStorageManager.DATA_SOURCE_NAME)
                .getConnection();
        Statement sql = connection.createStatement()) {
      sql.execute(statement.replace("{}", Sql.name(catalog.schema()).toString()));
    } catch (NamingException | SQLException e) {
      throw new IllegalStateException(e.getMessage(), e);
    }
  }

  /** Runs tasks at once on the server's own threads, and returns their results. */
  static <T> List<T> together(int count, IntFunction<Callable<T>> task) throws Exception {
    CyclicBarrier start = new CyclicBarrier(count);
    List<Future<T>> running =
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    elsewhere(
                        () -> {
                          start.await(1, TimeUnit.MINUTES);
                          return task.apply(i).call();
                        }))
            .toList();
    List<T> results = new ArrayList<>();
    for (Future<T> result : running) {
      results.add(result.get(2, TimeUnit.MINUTES));
    }
    return results;
  }

  static <T> Future<T> elsewhere(Callable<T> task) {
    FutureTask<T> future = new FutureTask<>(task);
    try {
      InitialContext.<ThreadFactory>doLookup("java:comp/DefaultManagedThreadFactory")
          .newThread(future)
          .start();
    } catch (NamingException e) {
      throw new AssertionError(e);
    }
    return future;
  }

  static void await(BooleanSupplier condition) throws InterruptedException {
    for (int tries = 0; !condition.getAsBoolean(); tries++) {
      assertThat(tries).as("tries of a condition that never held").isLessThan(3000);
      Thread.sleep(20);
    }
  }
}
