package io.armillary.store.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.io.Resources;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.IntegrityException;
import io.armillary.api.query.Query;
import io.armillary.api.query.Row;
import io.armillary.api.value.Region;
import io.armillary.core.record.RecordJson;
import io.armillary.store.fixture.TestDatabase;
import io.armillary.store.fixture.TestRegistry;
import java.io.IOException;
import java.io.StringReader;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.postgresql.PGConnection;

/**
 * Opens dumps of registries as each release wrote them. A dump is never changed; a new version of
 * the format adds one.
 */
@Tag("nodes")
class ReleasedRegistryTest {
  private static final Pattern COPY = Pattern.compile("(?ms)^(COPY [^\\n]*;)\\n(.*?)^\\\\\\.$");

  static Stream<String> indexes() {
    return Stream.of("cells", TestDatabase.skyIndex()).distinct();
  }

  @ParameterizedTest
  @MethodSource("indexes")
  void registryOfVersionOneOpensWholeBeforeAndAfterItsMigration(String index)
      throws IOException, SQLException {
    if (index.equals("postgis")) {
      TestDatabase.sql("CREATE EXTENSION IF NOT EXISTS postgis SCHEMA public");
    }
    restore(resource("registry-1.0.0-" + index + ".sql"));
    String schema = TestRegistry.newSchema();
    TestDatabase.sql("ALTER SCHEMA " + index + " RENAME TO " + schema);
    try (TestRegistry reader = new TestRegistry(schema, null, "read.only", "true")) {
      assertWhole(reader, index, "1.0.0");
    }
    try (TestRegistry node = new TestRegistry(schema, null)) {
      assertWhole(node, index, "1.1.0");
      node.put("tract", "skymap", "m", "id", 9, "region", Region.fromPos("CIRCLE 77 89.5 1"));
      assertThat(node.list(Query.forDataIds("visit", "tract").orderBy("visit", "tract")))
          .map(row -> row.get("visit") + " " + row.get("tract"))
          .containsExactly("1 1", "2 2", "2 9");
      assertThatThrownBy(() -> node.put("tract", "skymap", "absent", "id", 1))
          .isInstanceOf(IntegrityException.class);
      assertThat(
              node.sql("SELECT string_agg(element || ' ' || kind, ',') FROM {}.armillary_change"))
          .isEqualTo("tract inserted");
    }
  }

  private static void assertWhole(TestRegistry node, String index, String version)
      throws IOException {
    assertThat(node.store.diagnostics().skyIndex()).isEqualTo(index);
    assertThat(node.store.diagnostics().schemaVersion()).hasToString(version);
    ObjectMapper json = new ObjectMapper();
    JsonNode expected = json.readTree(resource("registry-1.0.0.json"));
    assertThat(expected).isNotEmpty();
    for (Map.Entry<String, JsonNode> element : expected.properties()) {
      List<DimensionRecord> records =
          node.list(Query.forRecords(element.getKey())).stream().map(Row::record).toList();
      assertThat(json.readTree(RecordJson.bytes(records)))
          .as(element.getKey())
          .containsExactlyInAnyOrderElementsOf(element.getValue());
    }
    assertThat(node.store.groups().load(1).names()).containsExactly("skymap", "tract");
    assertThat(node.store.diagnostics().check()).isEmpty();
  }

  /** Runs a dump as psql does, which the bundled PostgreSQL lacks. */
  private static void restore(String dump) throws IOException, SQLException {
    try (Connection connection = TestDatabase.connect();
        Statement statement = connection.createStatement()) {
      int from = 0;
      for (Matcher copy = COPY.matcher(dump); copy.find(); from = copy.end()) {
        statement.execute(dump.substring(from, copy.start()));
        connection
            .unwrap(PGConnection.class)
            .getCopyAPI()
            .copyIn(copy.group(1), new StringReader(copy.group(2)));
      }
      statement.execute(dump.substring(from));
    }
  }

  private static String resource(String name) throws IOException {
    return Resources.toString(Resources.getResource(ReleasedRegistryTest.class, name), UTF_8);
  }
}
