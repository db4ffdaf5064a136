package io.armillary.store.entity;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.store.fixture.TestDatabase;
import io.armillary.store.fixture.TestRegistry;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.boot.MetadataSources;
import org.hibernate.boot.registry.BootstrapServiceRegistryBuilder;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.cfg.AvailableSettings;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Uses the published jar as a module would: with its own Hibernate, and by JPQL. */
@Tag("nodes")
class PublishedEntitiesTest {
  @TempDir Path folder;

  private interface Use {
    void accept(Session session, ClassLoader jar) throws Exception;
  }

  private void withEntities(TestRegistry registry, Use use) throws Exception {
    Path jar =
        Files.write(
            folder.resolve("entities.jar"), PublishedEntities.jar(registry.store.catalog()));
    try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()})) {
      MetadataSources sources =
          new MetadataSources(
              new StandardServiceRegistryBuilder(
                      new BootstrapServiceRegistryBuilder().applyClassLoader(loader).build())
                  .applySetting(AvailableSettings.JAKARTA_JDBC_URL, TestDatabase.url())
                  .applySetting(AvailableSettings.JAKARTA_VALIDATION_MODE, "none")
                  .build());
      for (String name : EntityNames.ofClasses(registry.universe()).values()) {
        sources.addAnnotatedClass(loader.loadClass(EntityNames.PACKAGE + "." + name));
      }
      try (SessionFactory factory = sources.buildMetadata().buildSessionFactory();
          Session session = factory.openSession()) {
        use.accept(session, loader);
      }
    }
  }

  private static Object[] row(Session session, String jpql) {
    return session.createQuery(jpql, Object[].class).getSingleResult();
  }

  private static Object get(Object entity, String... getters) throws Exception {
    Object value = entity;
    for (String getter : getters) {
      value = value.getClass().getMethod(getter).invoke(value);
    }
    return value;
  }

  @Test
  void standardEntitiesHaveTheUniversesNamesAndReachTheirParentsAcrossLayers() throws Exception {
    Region region = Region.box(1, 2, 3, 4);
    try (TestRegistry base = TestRegistry.create(null);
        TestRegistry layer = TestRegistry.create(null, "db.base.schema", base.schema())) {
      base.camera("C");
      base.put("group", "instrument", "C", "name", "g");
      base.put(
          "exposure",
          "instrument",
          "C",
          "id",
          3,
          "physical_filter",
          "f",
          "group",
          "g",
          "day_obs",
          1);
      base.storage("visit")
          .insert(
              base.visit("C", 7, region)
                  .with("exposure_time", 30.0)
                  .with("timespan", new Timespan(5, Timespan.NO_END)));
      layer.storage("visit").insert(layer.visit("C", 8, null));
      withEntities(
          base,
          (session, jar) -> {
            assertThat(
                    row(
                        session,
                        "select v.id, v.exposureTime, v.physicalFilter.band.name, v.dayObsId, v.region, v.timespanBegin, v.timespanEnd from Visit v where v.instrument.name = 'C'"))
                .containsExactly(7L, 30.0, "r", 1L, region, 5L, null);
            assertThat(
                    row(
                        session,
                        "select e.group.name, count(g) from Exposure e join Group g on g.name = e.groupName group by e.group.name"))
                .containsExactly("g", 1L);
            Object key =
                jar.loadClass("io.armillary.entities.VisitKey")
                    .getConstructor(String.class, Long.class)
                    .newInstance("C", 7L);
            Object visit = session.find(jar.loadClass("io.armillary.entities.Visit"), key);
            assertThat(get(visit, "getPhysicalFilter", "getBand", "getName")).isEqualTo("r");
            assertThat(get(visit, "getTimespan")).isEqualTo(new Timespan(5, Timespan.NO_END));
          });
      withEntities(
          layer,
          (session, jar) ->
              assertThat(
                      row(
                          session,
                          "select count(*), max(v.id) from Visit v where v.physicalFilter.band.name = 'r'"))
                  .containsExactly(2L, 8L));
    }
  }

  @Test
  void namesThatClashGetAnUnderscoreAndKeepTheirOwnColumns() throws Exception {
    try (TestRegistry registry =
        TestRegistry.create(TestRegistry.labUniverse(), "datasource", "own")) {
      registry.put("table", "name", "t");
      DimensionRecord plate =
          registry.put(
              "plate",
              "table",
              "t",
              "digest",
              Hash.fromHex("01"),
              "select",
              "lower",
              "Select",
              true);
      assertThat(registry.stored(plate)).contains(plate);
      withEntities(
          registry,
          (session, jar) ->
              assertThat(row(session, "select p.select, p.select_, p.table.name from Plate p"))
                  .containsExactly("lower", true, "t"));
    }
  }
}
