package io.armillary.tests.container;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.Resources;
import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.error.ConflictException;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.error.IntegrityException;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.error.NotInsertableException;
import io.armillary.api.error.TransactionInterruptionException;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.api.storage.DatabaseDimensionRecordStorage;
import io.armillary.api.storage.DimensionRecordStorageManager;
import io.armillary.api.storage.GovernorDimensionRecordStorage;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.Registration;
import io.armillary.api.storage.VersionTuple;
import io.armillary.api.storage.WriteCounts;
import io.armillary.api.value.Region;
import io.armillary.tests.process.Product;
import java.io.IOException;
import java.net.URL;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.container.test.api.RunAsClient;
import org.jboss.arquillian.test.api.ArquillianResource;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;

/** Exercises each row of docs/reference.md. */
public class ReferenceIT extends WritingRules {
  private final Map<String, Runnable> rows = new LinkedHashMap<>();

  @Deployment
  public static WebArchive deployment() throws Exception {
    return Deployments.of(ReferenceIT.class, WritingRules.class)
        .addAsResource(Product.root().resolve("docs/reference.md").toFile(), "reference.md");
  }

  @Test
  @RunAsClient
  void warWithNoTokenRefusesEveryWriteOverHttp(@ArquillianResource URL root) throws Exception {
    for (String route : List.of("records/instrument", "records/instrument/sync", "import")) {
      HttpRequest write =
          HttpRequest.newBuilder(root.toURI().resolve("api/v1/" + route))
              .header("Authorization", "Bearer null")
              .POST(HttpRequest.BodyPublishers.ofString("[{\"name\": \"Intruder\"}]"))
              .build();
      HttpResponse<String> refusal =
          HttpClient.newHttpClient().send(write, HttpResponse.BodyHandlers.ofString());
      assertThat(refusal.statusCode()).isEqualTo(403);
      assertThat(refusal.body()).contains("no token configured");
    }
  }

  @Test
  void everyRowOfTheTableWorks() throws IOException {
    camera("Ref");
    elementRows();
    storageRows();
    managerRows();
    errorRows();
    String table = Resources.toString(Resources.getResource("reference.md"), UTF_8);
    assertThat(rows.keySet())
        .containsExactlyElementsOf(
            Pattern.compile("(?m)^\\| `([^`]+)`")
                .matcher(table)
                .results()
                .map(row -> row.group(1))
                .toList());
    rows.values().forEach(Runnable::run);
  }

  private void row(String member, Supplier<Object> actual, Object expected) {
    rows.put(member, () -> assertThat(actual.get()).as(member).hasToString(expected.toString()));
  }

  private void refusal(String member, Class<?> type, Runnable call) {
    rows.put(member, () -> assertThatThrownBy(call::run).as(member).isExactlyInstanceOf(type));
  }

  private static List<String> names(List<FieldSpec> fields) {
    return fields.stream().map(FieldSpec::name).toList();
  }

  private void elementRows() {
    Dimension visit = manager.universe().dimension("visit");
    Dimension detector = manager.universe().dimension("detector");
    DimensionElement regions = element("visit_detector_region");
    DimensionElement band = element("band");
    row(
        "constructors",
        () ->
            Stream.of("instrument", "visit", "visit_definition")
                .map(DimensionUniverse.of(manager.universe().definition())::element)
                .map(e -> e.getClass().getSimpleName())
                .toList(),
        "[GovernorDimension, DatabaseDimension, DatabaseDimensionCombination]");
    row("MAX_KEY_LENGTH", () -> GovernorDimension.MAX_KEY_LENGTH, 128);
    row("name", visit::name, "visit");
    row("documentation", () -> visit.documentation().isBlank(), false);
    row("required", regions::required, "[instrument, detector, visit]");
    row("implied", visit::implied, "[day_obs, physical_filter]");
    row("dimensions", visit::dimensions, "[instrument, visit, day_obs, physical_filter]");
    row("graph", visit::minimalGroup, "{band, instrument, day_obs, physical_filter, visit}");
    row(
        "governor",
        () -> List.of(visit.governor(), band.governor()),
        "[Optional[instrument], Optional.empty]");
    row("primaryKey", () -> detector.primaryKey().name(), "id");
    row("alternateKeys", () -> names(detector.alternateKeys()), "[full_name]");
    row("uniqueKeys", () -> names(detector.uniqueKeys()), "[id, full_name]");
    row("metadata", () -> names(detector.metadata()), "[name_in_raft, raft, purpose]");
    row(
        "RecordClass",
        () -> detector.recordType().of(Map.of("instrument", "Ref", "id", 7)).get("id", Long.class),
        Optional.of(7L));
    row(
        "schema",
        () -> names(regions.recordType().fields()),
        "[instrument, detector, visit, region]");
    row("topology", () -> new TreeSet<>(visit.topology().keySet()), "[SPATIAL, TEMPORAL]");
    row(
        "spatial",
        () -> regions.spatial().orElseThrow().members(),
        "[visit_detector_region, visit]");
    row(
        "temporal",
        () -> List.of(visit.temporal().orElseThrow().name(), regions.temporal()),
        "[observation_timespans, Optional.empty]");
    row("hasTable", () -> List.of(band.hasTable(), element("htm7").hasTable()), "[true, false]");
    row("has_own_table", () -> List.of(visit.hasOwnTable(), band.hasOwnTable()), "[true, false]");
    row("viewOf", band::viewOf, "Optional[physical_filter]");
    row(
        "alwaysJoin",
        () -> List.of(element("visit_definition").alwaysJoin(), regions.alwaysJoin()),
        "[true, false]");
    row(
        "defines_relationships",
        () -> List.of(visit.definesRelationships(), detector.definesRelationships()),
        "[true, false]");
    row("is_cached", () -> List.of(detector.isCached(), visit.isCached()), "[true, false]");
    row("populated_by", regions::populatedBy, "Optional[visit]");
    row(
        "to_simple",
        () -> DimensionElement.fromSimple(visit.toSimple(), manager.universe()) == visit,
        true);
    row(
        "to_json",
        () ->
            visit.toJson()
                + (DimensionElement.fromJson(visit.toJson(), manager.universe()) == visit),
        "\"visit\"true");
    row(
        "makeStorage",
        () -> manager.register(band) instanceof DatabaseDimensionRecordStorage,
        true);
  }

