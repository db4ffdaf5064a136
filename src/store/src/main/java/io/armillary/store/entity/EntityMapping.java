package io.armillary.store.entity;

import com.google.common.base.Throwables;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlFailure;
import io.armillary.store.sql.SqlSession;
import jakarta.persistence.PersistenceException;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.hibernate.StatelessSession;
import org.hibernate.boot.MetadataSources;
import org.hibernate.boot.registry.BootstrapServiceRegistryBuilder;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.cfg.AvailableSettings;
import org.hibernate.engine.transaction.jta.platform.internal.NoJtaPlatform;
import org.hibernate.query.NativeQuery;

/**
 * Some entity classes, mapped by Hibernate. Its sessions borrow the connection of a {@link
 * SqlSession}, and so its transaction.
 */
public final class EntityMapping implements AutoCloseable {

  private final SessionFactory factory;

  EntityMapping(
      DataSource source, String schema, ClassLoader loader, Collection<Class<?>> entities) {
    StandardServiceRegistryBuilder services =
        new StandardServiceRegistryBuilder(
                new BootstrapServiceRegistryBuilder().applyClassLoader(loader).build())
            .applySetting(AvailableSettings.JAKARTA_NON_JTA_DATASOURCE, source)
            .applySetting(AvailableSettings.JTA_PLATFORM, NoJtaPlatform.INSTANCE)
            .applySetting(AvailableSettings.JAKARTA_VALIDATION_MODE, "none")
            .applySetting(AvailableSettings.XML_MAPPING_ENABLED, false)
            .applySetting(AvailableSettings.DEFAULT_SCHEMA, Sql.name(schema).toString());
    MetadataSources sources = new MetadataSources(services.build());
    entities.forEach(sources::addAnnotatedClass);
    factory = sources.buildMetadata().buildSessionFactory();
  }

  /** Maps the tables of saved groups and definitions. */
  public static EntityMapping ofSystemTables(DataSource source, String schema) {
    return new EntityMapping(
        source,
        schema,
        EntityMapping.class.getClassLoader(),
        List.of(SavedGroup.class, SavedDefinition.class));
  }

  public <T> T call(SqlSession session, Function<StatelessSession, T> work) {
    try (StatelessSession hibernate =
        factory.withStatelessOptions().connection(session.connection()).openStatelessSession()) {
      return work.apply(hibernate);
    } catch (PersistenceException e) {
      // A converter refuses the bytes of a damaged region.
      Throwables.throwIfInstanceOf(Throwables.getRootCause(e), IllegalArgumentException.class);
      // Hibernate reports a deadlock, for one, as a lock exception with the driver's error inside.
      throw SqlFailure.behind(e).orElseThrow(() -> e);
    }
  }

  public void run(SqlSession session, Consumer<StatelessSession> work) {
    call(
        session,
        hibernate -> {
          work.accept(hibernate);
          return true;
        });
  }

  /** Returns the entities that a query selects with all their columns. */
  public <T> List<T> select(SqlSession session, Class<T> entity, Sql sql) {
    return call(session, hibernate -> query(hibernate, entity, sql).getResultList());
  }

  /**
   * Hibernate names the columns itself, since a driver may match names that differ only in case.
   */
  private static <T> NativeQuery<T> query(StatelessSession hibernate, Class<T> entity, Sql sql) {
    NativeQuery<T> query =
        hibernate.createNativeQuery(
            Sql.of("SELECT {e.*} FROM ({}) e", sql).toString(), entity, "e");
    int position = 1;
    for (Sql.Parameter parameter : sql.parameters()) {
      query.setParameter(position++, parameter.value());
    }
    return query;
  }

  @Override
  public void close() {
    factory.close();
  }
}
