package io.armillary.example;

import static java.util.stream.Collectors.joining;

import io.armillary.api.value.SkyPoint;
import jakarta.annotation.PostConstruct;
import jakarta.ejb.Lock;
import jakarta.ejb.LockType;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.Arrays;
import java.util.List;
import org.geolatte.geom.builder.DSL;
import org.geolatte.geom.crs.CoordinateReferenceSystems;

/** Keeps a table of the observatory's own, and joins it to the registry's entities. */
@Singleton
@Startup
@Lock(LockType.READ)
public class SeeingLog {
  private static final String SHARPEST =
      """
      select v.id, v.physicalFilter.band.name, v.exposureTime, s.arcseconds
      from Seeing s join Visit v on v.instrument.name = s.camera and v.id = s.visit
      where s.camera = :camera %s
      order by s.arcseconds""";

  @PersistenceContext private EntityManager entities;

  @PostConstruct
  void makeTable() {
    entities.createNativeQuery("CREATE SCHEMA IF NOT EXISTS observatory").executeUpdate();
    entities
        .createNativeQuery(
            "CREATE TABLE IF NOT EXISTS observatory.seeing (id uuid PRIMARY KEY, camera text, visit int8, arcseconds float8)")
        .executeUpdate();
  }

  public void measure(String camera, long visit, double arcseconds) {
    entities.persist(new Seeing(camera, visit, arcseconds));
  }

  /** Lists a camera's visits, the sharpest first, with those that this transaction has written. */
  public List<String> sharpest(String camera) {
    return lines(
        entities
            .createQuery(SHARPEST.formatted(""), Object[].class)
            .setParameter("camera", camera)
            .getResultList());
  }

  /** Lists only those whose footprint holds a point. It needs a registry on PostGIS. */
  public List<String> sharpestAt(String camera, SkyPoint point) {
    return lines(
        entities
            .createQuery(
                SHARPEST.formatted("and st_intersects(v.footprint, :point) = true"), Object[].class)
            .setParameter("camera", camera)
            .setParameter(
                "point",
                DSL.point(
                    CoordinateReferenceSystems.WGS84,
                    DSL.g(Math.IEEEremainder(point.ra(), 360), point.dec())))
            .getResultList());
  }

  private static List<String> lines(List<Object[]> rows) {
    return rows.stream()
        .map(row -> Arrays.stream(row).map(String::valueOf).collect(joining(" ")))
        .toList();
  }
}