  private void storageRows() {
    DatabaseDimensionRecordStorage detectors = manager.databaseStorage("detector");
    GovernorDimensionRecordStorage instruments = manager.governorStorage("instrument");
    DimensionRecord one = detector("Ref", 1);
    Column id = Column.of(element("detector"), "id");
    Column camera = Column.of(element("detector"), "instrument");
    row("storage.initialize", () -> manager.storage("detector") == detectors, true);
    row("element", detectors::element, "detector");
    row("insert", () -> detectors.insert(one, detector("Ref", 2)), new WriteCounts(2, 0, 0));
    row(
        "sync",
        () -> detectors.sync(detector("Ref", 2).with("raft", "R"), true),
        "Updated[oldValues={raft=null}]");
    row(
        "fetch",
        () -> detectors.fetch(List.of(one.dataId(), one.dataId(), detector("Ref", 99).dataId())),
        List.of(one));
    row(
        "fetch_one",
        () ->
            manager
                .storage("band")
                .fetchOne(DataCoordinate.of(manager.universe(), Map.of("band", "r"))),
        "Optional[band {band: r}]");
    row(
        "get_record_cache",
        () ->
            List.of(
                detectors.recordCache().orElseThrow().get(one.key()),
                manager.storage("visit").recordCache()),
        List.of(one, Optional.empty()));
    row("storage.clearCaches", () -> raftAfter("A", one, detectors::clearCaches), "A");
    row("digestTables", () -> detectors.digestTables().get(0).primaryKey(), "[instrument, id]");
    row(
        "make_relation",
        () -> run(detectors.makeRelation().select(camera, Set.of("Ref")), id),
        "[[1], [2]]");
    row(
        "join",
        () ->
            run(
                detectors.join(
                    manager
                        .storage("physical_filter")
                        .makeRelation()
                        .select(camera, Set.of("Ref"))),
                id,
                Column.of(element("physical_filter"), "band")),
        "[[1, r], [2, r]]");
    row("values", () -> instruments.values().contains("Ref"), true);
    row(
        "refresh",
        () -> {
          sql("INSERT INTO {}.instrument (name) VALUES ('ByHand')");
          instruments.refresh();
          return instruments.values().contains("ByHand");
        },
        true);
    row(
        "table",
        () -> instruments.table().schema() + "." + instruments.table().name(),
        "ReferenceIT.instrument");
    row(
        "registerInsertionListener",
        () -> {
          List<DimensionRecord> heard = new ArrayList<>();
          try (Registration registration = instruments.registerInsertionListener(heard::add)) {
            put("instrument", "name", "Heard");
          }
          put("instrument", "name", "Unheard");
          return heard;
        },
        "[instrument {instrument: Heard}]");
    row(
        "connect",
        () -> {
          List<DimensionRecord> told = new ArrayList<>();
          try (Registration registration = detectors.connect(told::addAll)) {
            detectors.insert(List.of(detector("Ref", 2), detector("Ref", 3)), InsertMode.REPLACE);
            detectors.sync(detector("Ref", 3));
          }
          return told;
        },
        List.of(detector("Ref", 3), detector("Ref", 2)));
  }

