package io.armillary.tests.modules.probe;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.DimensionRecordStorageManager;
import io.armillary.api.storage.Registration;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import javax.naming.InitialContext;
import javax.naming.NamingException;

/** Hears of visit systems both ways, and writes a note through what only this module can reach. */
@Singleton
@Startup
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
public class Notebook {
  @EJB(lookup = DimensionRecordStorageManager.JNDI_NAME)
  private DimensionRecordStorageManager manager;

  @PersistenceContext private EntityManager entities;
  private Registration registration;

  @PostConstruct
  void listen() {
    entities
        .createNativeQuery("CREATE TABLE IF NOT EXISTS public.probe_note (text text PRIMARY KEY)")
        .executeUpdate();
    registration =
        manager
            .storage("visit_system")
            .registerInsertionListener(record -> write(entities, "listener", record));
  }

  @PreDestroy
  void stop() {
    registration.close();
  }

  public List<?> notes(String instrument) {
    return entities
        .createNativeQuery(
            "SELECT text FROM public.probe_note WHERE text LIKE '"
                + instrument
                + " %' ORDER BY text")
        .getResultList();
  }

  static void write(EntityManager entities, String who, DimensionRecord record) {
    try {
      entities.persist(
          new Note(
              record.get("instrument")
                  + " "
                  + who
                  + " in "
                  + InitialContext.doLookup("java:app/AppName")));
    } catch (NamingException e) {
      throw new IllegalStateException(e);
    }
  }
}
