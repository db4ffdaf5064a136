package io.armillary.tests.container;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.Resources;
import io.armillary.api.query.Query;
import java.nio.file.Path;
import java.util.Map;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;

/** A kind of storage that a deployer adds, and a universe names. */
public class StorageKindIT extends InContainer {
  @Deployment
  public static WebArchive deployment() throws Exception {
    Path universe = Path.of(Resources.getResource(StorageKindIT.class, "lab.yaml").toURI());
    return Deployments.of(
        StorageKindIT.class,
        Deployments.embedded(),
        Map.of("armillary.universe", universe.toString()),
        HidingKind.class);
  }

  @Test
  void deployersStorageKindShapesFetchesAndQueries() {
    put("table", "name", "kinds");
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
}