  private void managerRows() {
    VersionTuple version = new VersionTuple(1, 1, 0);
    DimensionGroup group = manager.universe().group("visit", "tract");
    row("manager.initialize", () -> lookUp().universe() == manager.universe(), true);
    row("universe", manager::universe, "daf_butler 8");
    row(
        "get",
        () -> List.of(manager.get("htm7").orElseThrow().element(), manager.get("nope")),
        "[htm7, Optional.empty]");
    row("register", () -> manager.register(element("visit")) == manager.storage("visit"), true);
    row("manager.clearCaches", () -> raftAfter("B", detector("Ref", 1), manager::clearCaches), "B");
    row(
        "saveDimensionGraph",
        () ->
            manager.saveDimensionGroup(group)
                == manager.saveDimensionGroup(manager.universe().group("tract", "band", "visit")),
        true);
    row(
        "loadDimensionGraph",
        () -> manager.loadDimensionGroup(manager.saveDimensionGroup(group)),
        group);
    row(
        "make_spatial_join_relation",
        this::spatialJoin,
        "[true, [[1, 1], [1, 2]], false, [[1, 1]]]");
    row("currentVersions", manager::currentVersions, List.of(new VersionTuple(1, 0, 0), version));
    rows.put(
        "checkCompatibility",
        () -> {
          manager.checkCompatibility(new VersionTuple(1, 0, 7), true);
          assertThatThrownBy(() -> manager.checkCompatibility(new VersionTuple(1, 2, 0), false))
              .hasMessageContaining("Cannot read a registry of schema version 1.2.0");
        });
    row("newSchemaVersion", manager::newSchemaVersion, version);
    row("checkNewSchemaVersion", () -> manager.checkNewSchemaVersion(version), version);
    row("extensionName", manager::extensionName, "io.armillary.dimensions");
  }

  private void errorRows() {
    refusal("TypeError", NotInsertableException.class, () -> put("band", "name", "q"));
    refusal(
        "IntegrityError",
        IntegrityException.class,
        () -> manager.storage("detector").insert(detector("Nowhere", 1)));
    refusal(
        "DatabaseConflictError",
        ConflictException.class,
        () -> put("instrument", "name", "Ref", "visit_max", 3));
    refusal("KeyError", NotFoundException.class, () -> manager.loadDimensionGroup(-1));
    refusal(
        "TransactionInterruption",
        TransactionInterruptionException.class,
        () -> inTransaction(() -> manager.saveDimensionGroup(manager.universe().group("band"))));
    refusal(
        "IncompatibleVersionError",
        IncompatibleVersionException.class,
        () -> manager.checkNewSchemaVersion(new VersionTuple(2, 0, 0)));
  }

  /** Tract 2 is near the visit, and does not touch it; the other map is not asked for. */
  private Object spatialJoin() {
    manager.storage("visit").insert(visit("Ref", 1, Region.box(10, 11, 0, 1)));
    for (String map : List.of("RefMap", "OtherMap")) {
      put("skymap", "name", map);
      put("tract", "skymap", map, "id", 1, "region", Region.box(10.5, 12, 0, 1));
      put("tract", "skymap", map, "id", 2, "region", Region.box(11.1, 12, 0, 1));
      put("tract", "skymap", map, "id", 3, "region", Region.box(50, 51, 0, 1));
    }
    Relation.Overlap pairs =
        manager.makeSpatialJoinRelation(
            "visit", "tract", Map.of("skymap", Set.of("RefMap"), "instrument", Set.of("Ref")));
    Column[] keys = {Column.of(element("visit"), "id"), Column.of(element("tract"), "id")};
    return List.of(
        pairs.needsRefinement(),
        run(pairs, keys),
        pairs.refined().needsRefinement(),
        run(pairs.refined(), keys));
  }

  private Object raftAfter(String raft, DimensionRecord detector, Runnable clear) {
    stored(detector);
    sql("UPDATE {}.detector SET raft = '" + raft + "' WHERE instrument = 'Ref' AND id = 1");
    assertThat(stored(detector).orElseThrow().get("raft")).isNotEqualTo(raft);
    clear.run();
    return stored(detector).orElseThrow().get("raft");
  }

  private List<String> run(Relation relation, Column... columns) {
    List<String> found = new ArrayList<>();
    queries.forEach(relation, List.of(columns), row -> found.add(row.toString()));
    return found.stream().sorted().toList();
  }

  private static DimensionRecordStorageManager lookUp() {
    try {
      return InitialContext.doLookup(DimensionRecordStorageManager.JNDI_NAME);
    } catch (NamingException e) {
      throw new AssertionError(e);
    }
  }
}
