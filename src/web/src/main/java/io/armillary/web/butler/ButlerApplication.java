package io.armillary.web.butler;

import io.armillary.web.access.RouteGuards;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;
import java.util.Map;
import java.util.Set;

/** The routes that the Python Butler's client calls. */
@ApplicationPath("butler")
public class ButlerApplication extends Application {
  @Override
  public Set<Class<?>> getClasses() {
    return Set.of(ButlerResource.class, RouteGuards.class, ButlerErrors.class);
  }

  @Override
  public Map<String, Object> getProperties() {
    return Map.of("jersey.config.server.wadl.disableWadl", true);
  }
}
