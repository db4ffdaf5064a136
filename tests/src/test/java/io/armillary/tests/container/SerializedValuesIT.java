package io.armillary.tests.container;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.json.JsonBinding;
import io.armillary.api.query.Page;
import io.armillary.api.query.Query;
import io.armillary.api.query.Row;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.value.Region;
import jakarta.json.bind.Jsonb;
import jakarta.json.bind.JsonbBuilder;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.Map;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Values that went through a stream or the server's own JSON-B, given back to the registry. */
@Tag("system")
public class SerializedValuesIT extends InContainer {
  private static final Region FIELD = Region.fromPos("CIRCLE 10 20 1");

  @Deployment
  public static WebArchive deployment() throws Exception {
    return Deployments.of(SerializedValuesIT.class);
  }

  @Test
  void storageAcceptsDeserializedRecordsAndDataIds() throws Exception {
    camera("Stream");
    DimensionRecord visit = visit("Stream", 1, FIELD);
    DimensionRecordStorage visits = manager.storage("visit");
    assertThat(visits.insert(copy(visit)).inserted()).isEqualTo(1);
    assertThat(visits.sync(copy(visit))).isEqualTo(new SyncOutcome.Unchanged());
    assertThat(visits.fetch(List.of(copy(visit.dataId())))).containsExactly(visit);
  }

  @Test
  void rowsAndPagesOfADeserializedQueryAreSerializable() throws Exception {
    camera("Rows");
    DimensionRecord visit = visit("Rows", 1, FIELD);
    manager.storage("visit").insert(visit, visit("Rows", 2, FIELD));
    Query query = copy(Query.forRecords("visit").within(List.of(visit.dataId())).withRecords());
    Row row = copy(queries.list(query)).get(0);
    assertThat(row.record()).isEqualTo(visit);
    assertThat(row.records().get("instrument").get("name")).isEqualTo("Rows");

    Query ids = Query.forDataIds("visit").dataId(Map.of("instrument", "Rows")).limit(1);
    Page first = copy(queries.page(ids, null));
    assertThat(first.rows().get(0).dataId()).isEqualTo(visit.dataId());
    assertThat(queries.page(ids, first.next().orElseThrow()).rows().get(0).get("visit"))
        .isEqualTo(2L);
  }

  @Test
  void serversJsonbWritesRowsAndReadsRecords() throws Exception {
    camera("Json");
    DimensionRecord visit = visit("Json", 1, FIELD);
    try (Jsonb plain = JsonbBuilder.create();
        Jsonb configured = JsonbBuilder.create(JsonBinding.config(element("visit")))) {
      String json = plain.toJson(visit);
      manager.storage("visit").insert(configured.fromJson(json, DimensionRecord.class));
      assertThat(stored(visit)).contains(visit);
      List<Row> rows = queries.list(Query.forRecords("visit").within(List.of(visit.dataId())));
      assertThat(configured.toJson(rows)).isEqualTo("[" + json + "]");
      assertThat(plain.toJson(rows).replace("\"_type\":\"row\",", "")).isEqualTo("[" + json + "]");
    }
  }

  @SuppressWarnings("unchecked")
  private static <T> T copy(T value) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }
}
