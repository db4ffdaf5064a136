package io.armillary.tests.container;

import java.util.Map;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Tag;

/** The engine's properties on PostGIS. */
@Tag("system")
public class PostgisQueriesIT extends QueryProperties {
  @Deployment
  public static WebArchive deployment() throws Exception {
    return Deployments.of(
        PostgisQueriesIT.class,
        Deployments.postgis(),
        Map.of(),
        QueryProperties.class,
        StoredSky.class,
        RandomSky.class);
  }

  @Override
  String skyIndex() {
    return "postgis";
  }
}
