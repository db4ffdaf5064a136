package io.armillary.tests.container;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.Resources;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.ElementDefinition;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.dimension.UniverseDefinition;
import io.armillary.api.query.Query;
import io.armillary.api.query.Row;
import io.armillary.api.relation.Column;
import io.armillary.api.storage.Registration;
import io.armillary.api.value.Region;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A kind of storage that a deployer adds, and a universe names. */
@Tag("system")
public class StorageKindIT extends InContainer {
  @Deployment
  public static WebArchive deployment() throws Exception {
    Path universe = Path.of(Resources.getResource(StorageKindIT.class, "lab.yaml").toURI());
    return Deployments.of(
        StorageKindIT.class,
        Deployments.embedded(),
        Map.of("armillary.universe", universe.toString()),
        HidingKind.class,
        ListedOverlapsKind.class);
  }

  @Test
  void deployersStorageKindShapesFetchesAndQueries() {
    put("table", "name", "kinds", "closed", false);
    for (int id = 1; id <= 2; id++) {
      put("user", "id", id, "secret", id == 2);
      put("scan", "table", "kinds", "id", id, "user", id);
    }
    assertThat(stored(record("user", "id", 1))).isPresent();
    assertThat(stored(record("user", "id", 2))).isEmpty();
    assertThat(manager.storage("user").recordCache()).isPresent();
    assertThat(column(Query.forDataIds("scan").where("table = 'kinds'"), "scan"))
        .containsExactly(1L);
  }

  @Test
  void kindBacksAGovernor() {
    put("user", "id", 5, "secret", false);
    for (String name : List.of("open", "closed")) {
      put("table", "name", name, "closed", name.equals("closed"));
      put("scan", "table", name, "id", 1, "user", 5);
    }
    assertThat(column(Query.forDataIds("scan").where("user = 5"), "table")).containsExactly("open");
    assertThat(manager.governorStorage("table").values()).contains("open", "closed");
  }

  @Test
  void kindSuppliesItsOwnSpatialJoin() {
    put("user", "id", 6, "secret", false);
    put("table", "name", "joins", "closed", false);
    put("scan", "table", "joins", "id", 1, "user", 6, "region", Region.box(0, 5, 0, 1));
    for (int id = 1; id <= 3; id++) {
      put("field", "id", id, "region", Region.box(2 * id, 2 * id + 0.5, 0, 1));
    }
    // Field 1 overlaps the scan but is not listed, and field 3 is listed but does not overlap it.
    put("scan_field", "table", "joins", "scan", 1, "field", 2);
    put("scan_field", "table", "joins", "scan", 1, "field", 3);
    assertThat(column(Query.forDataIds("scan", "field"), "field")).containsExactly(2L);
    List<Object> fields = new ArrayList<>();
    queries.forEach(
        manager.makeSpatialJoinRelation("field", "scan", Map.of()).refined(),
        List.of(Column.of(element("field"), "id")),
        fields::addAll);
    assertThat(fields).containsExactly(2L);
  }

  @Test
  void registeredElementIsServedAndAnnouncedAtOnce() {
    UniverseDefinition old = manager.universe().definition();
    List<ElementDefinition> elements = new ArrayList<>(old.elements());
    elements.add(
        new ElementDefinition(
            "memo",
            "",
            List.of(FieldSpec.of("id", FieldType.INT)),
            List.of(),
            List.of(),
            List.of(),
            false,
            null,
            null,
            List.of(ElementDefinition.TABLE)));
    DimensionElement memo =
        DimensionUniverse.of(
                new UniverseDefinition(
                    old.namespace(), 2, null, List.of(), elements, old.families()))
            .element("memo");
    List<DimensionRecord> heard = new ArrayList<>();
    try (Registration unused =
        manager.registerInsertionListener(event -> heard.addAll(event.records()))) {
      manager.register(memo).insert(memo.recordType().ofValues(1L));
    }
    assertThat(queries.list(Query.forRecords("memo")).stream().map(Row::record))
        .containsExactlyElementsOf(heard)
        .hasSize(1);
  }
}
