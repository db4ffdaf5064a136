package io.armillary.tests.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.definition.GovernorObjects;
import io.armillary.api.error.ConflictException;
import io.armillary.api.error.ListenerException;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.Registration;
import io.armillary.core.text.TextSource;
import io.armillary.ejb.definition.Definitions;
import io.armillary.store.write.Author;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A kind of definition that a deployer adds, and its objects as a Java module finds them. */
@Tag("system")
public class GovernorObjectsIT extends InContainer {
  @Inject private Definitions definitions;
  @Inject private GovernorObjects objects;

  @Deployment
  public static WebArchive deployment() throws Exception {
    return Deployments.of(GovernorObjectsIT.class, ShelfKind.class);
  }

  private void define(String name, int size) {
    definitions.define(
        Author.unconfined("tester"),
        TextSource.of("{kind: shelf, instrument: " + name + ", size: " + size + "}"),
        InsertMode.SYNC);
  }

  @Test
  void listenersHearTheRecordsAndJndiGivesTheObject() throws NamingException {
    List<Object> heard = new ArrayList<>();
    try (Registration unused =
        manager.storage("detector").registerInsertionListener(one -> heard.add(one.get("id")))) {
      define("Heard", 3);
    }
    assertThat(heard).containsExactly(0L, 1L, 2L);
    GovernorObjects found = InitialContext.doLookup(GovernorObjects.JNDI_NAME);
    assertThat(found.find("instrument", "Heard"))
        .contains(new ShelfKind.Shelf(manager.universe(), "Heard", 3));
    assertThatThrownBy(() -> found.find("detector", "Heard")).isInstanceOf(NotFoundException.class);
  }

  @Test
  void definitionRollsBackWithItsRecords() {
    try (Registration unused =
        manager
            .storage("detector")
            .registerInsertionListener(
                one -> {
                  throw new IllegalStateException("no");
                })) {
      assertThatThrownBy(() -> define("Refused", 1)).isInstanceOf(ListenerException.class);
    }
    assertThat(objects.find("instrument", "Refused")).isEmpty();
    assertThat(manager.governorStorage("instrument").values()).doesNotContain("Refused");
  }

  @Test
  void oneOfSeveralRacingDefinitionsWinsWhole() throws Exception {
    List<Boolean> won =
        together(
            4,
            i ->
                () -> {
                  try {
                    define("Raced", i + 1);
                    return true;
                  } catch (ConflictException lost) {
                    return false;
                  }
                });
    assertThat(won).containsOnlyOnce(true);
    int size = won.indexOf(true) + 1;
    assertThat(objects.find("instrument", "Raced"))
        .contains(new ShelfKind.Shelf(manager.universe(), "Raced", size));
    assertThat(manager.storage("detector").recordCache().orElseThrow().keySet())
        .filteredOn(key -> key.get(0).equals("Raced"))
        .hasSize(size);
  }
}
