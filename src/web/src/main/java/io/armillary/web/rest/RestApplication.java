package io.armillary.web.rest;

import io.armillary.web.access.RouteGuards;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;
import java.util.Map;
import java.util.Set;

/** The registry's own routes. */
@ApplicationPath("api/v1")
public class RestApplication extends Application {
  @Override
  public Set<Class<?>> getClasses() {
    return Set.of(
        UniverseResource.class,
        RecordsResource.class,
        TransferResource.class,
        DefinitionsResource.class,
        MaintenanceResource.class,
        QueryResource.class,
        SkyResource.class,
        TargetsResource.class,
        RouteGuards.class,
        ProblemMapper.class);
  }

  @Override
  public Map<String, Object> getProperties() {
    return Map.of("jersey.config.server.wadl.disableWadl", true);
  }
}
