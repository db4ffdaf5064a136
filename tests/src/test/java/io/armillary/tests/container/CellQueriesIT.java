package io.armillary.tests.container;

import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.shrinkwrap.api.spec.WebArchive;

/** The engine's properties on plain PostgreSQL. */
public class CellQueriesIT extends QueryProperties {
  @Deployment
  public static WebArchive deployment() throws Exception {
    return Deployments.of(
        CellQueriesIT.class, QueryProperties.class, StoredSky.class, RandomSky.class);
  }

  @Override
  String skyIndex() {
    return "cells";
  }
}
