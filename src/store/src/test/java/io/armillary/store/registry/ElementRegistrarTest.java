package io.armillary.store.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.query.Query;
import io.armillary.core.universe.UniverseFile;
import io.armillary.store.fixture.Races;
import io.armillary.store.fixture.TestRegistry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A universe that grows while two nodes run. */
@Tag("nodes")
class ElementRegistrarTest {
  private static final String LARGER =
      TestRegistry.labUniverse()
          .replace(
              "{name: secret, type: bool}", "{name: secret, type: bool}, {name: age, type: int}")
          .replace(
              "elements:\n",
              "elements:\n  note: {requires: [user], keys: [{name: id, type: int}]}\n");

  private final TestRegistry node = TestRegistry.create(TestRegistry.labUniverse());

  @AfterEach
  void close() {
    node.close();
  }

  private DimensionElement register(String universe) {
    return node.store.registrar().register(UniverseFile.parse(universe).element("note"));
  }

  @Test
  void everyNodeServesANewElementAndEarlierRecordsStillWork() {
    try (TestRegistry other = new TestRegistry(node.schema(), null)) {
      DimensionRecord earlier = node.put("user", "id", 1, "secret", true);
      node.storage(register(LARGER)).insert(node.record("note", "user", 1, "id", 7));
      node.put("user", "id", 2, "age", 40);

      Races.await("the other node follows", () -> other.universe().find("note").isPresent());
      assertThat(other.column(Query.forRecords("note"), "id")).containsExactly(7L);
      assertThat(other.storage("user").recordCache().orElseThrow()).hasSize(2);
      node.storage(earlier.element()).sync(earlier.with("id", 3));
      assertThat(node.column(Query.forRecords("user").orderBy("id"), "age"))
          .containsExactly(null, 40L, null);
      assertThat(node.storage("user").recordCache().orElseThrow()).hasSize(3);
    }
    try (TestRegistry restarted = new TestRegistry(node.schema(), null)) {
      assertThat(restarted.universe()).isSameAs(UniverseFile.parse(LARGER));
      assertThat(restarted.store.diagnostics().check()).isEmpty();
    }
  }

  @Test
  void elementThatAFailoverHasLostIsForgottenAndCanBeAddedAgain() {
    node.sql("CREATE TABLE {}.before AS TABLE {}.armillary_attribute");
    register(LARGER);
    node.sql(
        """
        DROP TABLE {}.note; ALTER TABLE {}.user DROP age;
        DELETE FROM {}.armillary_attribute; INSERT INTO {}.armillary_attribute TABLE {}.before""");
    node.store.registrar().follow();
    assertThat(node.universe().find("note")).isEmpty();
    node.put("user", "id", 1);
    node.storage(register(LARGER)).insert(node.record("note", "user", 1, "id", 7));
    assertThat(node.column(Query.forRecords("note"), "id")).containsExactly(7L);
  }

  @Test
  void universeThatDoesMoreThanAddIsRefusedAndChangesNothing() {
    assertThatThrownBy(() -> register(LARGER.replace("secret, type: bool", "secret, type: int")))
        .isExactlyInstanceOf(IncompatibleVersionException.class)
        .hasMessageContaining("user.secret changed from bool to int");
    assertThat(node.sql("SELECT to_regclass('{}.note')")).isNull();
    assertThat(node.universe().find("note")).isEmpty();
  }
}
